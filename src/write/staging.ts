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
    const staged = { revision, temporary, mode, uid, gid, ino, size, mtimeMs };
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

export function swap({ revision: { path, after }, temporary, ino, size, mtimeMs }: Staged): void {
  try {
    const now = fs.lstatSync(path);
    if (now.ino !== ino || now.size !== size || now.mtimeMs !== mtimeMs) throw changedMeanwhile(path);
    if (after === null) fs.unlinkSync(path);
    else fs.renameSync(temporary, path);
  } catch (error) {
    throw failure(error, path);
  }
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
