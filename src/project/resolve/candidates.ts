import { isScript } from "../../source/kinds.js";
import { append } from "../../util/collections.js";
import { memoize, once } from "../../util/memoize.js";
import { pathFrom, stemOf } from "../../util/paths.js";
import type { FileTree } from "../files/tree.js";

/** Finds the files whose path ends like a specifier that does not resolve. */
export function candidateFinder({ root, files }: FileTree): (specifier: string) => readonly string[] {
  const index = once(() => {
    const byLastName = new Map<string, [name: string, file: string][]>();
    for (const file of files) {
      const path = `/${pathFrom(root, file)}`;
      const stem = path.replace(/\.(?:vue|svelte|json)$/, "");
      const names = isScript(path) ? [stemOf(path)] : stem === path ? [path] : [path, stem];
      for (const name of [...names, ...names.flatMap((each) => /^(.+)\/index$/s.exec(each)?.[1] ?? [])]) {
        append(byLastName, name.slice(name.lastIndexOf("/") + 1), [name, file]);
      }
    }
    return byLastName;
  });

  function endingIn(segments: readonly string[]): string[] {
    const ending = `/${segments.join("/")}`;
    const entries = index().get(segments.at(-1) ?? "") ?? [];
    return [...new Set(entries.filter(([name]) => name.endsWith(ending)).map(([, file]) => file))];
  }

  return memoize((specifier) => {
    // `astro:components` is a virtual module of the framework, and no alias for `src/components`.
    if (specifier.startsWith("astro:")) return [];
    const path = specifier
      .replace(/\?[^!]*$/s, "")
      .replace(/^.*!/s, "")
      .replace(/(?<=[^/])#.*/s, "");
    const segments = stemOf(path)
      .split("/")
      .filter((segment) => !/^\.{0,2}$/.test(segment));
    const [first = "", ...rest] = segments;
    if (path.startsWith(".")) return endingIn(segments);
    // The first name may be an alias for any folder (`@/lib/a`), or for the one it names (`@lib/a`, `$lib`).
    const named = first.replace(/^(?:\w+:|[@~#$]+)/, "");
    if (rest.length === 0) return [...new Set([...endingIn([first]), ...endingIn([named])])];
    const found = endingIn(rest);
    // `@app/lib/a` may hide two names.
    return found.length === 0 && first.startsWith("@") && named && rest.length > 1 ? endingIn(rest.slice(1)) : found;
  });
}
