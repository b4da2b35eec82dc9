import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { codeOf } from "./files.js";

interface ProcessStatus {
  pid: number;
  parent: number;
  session: number;
  /** In clock ticks since boot: it tells a process from a later one with the same id. */
  started: string;
}

const hasProcfs = process.platform === "linux" && fs.existsSync("/proc/self/stat");

/** Undefined once it has ended, also while its parent has not yet collected it. */
function statusOf(pid: number): ProcessStatus | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (fields[0] === "Z") return undefined;
    return { pid, parent: Number(fields[1]), session: Number(fields[3]), started: fields[19] ?? "0" };
  } catch {
    return undefined;
  }
}

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Names this process among all that have run since boot. */
export const ownIdentity = (): string => `${process.pid}-${statusOf(process.pid)?.started ?? 0}`;

export function isRunning(identity: string): boolean {
  const [id, started] = identity.split("-");
  const pid = Number(id);
  if (!(pid > 0) || !send(pid, 0)) return false;
  // With `hidepid`, another user's process exists but cannot be looked at.
  return !hasProcfs || !fs.existsSync(`/proc/${pid}`) || statusOf(pid)?.started === started;
}

/** The processes of a session, and those of their descendants that started sessions of their own. */
function membersOf(leader: number, known: readonly number[]): number[] {
  if (!hasProcfs) return send(-leader, 0) ? [-leader] : [];
  const all = fs.readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) && statusOf(Number(name))) || []);
  const members = new Set(all.filter(({ pid, session }) => session === leader || known.includes(pid)));
  for (const member of members) for (const other of all) if (other.parent === member.pid) members.add(other);
  return [...members].map(({ pid }) => pid);
}

/** Kills a detached child and everything that it started, at once. */
export function killTree(leader: number, known: readonly number[] = []): void {
  if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"]);
  else for (const pid of [-leader, ...membersOf(leader, known)]) send(pid, "SIGKILL");
}

const POLL_MS = 20;
const GRACE_POLLS = 50;

/** Asks a detached child and everything that it started to end, kills what does not, and waits until they are gone. */
export async function endTree(leader: number): Promise<void> {
  if (process.platform === "win32") return killTree(leader);
  let members = membersOf(leader, []);
  for (const pid of members) send(pid, "SIGTERM");
  for (let polls = 0; members.length > 0 && polls < 2 * GRACE_POLLS; polls++) {
    if (polls >= GRACE_POLLS) killTree(leader, members);
    await setTimeout(POLL_MS);
    members = membersOf(leader, members);
  }
}
