// Biome's formatter and linter, in the config of version 1 or 2.
import { dirname } from "node:path";
import { pathFrom } from "../../../util/paths.js";
import { type JsonObject, stringsOf } from "../../files/json.js";
import { isListed } from "./config-globs.js";
import type { ConfigReader, FoundConfig } from "./config-reader.js";
import { isRecord, recordOf, recordsOf, valueAt } from "./partial-values.js";
import { asBoolean, asColumns } from "./prettier.js";
import type { Formatting, LayoutSettings, Linting, RuleSet } from "./types.js";

/** A config, one that it extends, or an override. */
interface Section {
  file: string;
  value: unknown;
}

const DEFAULTS: LayoutSettings = {
  quote: '"',
  semicolon: true,
  spaced: true,
  trailingComma: true,
  useTabs: true,
  tabWidth: 2,
  width: 80,
};

const isNested = ({ value }: FoundConfig): boolean =>
  valueAt(value, "root") === false || stringsOf(valueAt(value, "extends")).includes("//");

/** Version 2 has `includes`. Version 1 has `include` and `ignore`, whose globs match at any depth. */
function covers(scope: unknown, path: string): boolean {
  const { includes, include, ignore } = recordOf(scope);
  const anywhere = (globs: unknown) => stringsOf(globs).map((glob) => `**/${glob.replace(/^\.\//, "")}`);
  // A list of exceptions only adds to that of the config which is extended.
  if (includes)
    return isListed(path, stringsOf(includes)[0]?.startsWith("!") ? ["**", ...stringsOf(includes)] : includes);
  return (!include || isListed(path, anywhere(include))) && !isListed(path, anywhere(ignore));
}

const lastOf = (sections: readonly Section[], ...keys: string[]): unknown =>
  sections.map(({ value }) => valueAt(value, ...keys)).findLast((value) => value !== undefined);

/** What is set for JavaScript beats what is set for all languages. */
const optionOf = (sections: readonly Section[], tool: string, key: string): unknown =>
  lastOf(sections, "javascript", tool, key) ?? lastOf(sections, tool, key);

function layoutOf(sections: readonly Section[], base: LayoutSettings): LayoutSettings {
  const option = (key: string) => optionOf(sections, "formatter", key);
  const choice = <Value>(key: string, values: Record<string, Value>) => values[String(option(key))];
  const commas = { all: true, es5: true, none: false };
  return {
    quote: choice("quoteStyle", { single: "'", double: '"' } as const) ?? base.quote,
    semicolon: choice("semicolons", { always: true, asNeeded: false }) ?? base.semicolon,
    spaced: asBoolean(option("bracketSpacing")) ?? base.spaced,
    trailingComma: choice("trailingCommas", commas) ?? choice("trailingComma", commas) ?? base.trailingComma,
    useTabs: choice("indentStyle", { tab: true, space: false }) ?? base.useTabs,
    tabWidth: asColumns(option("indentWidth")) ?? base.tabWidth,
    width: asColumns(option("lineWidth")) ?? base.width,
  };
}

/** Biome's rules in ESLint's form: a level, and then the options. */
function ruleSetsOf(sections: readonly Section[], file: string): RuleSet[] {
  const setting = (...keys: string[]) => lastOf(sections, "linter", "rules", ...keys);
  const isRecommended =
    (setting("style", "recommended") ?? setting("recommended")) !== false &&
    setting("preset") !== "none" &&
    setting("style") !== "off";
  const presets = isRecommended ? { useImportType: "warn", useExportType: "warn" } : {};
  const sets = sections.map(({ file, value }) => {
    const groups = ["nursery", "style"].map((group) => recordOf(valueAt(value, "linter", "rules", group)));
    const rules = groups
      .flatMap((group) => Object.entries(group))
      .map(([name, rule]) => [name, isRecord(rule) ? [rule.level, rule.options] : rule]);
    return { file, rules: Object.fromEntries(rules) as JsonObject };
  });
  return [{ file, rules: presets }, ...sets];
}

export function biomeLookup(
  reader: ConfigReader,
  editorConfigOf: (path: string) => LayoutSettings,
): (path: string) => { formatting?: Formatting; linting?: Linting } {
  const configsOf = reader.finder(["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"]);
  return (path) => {
    const configs = configsOf(dirname(path));
    const [config] = configs;
    if (!config) return {};
    const top = configs.find((each) => !isNested(each)) ?? config;
    const basesOf = ({ file, value }: FoundConfig): Section[] =>
      stringsOf(valueAt(value, "extends")).flatMap((name) => {
        if (name === "//") return top.file === file ? [] : [...basesOf(top), top];
        return reader.follow(name, file) ?? { file, value: undefined };
      });
    const whole = [...basesOf(config), config];
    const relativeIn = ({ file }: Section) => pathFrom(file === top.file ? top.folder : config.folder, path);
    const overrides = whole.flatMap((section) =>
      recordsOf(valueAt(section.value, "overrides"))
        .filter((override) => covers(override, relativeIn(section)))
        .map((value) => ({ file: section.file, value })),
    );
    const sections = [...whole, ...overrides];
    const isEnabled = (tool: string) => optionOf(sections, tool, "enabled") !== false;
    const isCovered = (tool: string) =>
      whole.every((section) =>
        ["files", tool].every((key) => covers(valueAt(section.value, key), relativeIn(section))),
      );

    const defaults = whole.every(({ value }) => isRecord(value)) ? DEFAULTS : {};
    const base = {
      ...defaults,
      ...(lastOf(sections, "formatter", "useEditorconfig") === true && editorConfigOf(path)),
    };
    const { folder } = top;
    const isFormatted = isEnabled("formatter") && isCovered("formatter");
    const isLinted = isEnabled("linter") && isCovered("linter");
    return {
      formatting: isFormatted
        ? { name: "biome", folder, configFolder: config.folder, layout: layoutOf(sections, base) }
        : undefined,
      linting: isLinted ? { name: "biome-lint", folder, ruleSets: ruleSetsOf(sections, config.file) } : undefined,
    };
  };
}
