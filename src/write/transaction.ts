import { atNewPaths, type Changeset } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { removeEmptyFolders, temporaryFor, writeFailure } from "./files.js";
import { checkpoint, holdingSignals } from "./interruption.js";
import {
  abandonJournal,
  appendToJournal,
  journalFolder,
  recordFormatting,
  recordSwap,
  removeJournal,
  startJournal,
} from "./journal.js";
import { placementOf, requireVacant } from "./placement.js";
import { Placer } from "./placer.js";
import { discard, keepHardLinks, type Staged, type Staging, swapBack, swapOf } from "./staging.js";
import { WorkerPool } from "./worker-pool.js";

export interface Transaction extends Changeset {
  root: string;
  cwd: string;
  /** At most so many threads. */
  jobs?: number;
  /** Runs with the new texts in place, and may edit them. If it throws, the old ones come back. */
  format?: (abort: AbortSignal) => Promise<void>;
  /** Runs last. If it throws, the old texts come back. */
  confirm?: (abort: AbortSignal) => Promise<void>;
  /** The old texts come back even if nothing fails. */
  isTrial?: boolean;
  onProgress?: (done: number, total: number) => void;
}

/** Files between two writes to the journal, and between two looks at pending signals. */
const BATCH = 512;

/** Makes every rename and writes every revision, or none. */
export async function writeRevisions(transaction: Transaction): Promise<void> {
  const { root, cwd, renames = [], jobs, format, confirm, isTrial, onProgress } = transaction;
  // Files are put in place first. From then on, each has its new path.
  const revisions = atNewPaths(transaction);
  if (revisions.length + renames.length === 0) return;
  const files = revisions.map(({ path }) => path);
  const existing = transaction.revisions.filter(({ isNew }) => !isNew).map(({ path }) => path);
  const isConfined = confinedTo(root);
  const outside = [...existing, ...renames.map(({ from }) => from)].find((file) => !isConfined(file));
  if (outside) throw new InputError("is outside the project or behind a symbolic link, so it is not written", outside);
  requireVacant(transaction, root);
  const placer = new Placer(root, placementOf(transaction, root, cwd));

  await holdingSignals(async (abort) => {
    const staged: Staged[] = [];
    const undo = () => rollBack(root, staged, placer);
    journaling(root, () => startJournal(root, files, placer.steps));
    // A program that uses the library may call process.exit() from a signal handler of its own.
    process.on("exit", undo);
    const pool = new WorkerPool(revisions.length, jobs);
    try {
      placer.place();
      while (staged.length < revisions.length) {
        const first = staged.length;
        const batch = revisions
          .slice(first, first + BATCH)
          .map((revision, index) => ({ revision, temporary: temporaryFor(revision.path, process.pid, first + index) }));
        pool.run("stage", batch, (found, index) =>
          staged.push({ ...(batch[index] as Staging), found, isSwapped: false }),
        );
        journaling(root, () => appendToJournal(root, staged.slice(first)));
        onProgress?.(staged.length, revisions.length);
        await checkpoint(abort);
      }
      keepHardLinks(staged);
      pool.run("swap", staged.map(swapOf), (_, index) => {
        (staged[index] as Staged).isSwapped = true;
      });
      journaling(root, () => recordSwap(root));
      await checkpoint(abort);
      if (format) {
        await format(abort);
        journaling(root, () => recordFormatting(root, revisions));
      }
      await confirm?.(abort);
    } catch (error) {
      throw undo() ?? error;
    } finally {
      process.off("exit", undo);
      pool.dismiss();
    }
    if (isTrial) {
      const failure = undo();
      if (failure) throw failure;
      return;
    }
    removeJournal(root);
    for (const { path, after } of revisions) if (after === null) removeEmptyFolders(path, root, cwd);
  });
}

function journaling(root: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw writeFailure(error, journalFolder(root));
  }
}

/** Returns an error if a file could not be put back; the journal then stays for the next run. */
function rollBack(root: string, staged: readonly Staged[], placer: Placer): InputError | undefined {
  // First, as it frees the space that putting back needs.
  const littered = staged.filter(({ isSwapped, temporary }) => !isSwapped && !discard(temporary));
  const isConfined = confinedTo(root);
  let failure: InputError | undefined;
  for (const file of staged.filter(({ isSwapped }) => isSwapped)) {
    const { path } = file.revision;
    try {
      if (!isConfined(path)) throw new Error("its folder has become a link");
      swapBack(file);
    } catch (error) {
      const cause = (writeFailure(error, path) as Error).message;
      failure ??= new InputError(`still has its new text (${cause}); the next run puts it back`, path);
    }
  }
  // The journal knows a text by its new path, so the files move back only once all texts are back.
  if (failure || littered.length > 0) {
    abandonJournal(root);
    return failure;
  }
  return moveBack(root, placer);
}

function moveBack(root: string, placer: Placer): InputError | undefined {
  try {
    const conflict = placer.undo();
    removeJournal(root);
    return conflict;
  } catch (error) {
    abandonJournal(root);
    if (!(error instanceof InputError)) throw error;
    return new InputError(`is still at its new path (${error.message}); the next run puts it back`, error.path);
  }
}
