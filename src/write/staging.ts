// A new text first waits in a temporary file, which then takes the place of the old one.
import fs from "node:fs";
import { encode, encodeBriefly } from "../source/encoding.js";
import type { Revision } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { type Attributes, codeOf, compareWritable, create, remove, replace, writeFailure } from "./files.js";

export interface Staging {
  revision: Revision;
  temporary: string;
}

/** The file as it was found. */
export interface Found extends Attributes, Pick<fs.Stats, "ino" | "size" | "mtimeMs"> {
  /** Identifies a file that has several hard links. */
  inode: string | undefined;
}

export interface Staged extends Staging {
  found: Found;
  isSwapped: boolean;
}

const changedMeanwhile = (file: string) =>
  new InputError("changed on disk after it was read, so it was not overwritten; run again", file);

function failure(error: unknown, file: string): unknown {
  const isReplaced = ["ENOENT", "ELOOP", "EISDIR"].includes(codeOf(error) ?? "");
  return isReplaced ? changedMeanwhile(file) : writeFailure(error, file);
}

/** Does all that can fail for want of space or permission, without touching the file itself. */
export function stage({ revision: { path, encoding, before, after }, temporary }: Staging): Found {
  try {
    const { isSame, stats } = compareWritable(path, encodeBriefly({ text: before, encoding }));
    if (!isSame) throw changedMeanwhile(path);
    const { mode, uid, gid, ino, size, mtimeMs } = stats;
    if (after !== null) create(temporary, encodeBriefly({ text: after, encoding }), stats);
    return { mode, uid, gid, ino, size, mtimeMs, inode: stats.nlink > 1 ? `${stats.dev}:${ino}` : undefined };
  } catch (error) {
    if (codeOf(error) !== "EEXIST") discard(temporary);
    throw failure(error, path);
  }
}

/** Names of one file that get the same text stay names of one file. */
export function keepHardLinks(staged: readonly Staged[]): void {
  const firstNames = new Map<string, Staged>();
  for (const file of staged) {
    const { revision, temporary, found } = file;
    if (found.inode === undefined || revision.after === null) continue;
    const twin = firstNames.get(found.inode);
    if (!twin) firstNames.set(found.inode, file);
    if (twin?.revision.after !== revision.after) continue;
    try {
      fs.unlinkSync(temporary);
      fs.linkSync(twin.temporary, temporary);
    } catch (error) {
      throw failure(error, revision.path);
    }
  }
}

export interface Swap extends Pick<Found, "ino" | "size" | "mtimeMs"> {
  path: string;
  /** Undefined deletes the file. */
  temporary: string | undefined;
}

export function swapOf({ revision: { path, after }, temporary, found: { ino, size, mtimeMs } }: Staged): Swap {
  return { path, temporary: after === null ? undefined : temporary, ino, size, mtimeMs };
}

export function swap({ path, temporary, ino, size, mtimeMs }: Swap): void {
  try {
    const now = fs.lstatSync(path);
    if (now.ino !== ino || now.size !== size || now.mtimeMs !== mtimeMs) throw changedMeanwhile(path);
    if (temporary === undefined) fs.unlinkSync(path);
    else fs.renameSync(temporary, path);
  } catch (error) {
    throw failure(error, path);
  }
}

export function swapBack({ revision: { path, before, encoding }, found, temporary }: Staged): void {
  replace(path, encode({ text: before, encoding }), found, temporary);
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
