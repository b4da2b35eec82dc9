import { join, resolve } from "node:path";
import { InputError } from "../../util/input-error.js";
import { isWithin, pathFrom } from "../../util/paths.js";
import type { Matcher } from "./glob.js";
import { anchorGlob, globMatcher, matchGlobs } from "./glob.js";
import { filesUnder, type Listing } from "./listing.js";
import { entryAt, type FileTree } from "./tree.js";

export interface Selection {
  cwd: string;
  paths: readonly string[];
  ignore: readonly string[];
}

/** Matches the files that the paths name outright, and those in a given folder for which `counts` holds. */
export function namedBy(paths: readonly string[], cwd: string, counts: (folder: string) => boolean): Matcher {
  const starts = new Set(paths.map((path) => anchorGlob(path, cwd).folder));
  const folders = [...starts].filter((start) => entryAt(start)?.isFolder && counts(start));
  return (path) => starts.has(path) || folders.some((folder) => isWithin(folder, path));
}

export function select(tree: FileTree, listing: Listing, { cwd, paths, ignore }: Selection): Set<string> {
  const { links, unreadable, nested, worktrees } = listing;
  const isIgnored = globMatcher(ignore, cwd);
  const selected = new Set<string>();

  /** Each listed file under a folder, with the name by which it is reached from there. */
  function* reachedFrom(start: string): Generator<[name: string, file: string]> {
    const folders = new Map([[start, start]]);
    for (const [folder, name] of folders) {
      const nameOf = (path: string) => (folder === name ? path : join(name, pathFrom(folder, path)));
      const closed = unreadable.find((each) => isWithin(folder, each) && !isIgnored(each));
      if (closed)
        throw new InputError("this folder cannot be read; leave it out with --ignore or in .gitignore", closed);
      for (const file of filesUnder(tree.files, folder)) yield [nameOf(file), file];
      for (const link of links) {
        const entry = isWithin(folder, link) && !isIgnored(link) ? entryAt(link) : undefined;
        // `src/up -> ..` is a loop, not a wish to edit everything above `src`.
        if (!entry || !isWithin(tree.root, entry.path) || isWithin(entry.path, link)) continue;
        if (tree.isListed(entry.path)) yield [nameOf(link), entry.path];
        else if (entry.isFolder && !folders.has(entry.path)) folders.set(entry.path, nameOf(link));
      }
    }
  }

  function filesNamedBy(path: string): string[] {
    const entry = entryAt(resolve(cwd, path));
    if (!entry && !/[*?[{(]/.test(path)) throw new InputError(`no such file or folder: ${path}`);
    const { folder, rest } = anchorGlob(path, cwd);
    if (!isWithin(tree.root, folder))
      throw new InputError(`${path} is outside the project, whose root is ${tree.root}`);
    if (worktrees.some((worktree) => isWithin(worktree, folder)))
      throw new InputError(`${path} is in another git worktree; run the command from there`);
    if (entry && !entry.isFolder) return tree.isListed(entry.path) ? [entry.path] : [];
    const foreign = nested.filter((repository) => !isWithin(repository, folder));
    const reached = [...reachedFrom(folder)].filter(([, file]) => !foreign.some((other) => isWithin(other, file)));
    if (entry) return reached.map(([, file]) => file);
    const matches = matchGlobs([rest, `${rest}/**/*`]);
    const files = reached.filter(([name]) => matches(pathFrom(folder, name))).map(([, file]) => file);
    if (files.length === 0) throw new InputError(`no file matches ${path}`);
    return files;
  }

  for (const file of paths.flatMap(filesNamedBy).sort()) if (!isIgnored(file)) selected.add(file);
  return selected;
}
