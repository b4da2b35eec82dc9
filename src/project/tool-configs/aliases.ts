import { dirname, join, resolve } from "node:path";
import { groupBy } from "../../util/collections.js";
import { InputError } from "../../util/input-error.js";
import { memoize } from "../../util/memoize.js";
import { toPosix } from "../../util/paths.js";
import { isObject, stringsOf } from "../files/json.js";
import { entryAt } from "../files/tree.js";
import { captureOf, fill } from "../packages/subpath-map.js";
import { resolveIn, type Tsconfig } from "../tsconfig/tsconfig.js";

/** A specifier and the absolute path that it stands for. Both may hold a `*`. */
export interface Alias {
  key: string;
  target: string;
}

/** An alias with its `*` filled in. */
export interface Expansion extends Alias {
  /** A `fallback` is an entry of `paths`, or `baseUrl`, that TypeScript passes over for a better pattern. */
  source: "flag" | "config" | "fallback";
}

export interface Aliases {
  /** The paths that a specifier may stand for, in the order to try them. */
  expand(specifier: string): Expansion[];
  /** The specifiers that may stand for a path, each with the alias that gives it. */
  abbreviate(path: string): (Alias & { specifier: string })[];
}

/** `key` stands for `target`, and `key/a` for what is in it. */
export const folderAliases = (key: string, target: string): Alias[] => [
  { key, target },
  { key: `${key}/*`, target: join(target, "*") },
];

export function parseAliases(flags: readonly string[], cwd: string): Alias[] {
  return flags.flatMap((flag) => {
    const [, from, to] = /^([^=]+?)(?:\/\*?)?=(.+?)(?:\/\*)?$/s.exec(flag) ?? [];
    if (!from || !to) throw new InputError(`--alias takes FROM=TO, as in @=src, but got ${flag}`);
    const path = resolve(cwd, to);
    const entry = entryAt(path) ?? (entryAt(dirname(path)) && { path });
    if (!entry) throw new InputError(`--alias ${flag}: no such file or folder: ${to}`);
    return folderAliases(from, entry.path);
  });
}

/** The aliases under a tsconfig: flags first, then `paths`, then `baseUrl`, then those that a framework implies. */
export function aliasTables(
  flags: readonly Alias[],
  implied: (tsconfig: Tsconfig | undefined) => Alias[],
): (tsconfig: Tsconfig | undefined) => Aliases {
  return memoize((tsconfig) => {
    const paths = tsconfig ? pathsOf(tsconfig) : [];
    const baseUrl = stringsOf(tsconfig?.options.baseUrl).map((folder) => ({ key: "*", target: join(folder, "*") }));
    const framework = implied(tsconfig);
    const all = [...flags, ...paths, ...baseUrl, ...framework];
    if (all.length === 0) return { expand: () => [], abbreviate: () => [] };
    const reversed = all.map(({ key, target }) => ({ key, target: toPosix(target) }));
    const exactReversed = groupBy(
      reversed.filter((alias) => !isPattern(alias)),
      ({ target }) => target,
    );
    const patternsByFolder = groupBy(reversed.filter(isPattern), ({ target }) => target.replace(/\/[^/]*\*.*/s, ""));
    const [byFlags, byPaths, byBaseUrl, byFramework] = [
      matcher(flags),
      matcher(paths),
      matcher(baseUrl),
      matcher(framework),
    ];
    return {
      expand: memoize((specifier: string) => {
        const from = (source: Expansion["source"]) => (alias: Alias) => ({ ...alias, source });
        const matched = [...byPaths(specifier), ...byBaseUrl(specifier)];
        const isBest = ({ key }: Alias) => key === matched[0]?.key;
        return [
          ...byFlags(specifier).map(from("flag")),
          ...[...matched.filter(isBest), ...byFramework(specifier)].map(from("config")),
          ...matched.filter((alias) => !isBest(alias)).map(from("fallback")),
        ];
      }),
      abbreviate(native) {
        const path = toPosix(native);
        const found = (exactReversed.get(path) ?? []).map((alias) => ({ ...alias, specifier: alias.key }));
        for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) {
          for (const { key, target } of patternsByFolder.get(path.slice(0, end)) ?? []) {
            const capture = captureOf(target, path);
            if (capture !== undefined) found.push({ key, target, specifier: fill(key, capture) });
          }
        }
        return found;
      },
    };
  });
}

const isPattern = ({ key }: Alias): boolean => key.includes("*");

/** Finds the aliases that match, in TypeScript's order: the exact key, then the longest text before the `*`. */
function matcher(aliases: readonly Alias[]): (specifier: string) => Alias[] {
  const exact = groupBy(
    aliases.filter((alias) => !isPattern(alias)),
    ({ key }) => key,
  );
  const patterns = aliases.filter(isPattern).sort((a, b) => b.key.indexOf("*") - a.key.indexOf("*"));
  return (specifier) => [
    ...(exact.get(specifier) ?? []),
    ...patterns.flatMap(({ key, target }) => {
      const capture = captureOf(key, specifier);
      return capture === undefined ? [] : { key, target: resolve(fill(target, capture)) };
    }),
  ];
}

function pathsOf({ path, options, pathsFolder }: Tsconfig): Alias[] {
  const [folder = pathsFolder] = stringsOf(options.baseUrl);
  return Object.entries(isObject(options.paths) ? options.paths : {}).flatMap(([key, targets]) =>
    stringsOf(targets).map((target) => ({ key, target: resolveIn(folder, target, path) })),
  );
}
