import { dirname, join } from "node:path";
import { isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { isInstalled, isWithin } from "../../util/paths.js";
import { globMatcher, type Matcher } from "../files/glob.js";
import type { FileTree } from "../files/tree.js";
import type { Tsconfig, TsconfigReader } from "./tsconfig.js";

export type TsconfigLookup = (path: string) => Tsconfig | undefined;

/** Finds the config that governs a file: the nearest one, or the one among its references that includes the file. */
export function tsconfigLookup(tree: FileTree, read: TsconfigReader): TsconfigLookup {
  const nearestOf = (names: readonly string[]) => {
    const nearest: (folder: string) => string | undefined = memoize(
      (folder) =>
        names.map((name) => join(folder, name)).find((path) => tree.fileAt(path)) ??
        (folder === tree.root ? undefined : nearest(dirname(folder))),
    );
    return nearest;
  };
  const forTypeScript = nearestOf(["tsconfig.json", "jsconfig.json", "tsconfig.base.json"]);
  const forJavaScript = nearestOf(["jsconfig.json", "tsconfig.json", "tsconfig.base.json"]);
  const includerOf = memoize(includer);

  const chooserOf = memoize((path: string): TsconfigLookup => {
    const nearest = read(path);
    const folder = dirname(path);
    // A reference to a sibling package, or to one with a tsconfig.json of its own, has no file that is nearest to this one.
    const isLocal = (other: string) => isWithin(folder, other) && !/[\\/]tsconfig\.json$/.test(other);
    const paths = new Set([path]);
    for (const each of paths)
      for (const reference of read(each).references) if (isLocal(reference)) paths.add(reference);
    if (paths.size === 1) return () => nearest;
    const configs = [...paths].map(read);
    const isSolution = nearest.files?.length === 0 && !nearest.include?.length;
    const beside = configs.filter((config) => dirname(config.path) === folder);
    const fallback = isSolution ? (beside.find(({ options }) => options.paths) ?? beside[1] ?? nearest) : nearest;
    return memoize((file) => configs.find((config) => includerOf(config)(file)) ?? fallback);
  });

  return (file) => {
    if (isInstalled(tree.root, file)) return undefined;
    const path = (isTypeScript(file) ? forTypeScript : forJavaScript)(dirname(file));
    return path === undefined ? undefined : chooserOf(path)(file);
  };
}

/** The files that a config hands to the compiler, which then follows their imports. */
export function includer({ path, files, include, exclude = [] }: Tsconfig): Matcher {
  const folder = dirname(path);
  const listed = new Set(files);
  const isIncluded = globMatcher(include ?? (files ? [] : [folder]), folder);
  const isExcluded = globMatcher(exclude, folder);
  return (file) => listed.has(file) || (isIncluded(file) && !isExcluded(file));
}
