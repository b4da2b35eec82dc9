import fs from "node:fs";
import path from "node:path";
import { encodeBriefly } from "../source/encoding.js";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { codeOf, remove, temporaryFor, writeAll } from "./files.js";
import { isRunning, ownIdentity } from "./processes.js";
import type { Staged } from "./staging.js";

// A journal is named after the process that holds it, which makes it a lock too. It has a line of JSON that lists
// the files, then for each file a line "MODE OLD-LENGTH NEW-LENGTH" followed by the old and the new bytes.
// No file is touched before the journal is whole.

export interface FileVersions {
  mode: number;
  before: Buffer;
  /** Null for a deletion. */
  after: Buffer | null;
}

export interface JournalEntry {
  file: string;
  temporary: string;
}

export const journalFolder = (root: string): string => path.join(root, ".import-codemods-journal");

const ownJournal = (root: string): string => path.join(journalFolder(root), ownIdentity());

/** The journals under a root, by whether the process that holds each still runs. */
export function findJournals(root: string): { live: string[]; dead: string[] } | undefined {
  const folder = journalFolder(root);
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (!stats.isDirectory()) throw new InputError("is in the way of the journal: remove it", folder);
  const journals = { live: [] as string[], dead: [] as string[] };
  for (const name of fs.readdirSync(folder)) {
    if (/^\d+-\d+$/.test(name)) journals[isRunning(name) ? "live" : "dead"].push(path.join(folder, name));
  }
  return journals;
}

export const anotherRun = (journal: string): InputError =>
  new InputError(`Another run (process ${Number.parseInt(path.basename(journal), 10)}) is writing to this project`);

/** Takes over a dead run's journal. Of two runs that try, the rename lets one win. */
export function adoptJournal(root: string, journal: string): string {
  fs.renameSync(journal, ownJournal(root));
  return ownJournal(root);
}

/** Leaves our journal for the next run, which may be one in this same process. */
export function abandonJournal(root: string): void {
  if (fs.existsSync(ownJournal(root))) fs.renameSync(ownJournal(root), path.join(journalFolder(root), "0-0"));
}

export function removeJournal(root: string): void {
  remove(ownJournal(root));
  const folder = journalFolder(root);
  try {
    if (fs.readdirSync(folder).some((name) => name !== ".gitignore")) return;
    remove(path.join(folder, ".gitignore"));
    fs.rmdirSync(folder);
  } catch (error) {
    // `--verify "git clean -fdx"` took it, or the next run has moved in.
    if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTEMPTY") throw error;
  }
}

/** Takes the lock and lists the files, so that their temporary files can be found again. */
export function startJournal(root: string, files: readonly string[]): void {
  const journal = ownJournal(root);
  if (!findJournals(root)) fs.mkdirSync(journalFolder(root), { recursive: true });
  if (fs.existsSync(journal)) throw anotherRun(journal);
  try {
    const header = { run: process.pid, files: files.map((file) => file.slice(path.join(root, path.sep).length)) };
    fs.writeFileSync(journal, `${JSON.stringify(header)}\n`, { flag: "wx", mode: 0o600 });
    const rival = Object.values(findJournals(root) ?? {})
      .flat()
      .find((other) => other !== journal);
    if (rival) throw anotherRun(rival);
    // Keeps the journal from git, and from the tools that --verify runs.
    const ignoreFile = path.join(journalFolder(root), ".gitignore");
    remove(ignoreFile);
    fs.writeFileSync(ignoreFile, "*\n", { flag: "wx" });
  } catch (error) {
    removeJournal(root);
    throw error;
  }
}

const pending = Buffer.allocUnsafeSlow(1 << 18);

export function appendToJournal(root: string, files: readonly Staged[]): void {
  const descriptor = fs.openSync(ownJournal(root), fs.constants.O_WRONLY | fs.constants.O_APPEND);
  let length = 0;
  const add = (bytes: Buffer) => {
    if (length + bytes.length <= pending.length) length += bytes.copy(pending, length);
    else {
      writeAll(descriptor, pending.subarray(0, length));
      writeAll(descriptor, bytes);
      length = 0;
    }
  };
  try {
    for (const { revision, found } of files) {
      const { before, after, encoding } = revision;
      const size = after === null ? -1 : encodeBriefly({ text: after, encoding }).length;
      add(encodeBriefly({ text: `${found.mode} ${found.size} ${size}\n`, encoding: "utf8" }));
      add(encodeBriefly({ text: before, encoding }));
      if (after !== null) add(encodeBriefly({ text: after, encoding }));
    }
    writeAll(descriptor, pending.subarray(0, length));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `versions` is shorter than `entries` if the run died before it touched a file. */
export function readJournal(root: string, journal: string): { entries: JournalEntry[]; versions: FileVersions[] } {
  const invalid = new InputError(
    "holds a journal that this project's runs did not write: remove it",
    journalFolder(root),
  );
  if (!fs.lstatSync(journal).isFile()) throw invalid;
  const bytes = fs.readFileSync(journal);
  let at = bytes.indexOf("\n") + 1;
  if (at === 0) return { entries: [], versions: [] };

  // A journal can arrive with a cloned repository, so nothing in it is believed.
  const header = parseHeader(bytes.toString("utf8", 0, at));
  if (!header) throw invalid;
  const files = header.files.map((name) => path.resolve(root, name));
  if (!files.every(confinedTo(root))) throw invalid;
  const entries = files.map((file, index) => ({ file, temporary: temporaryFor(file, header.run, index) }));

  const versions: FileVersions[] = [];
  while (versions.length < entries.length) {
    const start = bytes.indexOf("\n", at) + 1;
    if (start === 0) break;
    const [, mode, oldLength, newLength] = /^(\d+) (\d+) (-1|\d+)\n$/.exec(bytes.toString("latin1", at, start)) ?? [];
    if (!mode) throw invalid;
    const middle = start + Number(oldLength);
    at = middle + Math.max(Number(newLength), 0);
    if (at > bytes.length) break;
    const after = newLength === "-1" ? null : bytes.subarray(middle, at);
    versions.push({ mode: Number(mode) & 0o777, before: bytes.subarray(start, middle), after });
  }
  return { entries, versions };
}

function parseHeader(line: string): { run: number; files: string[] } | undefined {
  try {
    const { run, files } = JSON.parse(line);
    const isValid = Number.isInteger(run) && files.every((name: unknown) => typeof name === "string");
    return isValid ? { run, files } : undefined;
  } catch {
    return undefined;
  }
}
