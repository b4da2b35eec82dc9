// Where files are put before any text is written: renames, new files, and the folders that come and go with them.
// It is a list of small steps, each of which overwrites nothing and can be undone. For `a.js → lib/a.js`:
//
//   make-folder lib,  move a.js → lib/a.js
//
// If a new path is in use until another file has left it, as in a swap, every file first moves to a temporary name.
import fs from "node:fs";
import path from "node:path";
import type { Changeset, Rename } from "../source/revision.js";
import { groupBy } from "../util/collections.js";
import { InputError } from "../util/input-error.js";
import { foldersUpFrom, isWithin } from "../util/paths.js";
import { isOrdinaryName } from "./confinement.js";
import { entryOf, temporaryFor } from "./files.js";

export type PlacementStep =
  | {
      kind: "move";
      from: string;
      path: string /** Of a file that only moves: it tells whether it has been edited since. */;
      mtimeMs?: number;
    }
  | { kind: "make-file"; path: string }
  | { kind: "make-folder"; path: string }
  /** Only if it is empty. */
  | { kind: "remove-folder"; path: string; mode: number };

/** macOS and Windows take names that differ in case, or in how an accent is written, for one. */
const folded = (file: string): string => file.normalize().toLowerCase();

/** The folders between the root and a file, from the inside out. */
const foldersAround = (file: string, root: string): string[] =>
  [...foldersUpFrom(path.dirname(file), root)].slice(0, -1);

const newPathsOf = ({ revisions, renames = [] }: Changeset): string[] => [
  ...renames.map(({ to }) => to),
  ...revisions.filter(({ isNew }) => isNew).map((revision) => revision.path),
];

/** Throws an error that names the first new path which is not free, or which may not be written. */
export function requireVacant(changeset: Changeset, root: string): void {
  const sources = groupBy(
    (changeset.renames ?? []).map(({ from }) => from),
    folded,
  );
  /** Whether nothing is left at a path that is in use now, once the files have moved. */
  const isVacated = (file: string, stats: fs.Stats): boolean => {
    if (sources.get(folded(file))?.some((source) => entryOf(source)?.ino === stats.ino)) return true;
    const inside = stats.isDirectory() ? fs.readdirSync(file).map((name) => path.join(file, name)) : [];
    return inside.length > 0 && inside.every((each) => isVacated(each, fs.lstatSync(each)));
  };
  const targets = new Set(newPathsOf(changeset));
  for (const target of targets) {
    if (target === root || !isWithin(root, target))
      throw new InputError("is outside the project, so it is not written", target);
    const folders = foldersAround(target, root).reverse();
    if (![...folders, target].every(isOrdinaryName)) throw new InputError("is git's own, so it is not written", target);
    const doubled = folders.find((folder) => targets.has(folder));
    if (doubled) throw new InputError("would be both a file and a folder", doubled);
    const taken = folders.find((folder) => !entryOf(folder)?.isDirectory()) ?? target;
    const stats = entryOf(taken);
    if (!stats || isVacated(taken, stats)) continue;
    const kind = stats.isSymbolicLink() ? "a symbolic link" : "a file";
    throw new InputError(
      taken === target ? "already exists, and is never overwritten" : `is ${kind}, so no file can be put in it`,
      taken,
    );
  }
}

/** Whether a new path, or a folder on the way to it, needs a name that a moving file has to give up first. */
function needsDetour(renames: readonly Rename[], targets: readonly string[], root: string): boolean {
  const files = new Set(renames.map(({ from }) => folded(from)));
  const folders = new Set(renames.flatMap(({ from }) => foldersAround(from, root)));
  const names = new Set([...files, ...[...folders].map(folded)]);
  const isRespelled = (folder: string) => names.has(folded(folder)) && !folders.has(folder);
  return targets.some((target) => names.has(folded(target)) || foldersAround(target, root).some(isRespelled));
}

/** The working folder is never removed, as in `git apply`. */
export function placementOf(changeset: Changeset, root: string, cwd: string): PlacementStep[] {
  const { revisions, renames = [] } = changeset;
  const targets = newPathsOf(changeset);
  const needed = new Set(targets.flatMap((target) => foldersAround(target, root)));
  const left = [...new Set(renames.flatMap(({ from }) => foldersAround(from, root)))].filter(
    (folder) => !needed.has(folder) && !isWithin(folder, cwd),
  );
  const leftNames = new Set(left.map(folded));
  const removals = left
    .sort()
    .reverse()
    .map(
      (folder): PlacementStep => ({ kind: "remove-folder", path: folder, mode: (entryOf(folder)?.mode ?? 0) & 0o7777 }),
    );
  const folders = [...needed]
    .filter((folder) => leftNames.has(folded(folder)) || !entryOf(folder)?.isDirectory())
    .sort()
    .map((folder): PlacementStep => ({ kind: "make-folder", path: folder }));
  const files = targets.slice(renames.length).map((file): PlacementStep => ({ kind: "make-file", path: file }));
  const revised = new Set(revisions.map((revision) => revision.path));
  const arrival = ({ from, to }: Rename, via = from): PlacementStep => ({
    kind: "move",
    from: via,
    path: to,
    mtimeMs: revised.has(from) ? undefined : entryOf(from)?.mtimeMs,
  });
  if (!needsDetour(renames, targets, root))
    return [...folders, ...renames.map((rename) => arrival(rename)), ...files, ...removals];

  // A file waits in a folder that holds both of its paths: that one stays, and is on the same disk.
  const stops = renames.map(({ from, to }, index) => {
    const outermost = foldersAround(from, root).findLast((folder) => !isWithin(folder, path.dirname(to)));
    return temporaryFor(outermost ?? from, process.pid, revisions.length + index);
  });
  const departures = renames.map(
    ({ from }, index): PlacementStep => ({ kind: "move", from, path: stops[index] as string }),
  );
  return [
    ...departures,
    ...removals,
    ...folders,
    ...renames.map((rename, index) => arrival(rename, stops[index])),
    ...files,
  ];
}
