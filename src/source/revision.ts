import type { Encoding } from "./encoding.js";

/** A file as it was read and as it should become. */
export interface Revision {
  /** Absolute, with symbolic links resolved. For a file that is renamed too, this is its old path. */
  path: string;
  encoding: Encoding;
  before: string;
  /** Null deletes the file. */
  after: string | null;
  /** The file is created, and `before` is empty. */
  isNew?: true;
}

/** A file or symbolic link that gets another path. If its text changes too, it also has a `Revision`. */
export interface Rename {
  from: string;
  to: string;
  /** Git ignores it, so no patch has it. It may be a whole folder. */
  isIgnored?: true;
}

/** All that a run does to the disk. The renames happen at once, so two files may swap their paths. */
export interface Changeset {
  readonly revisions: readonly Revision[];
  readonly renames?: readonly Rename[];
}

/** The path of each file that changes, once: the old one, if it has one. */
export const pathsOf = ({ revisions, renames = [] }: Changeset): string[] =>
  [...new Set([...revisions.map(({ path }) => path), ...renames.map(({ from }) => from)])].sort();

/** The revisions by the paths that their files have afterwards. */
export function atNewPaths({ revisions, renames = [] }: Changeset): readonly Revision[] {
  if (renames.length === 0) return revisions;
  const moves = new Map(renames.map(({ from, to }) => [from, to]));
  return revisions.map((each) => (each.isNew ? each : { ...each, path: moves.get(each.path) ?? each.path }));
}

/** One file that changes, with its new text, its new path or both. */
export interface FileChange {
  path: string;
  revision?: Revision;
  rename?: Rename;
}

/** In the order of their paths. */
export function byFile({ revisions, renames = [] }: Changeset): FileChange[] {
  const pending = new Map(renames.map((rename) => [rename.from, rename]));
  const revised = revisions.map((revision): FileChange => {
    const rename = revision.isNew ? undefined : pending.get(revision.path);
    if (rename) pending.delete(rename.from);
    return { path: revision.path, revision, rename };
  });
  if (pending.size === 0) return revised;
  const moved = [...pending.values()].map((rename) => ({ path: rename.from, rename }));
  return [...moved, ...revised].sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
}
