// ESLint's older configs, which cascade from folder to folder, and oxlint's, which have the same form.
import { dirname, isAbsolute } from "node:path";
import { memoize } from "../../../util/memoize.js";
import { pathFrom } from "../../../util/paths.js";
import type { Matcher } from "../../files/glob.js";
import { stringsOf } from "../../files/json.js";
import { isOverridden } from "./config-globs.js";
import { type ConfigReader, type FoundConfig, matchIgnoreLines, within } from "./config-reader.js";
import { isRecord, recordOf, recordsOf, UnreadCall, valueAt } from "./partial-values.js";
import type { Linting, RuleSet } from "./types.js";

/** Rules, and the files that they are for, by their path from the folder of the config. */
export interface ScopedRules extends RuleSet {
  scopes: readonly Matcher[];
}

const ESLINTRC = [".js", ".cjs", ".yaml", ".yml", ".json", ""].map((extension) => `.eslintrc${extension}`);
const OXLINTRC = [".oxlintrc.json", ".oxlintrc.jsonc", "oxlint.config.ts", "oxlint.config.mts"];

export const rulesFor = (all: readonly ScopedRules[], relativePath: string): RuleSet[] =>
  all.filter(({ scopes }) => scopes.every((matches) => matches(relativePath)));

/** `airbnb` is `eslint-config-airbnb`, `@acme` is `@acme/eslint-config`, and `@acme/web` is `@acme/eslint-config-web`. */
function packageFor(name: string, prefix: string): string {
  const [, scope = "", rest = ""] = /^(@[^/]+)?\/?(.*)$/s.exec(name) ?? [];
  const full = rest.startsWith(prefix) ? rest : [prefix, rest].filter(Boolean).join("-");
  return scope ? `${scope}/${full}` : full;
}

function baseNamed(name: string, from: string, reader: ConfigReader): { file: string; value: unknown } | undefined {
  if (name.startsWith("eslint:")) return undefined;
  if (isAbsolute(name)) return { file: name, value: reader.valueOf(name) };
  const [, plugin, config = ""] = /^plugin:(.+)\/([^/]+)$/.exec(name) ?? [];
  if (plugin === undefined) return reader.follow(name.startsWith(".") ? name : packageFor(name, "eslint-config"), from);
  const found = reader.follow(packageFor(plugin, "eslint-plugin"), from);
  return found && { file: found.file, value: valueAt(found.value, "configs", config) };
}

/** What a config extends, its own rules, and its overrides, in the order in which they apply. */
export function flattenEslintrc(
  config: unknown,
  file: string,
  reader: ConfigReader,
  outer: readonly unknown[] = [],
): ScopedRules[] {
  if (outer.includes(config)) return [];
  const inner = (value: unknown, from = file) => flattenEslintrc(value, from, reader, [...outer, config]);
  // A function that cannot be followed is taken to merge the configs that it is given.
  if (config instanceof UnreadCall) return config.args.flatMap((each) => inner(each));
  if (!isRecord(config)) return [];
  const bases = [config.extends].flat().flatMap((base) => {
    const found = typeof base === "string" ? baseNamed(base, file, reader) : { file, value: base };
    return found ? inner(found.value, found.file) : [];
  });
  const overrides = recordsOf(config.overrides).flatMap((override) => {
    const scope = (path: string) => isOverridden(path, override.files, override.excludedFiles ?? override.excludeFiles);
    return inner(override).map((each) => ({ ...each, scopes: [scope, ...each.scopes] }));
  });
  return [...bases, { file, rules: recordOf(config.rules), scopes: [] }, ...overrides];
}

export function eslintrcLookup(
  name: "eslintrc" | "oxlint",
  reader: ConfigReader,
): (path: string) => Linting | undefined {
  const configsOf = reader.finder(name === "oxlint" ? OXLINTRC : [...ESLINTRC, "package.json#eslintConfig"]);
  const oxlintUsersOf = reader.finder(["package.json#devDependencies#oxlint"]);
  const ignoreFileOf = reader.ignoreFinder(".eslintignore");
  const flattened = memoize(({ value, file }: FoundConfig) => flattenEslintrc(value, file, reader));
  const ignoredBy = memoize(({ value, folder }: FoundConfig) =>
    within(folder, matchIgnoreLines(stringsOf(valueAt(value, "ignorePatterns")))),
  );
  return (path) => {
    const folder = dirname(path);
    const all = configsOf(folder);
    const last = name === "oxlint" ? 0 : all.findIndex(({ value }) => valueAt(value, "root") === true);
    const cascade = (last < 0 ? all : all.slice(0, last + 1)).toReversed();
    // oxlint needs no config.
    const home = cascade[0] ?? (name === "oxlint" ? oxlintUsersOf(folder)[0] : undefined);
    if (!home) return undefined;
    const isIgnored = ignoreFileOf(folder)?.ignores(path) || cascade.some((config) => ignoredBy(config)(path));
    const ruleSets = isIgnored ? [] : cascade.flatMap((each) => rulesFor(flattened(each), pathFrom(each.folder, path)));
    return { name, folder: home.folder, ruleSets };
  };
}
