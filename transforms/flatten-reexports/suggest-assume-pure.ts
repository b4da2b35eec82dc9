// What to suggest for `--assume-pure`: few patterns, none of which vouches for a whole package.

import { dirname, join } from "node:path";
import { groupBy, isWithin, pathFrom, perRound } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";

/** From so many files on, their folder is named instead. */
const MIN_FOR_FOLDER = 4;

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? "");
  for (const path of paths) while (!isWithin(folder, path) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** A package's root, its source folder, or a folder above it. */
function isTooWide({ graph: { project } }: Flattening, folder: string, paths: readonly string[]): boolean {
  const homes = new Set(paths.map((path) => project.packageOf(path)?.dir ?? project.root));
  return [...homes].some((home) => folder.length <= home.length || /^(?:src|lib|source)$/.test(pathFrom(home, folder)));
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
  const byEntry = groupBy(paths, (path) => pathFrom(folder, path).split("/", 1)[0]);
  return [...byEntry.values()].flatMap((group) => patternsFor(context, group));
}
