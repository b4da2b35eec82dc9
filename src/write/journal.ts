import fs from "node:fs";
import path from "node:path";
import { encodeBriefly } from "../source/encoding.js";
import type { Revision } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { once } from "../util/memoize.js";
import { bytesOf, codeOf, remove, writeAll } from "./files.js";
import type { PlacementStep } from "./placement.js";
import { isRunning, ownIdentity } from "./processes.js";
import type { Staged } from "./staging.js";

// A journal is named after the process that holds it, which makes it a lock too. It has a line of JSON that lists
// the files, then for each file a line "MODE OLD-LENGTH NEW-LENGTH" followed by the old and the new bytes.
// No file is touched before the journal is whole. What happens later is added at the end: a line "swapped" once every
// file has its new text, and for each file that the formatter changed, a line "formatted INDEX LENGTH" and its bytes.
//
// If files are renamed or created, the first line also has the steps that put them in place, and a second line such as
// "step 000000012" is kept up to date with the one that is under way. Those steps come before any text is written, so
// the list of files has their new paths.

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

const progressLine = (position: number): string => `step ${String(position).padStart(9, "0")}\n`;

export const PROGRESS = /^step (\d{9})\n/;

function headerOf(root: string, files: readonly string[], steps: readonly PlacementStep[]): string {
  const name = (file: string) => file.slice(path.join(root, path.sep).length);
  const header = { run: process.pid, files: files.map(name) };
  if (steps.length === 0) return `${JSON.stringify(header)}\n`;
  const named = steps.map((step) => ({
    ...step,
    path: name(step.path),
    ...(step.kind === "move" && { from: name(step.from) }),
  }));
  return `${JSON.stringify({ ...header, steps: named })}\n${progressLine(0)}`;
}

/** Returns a function that notes in our journal which step is under way. */
export function progressRecorder(root: string): (position: number) => void {
  const journal = ownJournal(root);
  const offsetOfLine = once(() => fs.readFileSync(journal).indexOf("\n") + 1);
  return (position) => {
    // A command such as `git clean -fdx` may have taken the journal.
    if (!fs.existsSync(journal)) return;
    const descriptor = fs.openSync(journal, "r+");
    try {
      fs.writeSync(descriptor, progressLine(position), offsetOfLine());
    } finally {
      fs.closeSync(descriptor);
    }
  };
}

/** Takes the lock and lists the files, so that their temporary files can be found again. */
export function startJournal(root: string, files: readonly string[], steps: readonly PlacementStep[]): void {
  const journal = ownJournal(root);
  if (!findJournals(root)) fs.mkdirSync(journalFolder(root), { recursive: true });
  if (fs.existsSync(journal)) throw anotherRun(journal);
  try {
    fs.writeFileSync(journal, headerOf(root, files, steps), { flag: "wx", mode: 0o600 });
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

export const SWAPPED = "swapped\n";

export function recordSwap(root: string): void {
  appendRecord(root, Buffer.from(SWAPPED));
}

/** Without this record, the next run would take the formatter's edits for the user's, and keep them. */
export function recordFormatting(root: string, revisions: readonly Revision[]): void {
  for (const [index, { path: file, after, encoding }] of revisions.entries()) {
    const bytes = bytesOf(file);
    if (after === null || !bytes || bytes.equals(encodeBriefly({ text: after, encoding }))) continue;
    appendRecord(root, Buffer.concat([Buffer.from(`formatted ${index} ${bytes.length}\n`), bytes]));
  }
}

function appendRecord(root: string, record: Buffer): void {
  // A command such as `git clean -fdx` may have taken the journal.
  if (fs.existsSync(ownJournal(root))) fs.appendFileSync(ownJournal(root), record);
}
