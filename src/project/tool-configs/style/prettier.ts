// Prettier, and oxfmt, which has the same options.
import { dirname } from "node:path";
import { memoize } from "../../../util/memoize.js";
import { pathFrom } from "../../../util/paths.js";
import { type JsonObject, stringsOf } from "../../files/json.js";
import { isOverridden } from "./config-globs.js";
import { type ConfigReader, type FoundConfig, matchIgnoreLines, within } from "./config-reader.js";
import { INCOMPLETE, isRecord, recordOf, recordsOf } from "./partial-values.js";
import type { Formatting, LayoutSettings } from "./types.js";

const SCRIPTS = ["js", "ts", "mjs", "mts", "cjs", "cts"];

const CONFIG_NAMES = {
  prettier: [
    ...["package.json#prettier", "package.yaml#prettier", ".prettierrc"],
    ...["json", "yaml", "yml", "json5"].map((extension) => `.prettierrc.${extension}`),
    ...SCRIPTS.flatMap((extension) => [`.prettierrc.${extension}`, `prettier.config.${extension}`]),
    ".prettierrc.toml",
  ],
  oxfmt: [".oxfmtrc.json", ".oxfmtrc.jsonc", "oxfmt.config.ts", "oxfmt.config.mts"],
};

const DEFAULTS = { quote: '"', semicolon: true, spaced: true, useTabs: false, tabWidth: 2 } as const;
const DEFAULT_WIDTHS = { prettier: 80, oxfmt: 100 };

export const asBoolean = (value: unknown): boolean | undefined => (typeof value === "boolean" ? value : undefined);
export const asColumns = (value: unknown): number | undefined =>
  typeof value === "number" && value > 0 ? value : undefined;

/** An option whose value is not known gives `undefined`, so that it overrides the default too. */
export function layoutOfPrettier(options: JsonObject): LayoutSettings {
  const { singleQuote, semi, bracketSpacing, trailingComma, useTabs, tabWidth, printWidth } = options;
  const quote = singleQuote ? "'" : '"';
  return {
    ...("singleQuote" in options && { quote: typeof singleQuote === "boolean" ? quote : undefined }),
    ...("semi" in options && { semicolon: asBoolean(semi) }),
    ...("bracketSpacing" in options && { spaced: asBoolean(bracketSpacing) }),
    ...(typeof trailingComma === "string" && { trailingComma: trailingComma !== "none" }),
    ...("useTabs" in options && { useTabs: asBoolean(useTabs) }),
    ...("tabWidth" in options && { tabWidth: asColumns(tabWidth) }),
    ...("printWidth" in options && { width: asColumns(printWidth) }),
  };
}

export function prettierLookup(
  name: "prettier" | "oxfmt",
  reader: ConfigReader,
  editorConfigOf: (path: string) => LayoutSettings,
): (path: string) => Formatting | undefined {
  const configsOf = reader.finder(CONFIG_NAMES[name]);
  const usersOf = reader.finder([`package.json#devDependencies#${name}`]);
  const ignoreFileOf = reader.ignoreFinder(".prettierignore");
  // A string names a shared config.
  const optionsOf = memoize(({ value, file }: FoundConfig) =>
    typeof value === "string" ? reader.follow(value, file)?.value : value,
  );
  const ignoredBy = memoize((config: FoundConfig) =>
    within(config.folder, matchIgnoreLines(stringsOf(recordOf(optionsOf(config)).ignorePatterns))),
  );

  function layoutOf(path: string, config: FoundConfig | undefined): LayoutSettings {
    const options = config && optionsOf(config);
    // Without a config, the options may be flags in a script, so the defaults cannot be counted on.
    if (!config || !isRecord(options)) return editorConfigOf(path);
    const defaults = { ...DEFAULTS, trailingComma: true, width: DEFAULT_WIDTHS[name] };
    const overrides = recordsOf(options.overrides).filter(({ files, excludeFiles }) =>
      isOverridden(pathFrom(config.folder, path), files, excludeFiles),
    );
    const given = [options, ...overrides.map((override) => recordOf(override.options))].map(layoutOfPrettier);
    return Object.assign(INCOMPLETE in options ? {} : defaults, editorConfigOf(path), ...given);
  }

  return (path) => {
    const folder = dirname(path);
    const [config] = configsOf(folder);
    const home = config?.folder ?? usersOf(folder)[0]?.folder;
    if (home === undefined) return undefined;
    const ignoreFile = ignoreFileOf(folder);
    const isIgnored = ignoreFile?.ignores(path) || (name === "oxfmt" && config && ignoredBy(config)(path));
    return {
      name,
      // Only the `.prettierignore` of the working folder counts.
      folder: ignoreFile?.folder ?? home,
      configFolder: config?.folder ?? "",
      layout: isIgnored ? undefined : layoutOf(path, config),
    };
  };
}
