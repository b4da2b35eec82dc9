import { resolve } from "node:path";
import type Picomatch from "picomatch";
import { library } from "../../util/library.js";
import { foldersUpFrom, isWithin, pathFrom, toPosix } from "../../util/paths.js";
import { entryAt } from "./tree.js";

/** Whether a path is among those meant. */
export type Matcher = (path: string) => boolean;

const picomatch = library<typeof Picomatch>("picomatch");

/** Matches whole relative paths with forward slashes. Names that start with a dot are like any other. */
export const matchGlobs = (globs: readonly string[]): Matcher =>
  globs.length === 0 ? () => false : picomatch()(globs.filter(Boolean), { dot: true });

/** Splits a glob into the real folder where it starts and the rest. `app/[id]/*.ts` starts in `app/[id]` if that exists. */
export function anchorGlob(glob: string, cwd: string): { folder: string; rest: string } {
  const whole = resolve(cwd, glob);
  for (const folder of foldersUpFrom(whole)) {
    const entry = entryAt(folder);
    if (entry) return { folder: entry.path, rest: pathFrom(folder, whole) };
  }
  return { folder: cwd, rest: glob };
}

/**
 * Matches absolute paths against globs that a user wrote in `cwd`. A folder stands for all that is in it, a name
 * without a slash (`dist`, `*.test.ts`) matches at any depth, and a later `!glob` takes files back.
 */
export function globMatcher(globs: readonly string[], cwd: string): Matcher {
  const rules = globs.filter(Boolean).map((glob) => {
    const negated = /^!(?!\()/.test(glob);
    return { negated, matches: matcherOf(toPosix(negated ? glob.slice(1) : glob), cwd) };
  });
  return (path) => rules.findLast(({ matches }) => matches(path))?.negated === false;
}

function matcherOf(glob: string, cwd: string): Matcher {
  const name = glob.replace(/\/+$/, "");
  if (name.startsWith("**/") || (/^[^/]+$/.test(name) && !/^\.\.?$/.test(name))) {
    const here = entryAt(cwd)?.path ?? cwd;
    const matches = matchGlobs([`**/${name}`, `**/${name}/**`]);
    // Only the names below the shared folder count: `--ignore tmp` must not match a project that lives in one.
    return (path) => matches(pathFrom(here, path).replace(/^(?:\.\.\/)+/, ""));
  }
  const { folder, rest } = anchorGlob(glob, cwd);
  const matches = rest ? matchGlobs([rest, `${rest}/**/*`]) : () => true;
  return (path) => isWithin(folder, path) && matches(pathFrom(folder, path));
}
