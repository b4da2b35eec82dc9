// The globs with which a config says what files a part of it is for.
import { memoize } from "../../../util/memoize.js";
import { type Matcher, matchGlobs } from "../../files/glob.js";
import { stringsOf } from "../../files/json.js";

const globOf = memoize(
  (glob: string): Matcher => (glob === "" ? () => false : matchGlobs([glob.replace(/^\.\//, "")])),
);

export const matchesGlob = (glob: string, path: string): boolean => globOf(glob)(path);

/** In the `overrides` of Prettier, oxfmt, oxlint and eslintrc, a glob without a slash matches a name in any folder. */
export function isOverridden(path: string, files: unknown, excluded: unknown): boolean {
  const matches = (glob: string) => matchesGlob(glob, glob.includes("/") ? path : (path.split("/").at(-1) as string));
  return stringsOf(files).some(matches) && !stringsOf(excluded).some(matches);
}

/** The last glob that matches decides, and `!glob` takes files back. A glob that matches a folder matches all in it. */
export function isListed(path: string, globs: unknown): boolean {
  const last = stringsOf(globs).findLast((glob) => {
    const plain = glob.replace(/^!+|\/$/g, "");
    return matchesGlob(plain, path) || matchesGlob(`${plain}/**/*`, path);
  });
  return last !== undefined && !last.startsWith("!");
}
