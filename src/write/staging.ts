import fs from "node:fs";
import { encode } from "../source/encoding.js";
import { InputError } from "../source/input-error.js";
import type { Revision } from "../source/revision.js";
import { type Attributes, codeOf, create, readWritable, remove, replace, writeFailure } from "./files.js";
import type { Versions } from "./journal.js";

/** A revision whose new text waits in a temporary file. */
export interface Staged extends Attributes, Pick<fs.Stats, "ino" | "size" | "mtimeMs"> {
  revision: Revision;
  temporary: string;
  isSwapped: boolean;
}

/** For each file with several hard links, the first of its names that was staged. */
export type HardLinks = Map<string, Staged>;

const changedMeanwhile = (file: string) =>
  new InputError("changed on disk after it was read, so it was not overwritten; run again", file);

function failure(error: unknown, file: string): unknown {
  const isReplaced = ["ENOENT", "ELOOP", "EISDIR"].includes(codeOf(error) ?? "");
  return isReplaced ? changedMeanwhile(file) : writeFailure(error, file);
}

/** Does all that can fail for want of space or permission, without touching the file itself. */
export function stage(revision: Revision, temporary: string, links: HardLinks): [Staged, Versions] {
  const { path, encoding } = revision;
  try {
    const { bytes: before, stats } = readWritable(path);
    if (!before.equals(encode({ text: revision.before, encoding }))) throw changedMeanwhile(path);
    const { mode, uid, gid, ino, size, mtimeMs } = stats;
    const staged = { revision, temporary, isSwapped: false, mode, uid, gid, ino, size, mtimeMs };
    const after = revision.after === null ? null : encode({ text: revision.after, encoding });
    if (after) {
      const inode = stats.nlink > 1 ? `${stats.dev}:${ino}` : undefined;
      const twin = inode ? links.get(inode) : undefined;
      if (twin?.revision.after === revision.after) fs.linkSync(twin.temporary, temporary);
      else create(temporary, after, staged);
      if (inode && !twin) links.set(inode, staged);
    }
    return [staged, { mode, before, after }];
  } catch (error) {
    if (codeOf(error) !== "EEXIST") discard(temporary);
    throw failure(error, path);
  }
}

function swap(file: Staged, done: (error?: unknown) => void): void {
  const { revision, temporary, ino, size, mtimeMs } = file;
  const { path, after } = revision;
  const finish = (error: unknown) => {
    file.isSwapped = !error;
    done(error && failure(error, path));
  };
  try {
    const now = fs.lstatSync(path);
    if (now.ino !== ino || now.size !== size || now.mtimeMs !== mtimeMs) throw changedMeanwhile(path);
    // Set ahead, in case the process exits while the call is under way.
    file.isSwapped = true;
    if (after === null) fs.unlink(path, finish);
    else fs.rename(temporary, path, finish);
  } catch (error) {
    finish(error);
  }
}

/** Replacing a file makes the file system start writing it out, and wait. So several are under way at once. */
const LANES = 16;
const MIN_STRETCH = 16;

/** After a failure it starts no more, and rejects once none is under way. */
export function swapAll(files: readonly Staged[]): Promise<void> {
  return new Promise((resolve, reject) => {
    let running = LANES;
    let firstError: unknown;
    // Each lane has a stretch of its own, since renames in one folder wait for each other.
    const stretch = Math.max(MIN_STRETCH, Math.ceil(files.length / LANES));
    const advance = (index: number, end: number, error?: unknown): void => {
      firstError ||= error;
      const file = index < end && !firstError ? files[index] : undefined;
      if (file) swap(file, (failed) => advance(index + 1, end, failed));
      else if (--running === 0) firstError ? reject(firstError) : resolve();
    };
    for (let lane = 0; lane < LANES; lane++) advance(lane * stretch, (lane + 1) * stretch);
  });
}

export function swapBack(staged: Staged): void {
  const { path, before, encoding } = staged.revision;
  replace(path, encode({ text: before, encoding }), staged, staged.temporary);
}

/** Never throws: it runs when another error is on its way to the user. */
export function discard(temporary: string): boolean {
  try {
    remove(temporary);
    return true;
  } catch {
    return false;
  }
}
