import fs from "node:fs";
import path from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../util/input-error.js";

export type Attributes = Pick<fs.Stats, "mode" | "uid" | "gid">;

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Turns a failed system call into an error that names the user's file, not our temporary one. */
export function writeFailure(error: unknown, file: string): unknown {
  const [code, description] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  return code ? new InputError(`cannot be written: ${description} (${code})`, file) : error;
}

/** Beside the file, as a rename cannot cross mounts; without its name, which may be as long as a name can be. */
export const temporaryFor = (file: string, run: number, index: number): string =>
  `${path.dirname(file)}${path.sep}.import-codemods-${run}-${index}.tmp`;

const usual = Buffer.allocUnsafe(1 << 16);

/** Opens for writing, so that a read-only file fails here: a rename would replace it unasked. */
export function compareWritable(file: string, expected: Buffer): { isSame: boolean; stats: fs.Stats } {
  const descriptor = fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_NOFOLLOW);
  try {
    const stats = fs.fstatSync(descriptor);
    if (stats.size !== expected.length) return { isSame: false, stats };
    const bytes = stats.size <= usual.length ? usual : Buffer.allocUnsafe(stats.size);
    return { isSame: expected.compare(bytes, 0, fs.readSync(descriptor, bytes, 0, stats.size, 0)) === 0, stats };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** What is at a path, without following a link there. */
export function entryOf(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw writeFailure(error, file);
  }
}

/** Undefined unless there is a regular file. */
export const bytesOf = (file: string): Buffer | undefined =>
  fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;

export function writeAll(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done);
}

export function create(file: string, bytes: Buffer, { mode, uid, gid }: Attributes): void {
  const descriptor = fs.openSync(file, "wx", mode & 0o777);
  try {
    writeAll(descriptor, bytes);
    const made = fs.fstatSync(descriptor);
    // Only root can give a file away; others can still keep its group.
    if (made.uid !== uid || made.gid !== gid) tryChown(descriptor, uid, gid) || tryChown(descriptor, -1, gid);
    if ((made.mode ^ mode) & 0o7777) fs.fchmodSync(descriptor, mode & 0o7777);
  } finally {
    fs.closeSync(descriptor);
  }
}

function tryChown(descriptor: number, uid: number, gid: number): boolean {
  try {
    fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch (error) {
    if (codeOf(error) === "EPERM" || codeOf(error) === "EINVAL") return false;
    throw error;
  }
}

export function remove(file: string): void {
  if (fs.lstatSync(file, { throwIfNoEntry: false })) fs.unlinkSync(file);
}

/** Gives a file these bytes in one step, or deletes it. */
export function replace(file: string, bytes: Buffer | null, attributes: Attributes, temporary: string): void {
  if (!bytes) {
    remove(file);
    return;
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    remove(temporary);
    create(temporary, bytes, attributes);
    fs.renameSync(temporary, file);
  } finally {
    remove(temporary);
  }
}

/** Removes the folders that deleting `file` left empty, as `git apply` does: never the working folder. */
export function removeEmptyFolders(file: string, root: string, cwd: string): void {
  try {
    for (let dir = path.dirname(file); dir !== root && dir !== cwd; dir = path.dirname(dir)) fs.rmdirSync(dir);
  } catch {
    // The first folder that holds something ends the climb.
  }
}
