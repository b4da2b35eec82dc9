// What to suggest for `--assume-pure`: few patterns, none of which vouches for a whole package.

import { dirname, join, relative, sep } from "node:path";
import { groupBy, perRound } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";

/** From so many files on, their folder is named instead. */
const MIN_FOR_FOLDER = 4;

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? "");
  while (!paths.every((path) => path.startsWith(folder + sep)) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** A package's root, its source folder, or a folder above it. */
function isTooWide({ graph: { project } }: Flattening, folder: string, paths: readonly string[]): boolean {
  return paths.some((path) => {
    const home = project.packageOf(path)?.dir ?? project.root;
    return folder.length <= home.length || /^(?:src|lib|source)$/.test(relative(home, folder));
  });
}

const knownOf = perRound((_context: Flattening) => new Map<string, string[]>());

/** Remembered, since all the importers of a barrel are held back by the same files. */
export function patternsFor(context: Flattening, paths: readonly string[]): string[] {
  const known = knownOf(context);
  const key = paths.join("\0");
  if (!known.has(key)) known.set(key, findPatterns(context, paths));
  return known.get(key) as string[];
}

function findPatterns(context: Flattening, paths: readonly string[]): string[] {
  if (paths.length < MIN_FOR_FOLDER) return paths.map(context.show);
  const folder = commonFolder(paths);
  if (!isTooWide(context, folder, paths)) return [context.show(join(folder, "**"))];
  const byEntry = groupBy(paths, (path) => relative(folder, path).split(sep)[0]);
  return [...byEntry.values()].flatMap((group) => patternsFor(context, group));
}
