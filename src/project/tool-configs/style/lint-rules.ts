// The lint rules that have a say in how an import is written.
import { memoize } from "../../../util/memoize.js";
import type { JsonObject } from "../../files/json.js";
import { recordOf, valueAt } from "./partial-values.js";
import { asColumns, layoutOfPrettier } from "./prettier.js";
import type { LayoutSettings, Linting, TypeStyle } from "./types.js";

/** A rule that is switched on. */
export interface ActiveRule {
  /** As the config spells it, and without the name of its plug-in, which a flat config is free to choose. */
  id: string;
  name: string;
  options: readonly unknown[];
  /** The config that sets it, and the folder that the linter runs in. */
  file: string;
  folder: string;
}

const IMPORT_RULE =
  /(?:^|\/)(?:consistent-type-(?:imports|exports|specifier-style)|no-import-type-side-effects|no-duplicate-imports|no-duplicates|no-restricted-(?:imports|paths)|useImportType|useExportType|noRestrictedImports|prettier)$/;

/** The plug-ins for JSON, YAML and templates have rules of these names too. */
const LAYOUT_RULE =
  /^(?:(?:@stylistic(?:\/[jt]s)?|style|@typescript-eslint)\/)?(?:quotes|semi|comma-dangle|object-curly-spacing|indent|max-len)$/;

const ON: readonly unknown[] = [1, 2, "warn", "error", "deny", "info", "on"];

const relevantIdsOf = memoize((rules: JsonObject) =>
  Object.keys(rules).filter((id) => IMPORT_RULE.test(id) || LAYOUT_RULE.test(id)),
);

export function activeRulesOf({ ruleSets, folder }: Linting): ActiveRule[] {
  const found = new Map<string, ActiveRule & { level: unknown }>();
  for (const { rules, file } of ruleSets) {
    for (const id of relevantIdsOf(rules)) {
      const [level, ...options] = [rules[id]].flat();
      // A level alone keeps the options that the rule had.
      const earlier = options.length === 0 ? found.get(id) : undefined;
      found.set(id, { id, name: id.slice(id.lastIndexOf("/") + 1), options, file, folder, ...earlier, level });
    }
  }
  return [...found.values()].filter(({ level }) => ON.includes(level));
}

const optionsOf = (rules: readonly ActiveRule[], name: string) => rules.findLast((rule) => rule.name === name)?.options;

function biomeTypeStyle(options: readonly unknown[]): TypeStyle {
  const style = valueAt(options, "0", "style");
  if (style === "inlineType") return { isMarked: true, keywordOn: "name", isEnforced: true };
  const separate = style === "separatedType" && ({ keywordOn: "statement", isEnforced: true } as const);
  return { isMarked: true, hoistsKeyword: true, ...separate };
}

export function typeImportStyle(rules: readonly ActiveRule[]): TypeStyle {
  const biome = optionsOf(rules, "useImportType");
  const style = biome ? biomeTypeStyle(biome) : {};
  const consistent = optionsOf(rules, "consistent-type-imports");
  if (consistent) {
    const { prefer, fixStyle } = recordOf(consistent[0]);
    if (prefer === "no-type-imports") return { isMarked: false };
    style.isMarked = true;
    style.keywordOn ??= fixStyle === "inline-type-imports" ? "name" : "statement";
  }
  // To these two, `import type` beside an `import` of the same module is a duplicate.
  const duplicates = optionsOf(rules, "no-duplicate-imports");
  const wantsOneStatement =
    (duplicates && valueAt(duplicates, "0", "allowSeparateTypeImports") !== true) ||
    valueAt(optionsOf(rules, "no-duplicates"), "0", "prefer-inline") === true;
  if (wantsOneStatement && !style.isEnforced) style.keywordOn = "name";
  const place = optionsOf(rules, "consistent-type-specifier-style");
  if (place) {
    style.keywordOn = String(place[0]).startsWith("prefer-top-level") ? "statement" : "name";
    style.isEnforced = true;
  }
  if (optionsOf(rules, "no-import-type-side-effects")) style.hoistsKeyword = true;
  return style;
}

export function typeExportStyle(rules: readonly ActiveRule[]): TypeStyle {
  const biome = optionsOf(rules, "useExportType");
  const consistent = optionsOf(rules, "consistent-type-exports");
  if (!consistent) return biome ? biomeTypeStyle(biome) : {};
  const isInline = valueAt(consistent, "0", "fixMixedExportsWithInlineTypeSpecifier") === true;
  return { isMarked: true, keywordOn: isInline ? "name" : "statement", hoistsKeyword: true };
}

/** The options that `eslint-plugin-prettier` hands to Prettier, on top of its config. */
export const prettierRuleLayout = (rules: readonly ActiveRule[]): LayoutSettings =>
  layoutOfPrettier(recordOf(optionsOf(rules, "prettier")?.[0]));

/** What ESLint's own rules for layout ask for, with their defaults. */
export function lintedLayout(rules: readonly ActiveRule[]): LayoutSettings {
  const [quotes, semi, commas, spacing, indent, length] = [
    ...["quotes", "semi", "comma-dangle", "object-curly-spacing", "indent", "max-len"],
  ].map((name) => optionsOf(rules, name));
  const comma = valueAt(commas, "0", "imports") ?? commas?.[0];
  return {
    ...(quotes && quotes[0] !== "backtick" && { quote: quotes[0] === "single" ? "'" : '"' }),
    ...(semi && { semicolon: semi[0] !== "never" }),
    ...(commas && comma !== "only-multiline" && comma !== "ignore" && { trailingComma: /^always/.test(String(comma)) }),
    ...(spacing && { spaced: spacing[0] === "always" }),
    ...(indent && { useTabs: indent[0] === "tab", tabWidth: asColumns(indent[0]) ?? 4 }),
    ...(length && { width: asColumns(length[0]) ?? asColumns(valueAt(length, "0", "code")) ?? 80 }),
  };
}
