import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { bytesOf, entryOf, remove, removeEmptyFolders, replace, writeFailure } from "./files.js";
import { committedAmong } from "./git.js";
import { abandonJournal, adoptJournal, anotherRun, findJournals, journalFolder, removeJournal } from "./journal.js";
import type { PlacementStep } from "./placement.js";
import { Placer } from "./placer.js";
import { type FileVersions, type JournalEntry, readJournal } from "./read-journal.js";

export interface Recovery {
  action: "undone" | "finished";
  /** The files of the interrupted run. */
  files: string[];
}

/** What has become of one file of the interrupted run. */
interface Fate {
  file: string;
  state: "old" | "new" | "edited";
  /** The interrupted run had come to this file. */
  reached: boolean;
}

type Found = Fate & JournalEntry & FileVersions;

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
    const recoveries = journals.dead.map((journal) => recoverFrom(root, cwd, journal));
    removeJournal(root);
    return recoveries.find(Boolean);
  } catch (error) {
    throw writeFailure(error, journalFolder(root));
  }
}

function recoverFrom(root: string, cwd: string, journal: string): Recovery | undefined {
  const adopted = adoptJournal(root, journal);
  try {
    const { entries, versions, isSwapped, steps, position } = readJournal(root, adopted);
    const isWhole = versions.length === entries.length;
    const placed = new Set(steps.map((step) => step.path));
    const found = (isWhole ? entries : []).map((entry, at): Found => {
      const item = inspect(entry, versions[at] as FileVersions, isSwapped);
      // Whoever has removed a file from its new path, with `git stash -u` say, does not build on it.
      return placed.has(entry.file) && !entryOf(entry.file) ? { ...item, state: "old" } : item;
    });

    // Without all the new texts, the run cannot be finished.
    const moved = isWhole && position === steps.length ? steps.flatMap((step) => inspectMove(step, root)) : [];

    const { action, conflict } = decide(root, [...found, ...moved]);
    for (const item of found) {
      if (action === "finished" && !item.reached) restore(item, item.after);
      if (action === "undone" && item.state === "new") restore(item, item.before);
    }
    for (const { temporary } of entries) remove(temporary);
    if (action === "finished") for (const { file, after } of found) if (!after) removeEmptyFolders(file, root, cwd);
    const misplaced = action === "undone" ? new Placer(root, steps, position).undo() : undefined;
    removeJournal(root);

    if (conflict ?? misplaced) throw conflict ?? misplaced;
    const files = filesOf(found, steps, action);
    return action && files.length > 0 ? { action, files } : undefined;
  } finally {
    abandonJournal(root);
  }
}

/** The files of a run, by the paths that they have once it is undone or finished. */
function filesOf(
  found: readonly Found[],
  steps: readonly PlacementStep[],
  action: Recovery["action"] | undefined,
): string[] {
  const origins = new Map<string, string>();
  for (const step of steps) {
    if (step.kind !== "move") continue;
    origins.set(step.path, origins.get(step.from) ?? step.from);
    origins.delete(step.from);
  }
  const files = [...new Set([...found.map(({ file }) => file), ...origins.keys()])];
  return action === "undone" ? files.map((file) => origins.get(file) ?? file) : files;
}

/** Undoing is the default, as the run was never verified. A commit or an edit on top of a new text needs the rest. */
function decide(root: string, found: readonly Fate[]): { action?: Recovery["action"]; conflict?: InputError } {
  const canFinish = found.every(({ state, reached }) => reached !== (state === "old"));
  const committed = findCommitted(root, found);
  if (committed) {
    // Once the run had come to every file, one that is old again was the user's choice.
    if (canFinish || found.every(({ reached }) => reached)) return { action: "finished" };
    const message =
      "was committed with a part of an interrupted run's change, and the rest no longer applies: check it";
    return { conflict: new InputError(message, committed) };
  }

  const builtOn = found.find(({ state, reached }) => state === "edited" && reached);
  if (!builtOn) return { action: "undone" };
  if (canFinish) return { action: "finished" };
  const message =
    "was edited after an interrupted run changed it; that run's other files are put back, so check this one";
  return { action: "undone", conflict: new InputError(message, builtOn.file) };
}

function findCommitted(root: string, found: readonly Fate[]): string | undefined {
  const changed = found.filter(({ state, reached }) => reached && state !== "old").map(({ file }) => file);
  try {
    return committedAmong(changed, root);
  } catch (error) {
    // A git that cannot be asked must not block every later run. What was committed is not lost either way.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function inspect(entry: JournalEntry, versions: FileVersions, isSwapped: boolean): Found {
  const { before, after, formatted = after } = versions;
  const bytes = bytesOf(entry.file);
  const has = (text: Buffer | null) => text !== null && bytes?.equals(text);
  const isNew = after ? has(after) || has(formatted) : !fs.lstatSync(entry.file, { throwIfNoEntry: false });
  const state = has(before) ? "old" : isNew ? "new" : "edited";
  const reached = isSwapped || state === "new" || (after !== null && !fs.existsSync(entry.temporary));
  return { ...entry, ...versions, state, reached };
}

/** For a file that only moves. The others are judged by their texts. */
function inspectMove(step: PlacementStep, root: string): Fate[] {
  if (step.kind !== "move" || step.mtimeMs === undefined || !confinedTo(root)(step.path)) return [];
  const now = entryOf(step.path);
  const state = !now ? "old" : now.isFile() && now.mtimeMs !== step.mtimeMs ? "edited" : "new";
  return [{ file: step.path, state, reached: true }];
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
