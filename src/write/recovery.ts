import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { remove, removeEmptyFolders, replace, writeFailure } from "./files.js";
import {
  abandonJournal,
  adoptJournal,
  anotherRun,
  type FileVersions,
  findJournals,
  type JournalEntry,
  journalFolder,
  readJournal,
  removeJournal,
} from "./journal.js";

export interface Recovery {
  action: "undone" | "finished";
  /** The files of the interrupted run. */
  files: string[];
}

interface Found extends JournalEntry, FileVersions {
  state: "old" | "new" | "edited";
  /** The interrupted run had come to this file. */
  reached: boolean;
}

/** For a run that must not write: half of a change is no ground to report on. */
export function requireNoInterruptedRun(root: string): void {
  if (!findJournals(root)?.dead.length) return;
  const message = "an earlier run was interrupted while writing; a run without --dry-run or --check repairs that first";
  throw new InputError(message, journalFolder(root));
}

/** Undoes or finishes a run that was killed while writing, and removes what it left lying about. */
export function recover(root: string, cwd: string): Recovery | undefined {
  try {
    const journals = findJournals(root);
    if (!journals) return undefined;
    if (journals.live[0]) throw anotherRun(journals.live[0]);
    const recoveries = journals.dead.map((journal) => settle(root, cwd, journal));
    removeJournal(root);
    return recoveries.find(Boolean);
  } catch (error) {
    throw writeFailure(error, journalFolder(root));
  }
}

function settle(root: string, cwd: string, journal: string): Recovery | undefined {
  const adopted = adoptJournal(root, journal);
  try {
    const { entries, versions } = readJournal(root, adopted);
    const isWhole = versions.length === entries.length;
    const found = isWhole ? entries.map((entry, index) => inspect(entry, versions[index] as FileVersions)) : [];

    // Undoing is the default, as the run was never verified. An edit on top of a new text needs the rest of it, though.
    const builtOn = found.find(({ state, reached }) => state === "edited" && reached);
    const finishes = builtOn && found.every(({ state, reached }) => reached !== (state === "old"));
    for (const item of found) {
      if (finishes && item.state === "old") restore(item, item.after);
      if (!finishes && item.state === "new") restore(item, item.before);
    }
    for (const { temporary } of entries) remove(temporary);
    if (finishes) for (const { file, after } of found) if (!after) removeEmptyFolders(file, root, cwd);
    removeJournal(root);

    if (builtOn && !finishes) {
      const message =
        "was edited after an interrupted run changed it; that run's other files are put back, so check this one";
      throw new InputError(message, builtOn.file);
    }
    if (found.length === 0) return undefined;
    return { action: finishes ? "finished" : "undone", files: found.map(({ file }) => file) };
  } finally {
    abandonJournal(root);
  }
}

function inspect(entry: JournalEntry, versions: FileVersions): Found {
  const stats = fs.lstatSync(entry.file, { throwIfNoEntry: false });
  const bytes = stats?.isFile() ? fs.readFileSync(entry.file) : undefined;
  const isNew = versions.after ? bytes?.equals(versions.after) : !stats;
  const state = bytes?.equals(versions.before) ? "old" : isNew ? "new" : "edited";
  const reached = state === "new" || (versions.after !== null && !fs.existsSync(entry.temporary));
  return { ...entry, ...versions, state, reached };
}

function restore({ file, temporary, mode }: Found, bytes: Buffer | null): void {
  try {
    const folder = path.dirname(file);
    fs.mkdirSync(folder, { recursive: true });
    const { uid, gid } = fs.statSync(folder);
    replace(file, bytes, fs.lstatSync(file, { throwIfNoEntry: false }) ?? { mode, uid, gid }, temporary);
  } catch (error) {
    throw writeFailure(error, file);
  }
}
