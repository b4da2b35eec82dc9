// ESLint's flat config: a list of objects, each for the files that it names.
import { dirname } from "node:path";
import { memoize } from "../../../util/memoize.js";
import { pathFrom } from "../../../util/paths.js";
import type { Matcher } from "../../files/glob.js";
import { type JsonObject, stringsOf } from "../../files/json.js";
import { isListed, matchesGlob } from "./config-globs.js";
import type { ConfigReader, FoundConfig } from "./config-reader.js";
import { flattenEslintrc, rulesFor, type ScopedRules } from "./eslintrc.js";
import { isRecord, recordOf, UnreadCall } from "./partial-values.js";
import type { Linting } from "./types.js";

const CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `eslint.config.${extension}`);

/** The methods that pass on the configs before the dot, as in `antfu().append(…)`. */
const CHAINED = ["append", "prepend", "concat", "override", "overrideRules", "renamePlugins", "remove", "then"];

function scopeOf(config: JsonObject): Matcher {
  const { basePath, files, ignores } = config;
  const base = typeof basePath === "string" ? `${basePath.replace(/^\.\/|\/$/g, "")}/` : "";
  return (whole) => {
    const path = whole.slice(base.length);
    // A list within `files` needs all of its globs to match.
    const matches = (globs: unknown) =>
      [globs].flat().every((glob) => typeof glob === "string" && matchesGlob(glob, path));
    const isNamed = !("files" in config) || (Array.isArray(files) && files.some(matches));
    return whole.startsWith(base) && isNamed && !isListed(path, ignores);
  };
}

function flatten({ value, file }: FoundConfig, reader: ConfigReader): { rules: ScopedRules[]; ignores: string[] } {
  const ignores: string[] = [];

  /** A function that cannot be followed, such as `tseslint.config(…)`, is taken to join the configs that it is given. */
  function rulesOfCall({ name, args, receiver }: UnreadCall, outer: readonly unknown[]): ScopedRules[] {
    if (name === "globalIgnores") ignores.push(...stringsOf(args[0]));
    // These two are the methods of `FlatCompat`, which take the older form.
    if (name === "extends") return flattenEslintrc({ extends: args }, file, reader);
    const [only] = args;
    const isOlder = isRecord(only) && ("overrides" in only || stringsOf(only.extends).length > 0) && !("files" in only);
    if (name === "config" && args.length === 1 && isOlder) return flattenEslintrc(only, file, reader);
    return rulesOf(CHAINED.includes(name) ? [receiver(), args] : args, outer);
  }

  function rulesOf(config: unknown, outer: readonly unknown[]): ScopedRules[] {
    if (outer.includes(config)) return [];
    const chain = [...outer, config];
    if (Array.isArray(config)) return config.flatMap((item) => rulesOf(item, chain));
    if (config instanceof UnreadCall) return rulesOfCall(config, chain);
    if (!isRecord(config)) return [];
    if (Object.keys(config).every((key) => key === "ignores" || key === "name")) {
      ignores.push(...stringsOf(config.ignores));
      return [];
    }
    const scope = scopeOf(config);
    const all = [...rulesOf(config.extends, chain), { file, rules: recordOf(config.rules), scopes: [] }];
    return all.map((each) => ({ ...each, scopes: [scope, ...each.scopes] }));
  }

  return { rules: rulesOf(value, []), ignores };
}

export function flatConfigLookup(reader: ConfigReader): (path: string) => Linting | undefined {
  const configsOf = reader.finder(CONFIG_NAMES);
  const flattened = memoize((config: FoundConfig) => flatten(config, reader));
  return (path) => {
    const [config] = configsOf(dirname(path));
    if (!config) return undefined;
    const { rules, ignores } = flattened(config);
    const relative = pathFrom(config.folder, path);
    return {
      name: "eslint",
      folder: config.folder,
      ruleSets: isListed(relative, ignores) ? [] : rulesFor(rules, relative),
    };
  };
}
