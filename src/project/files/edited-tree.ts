// Views of a tree in which files have moved, or have other texts, although nothing has been written.
import { basename, dirname, join } from "node:path";
import { groupBy } from "../../util/collections.js";
import { memoize, once } from "../../util/memoize.js";
import { foldersUpFrom, isWithin } from "../../util/paths.js";
import type { Moves } from "./file-edits.js";
import type { FileTree } from "./tree.js";

/** The tree without the entries that are `gone`, and with these files. A folder that this empties is gone too. */
function withFiles(tree: FileTree, gone: ReadonlySet<string>, added: ReadonlySet<string>): FileTree {
  if (gone.size === 0 && added.size === 0) return tree;
  const withFolders = (paths: Iterable<string>) =>
    new Set([...paths].flatMap((path) => [...foldersUpFrom(path, tree.root)]));
  const [present, thinned] = [withFolders(added), withFolders(gone)];
  const addedIn = once(() => groupBy([...present], dirname));

  const namesIn: FileTree["namesIn"] = memoize((folder) => {
    const kept = tree.namesIn(folder).filter((name) => !isGone(join(folder, name)));
    return [...new Set([...kept, ...(addedIn().get(folder) ?? []).map((path) => basename(path))])];
  });
  const isGone = (path: string): boolean =>
    !present.has(path) && thinned.has(path) && (gone.has(path) || namesIn(path).length === 0);
  const isNewFolder = (path: string) => present.has(path) && !added.has(path);

  const kept = tree.files.filter((path) => !gone.has(path));
  return {
    ...tree,
    files: added.size > 0 ? [...kept, ...added].sort() : kept,
    isListed: (path) => added.has(path) || (tree.isListed(path) && !gone.has(path)),
    fileAt(path) {
      if (added.has(path)) return path;
      const file = gone.has(path) ? undefined : tree.fileAt(path);
      return file && (added.has(file) || !gone.has(file)) ? file : undefined;
    },
    folderAt: (path) => (isNewFolder(path) ? path : added.has(path) || isGone(path) ? undefined : tree.folderAt(path)),
    namesIn,
  };
}

/** A text for a path without a file creates one, and null deletes a file. */
export function editTree(tree: FileTree, edits: ReadonlyMap<string, string | null>): FileTree {
  const paths = [...edits.keys()];
  const deleted = paths.filter((path) => edits.get(path) === null);
  const created = paths.filter((path) => edits.get(path) !== null && !tree.fileAt(path));
  return {
    ...withFiles(tree, new Set(deleted), new Set(created)),
    read: (path) => (edits.has(path) ? (edits.get(path) ?? undefined) : tree.read(path)),
    readOnce: (path) => edits.get(path) ?? tree.readOnce(path),
  };
}

export function moveTree(tree: FileTree, moves: Moves): FileTree {
  const origins = new Map([...moves].map(([from, to]) => [to, from]));
  const isFile = (path: string) => tree.isListed(path);
  const moved = withFiles(tree, new Set(moves.keys()), new Set(origins.keys()));
  const carried = [...moves].filter(([from]) => !isFile(from));
  /** What was at a path before. It may lie in an ignored folder, or behind a link, that has moved. */
  const originOf = (path: string): string | undefined => {
    const [from, to] = carried.find(([, to]) => isWithin(to, path)) ?? [];
    if (from && to) return from + path.slice(to.length);
    const isLeft = moves.has(path) || carried.some(([from]) => isWithin(from, path));
    return origins.get(path) ?? (isLeft && !moved.folderAt(path) ? undefined : path);
  };
  const lookUp = (ask: "fileAt" | "folderAt") => (path: string) => {
    const origin = carried.length > 0 ? originOf(path) : path;
    if (origin === undefined) return undefined;
    if (origin === path || isFile(origin)) return moved[ask](path);
    const real = tree[ask](origin);
    return real === origin ? path : real && (moves.get(real) ?? real);
  };
  const unlisted = new Set(carried.map(([, to]) => to));
  return {
    ...moved,
    files: moved.files.filter((path) => !unlisted.has(path)),
    isListed: (path) => moved.isListed(path) && !unlisted.has(path),
    fileAt: lookUp("fileAt"),
    folderAt: lookUp("folderAt"),
    unlisted: tree.unlisted.map((entry) => ({ ...entry, path: moves.get(entry.path) ?? entry.path })),
    read(path) {
      const origin = originOf(path);
      return origin && tree.read(origin);
    },
    readOnce: (path) => tree.readOnce(originOf(path) ?? path),
  };
}
