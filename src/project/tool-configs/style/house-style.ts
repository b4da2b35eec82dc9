// Puts together what all the configs above a file ask of its imports.
import { memoize } from "../../../util/memoize.js";
import type { FileTree } from "../../files/tree.js";
import { biomeLookup } from "./biome.js";
import { ConfigReader } from "./config-reader.js";
import { editorConfigLookup } from "./editorconfig.js";
import { flatConfigLookup } from "./eslint-flat.js";
import { eslintrcLookup } from "./eslintrc.js";
import { activeRulesOf, lintedLayout, prettierRuleLayout, typeExportStyle, typeImportStyle } from "./lint-rules.js";
import { prettierLookup } from "./prettier.js";
import { forbids } from "./restrictions.js";
import type { Formatting, HouseStyle, Linting, StyleLookup } from "./types.js";

export function styleLookup(tree: FileTree, resolve: ConfigReader["resolve"]): StyleLookup {
  const reader = new ConfigReader(tree, resolve);
  const editorConfigOf = editorConfigLookup(tree);
  const biomeOf = biomeLookup(reader, editorConfigOf);
  const oxfmtOf = prettierLookup("oxfmt", reader, editorConfigOf);
  const prettierOf = prettierLookup("prettier", reader, editorConfigOf);
  const flatConfigOf = flatConfigLookup(reader);
  const eslintrcOf = eslintrcLookup("eslintrc", reader);
  const oxlintOf = eslintrcLookup("oxlint", reader);

  function toolsOf(path: string): { formatting: Formatting | undefined; linters: Linting[] } {
    const biome = biomeOf(path);
    // The nearest config wins. Beside another formatter's, Prettier's is usually for the languages that the other lacks.
    const [formatting] = [biome.formatting, oxfmtOf(path), prettierOf(path)]
      .filter((each) => each !== undefined)
      .sort((a, b) => b.configFolder.length - a.configFolder.length);
    const [flat, older] = [flatConfigOf(path), eslintrcOf(path)];
    const eslint = flat && older && older.folder.length > flat.folder.length ? older : (flat ?? older);
    return { formatting, linters: [oxlintOf(path), biome.linting, eslint].filter((each) => each !== undefined) };
  }

  function houseStyleOf(path: string): HouseStyle {
    const { formatting, linters } = toolsOf(path);
    const rules = linters.flatMap(activeRulesOf);
    return {
      formatter: formatting?.layout && formatting.name,
      layout: formatting?.layout
        ? { ...formatting.layout, ...prettierRuleLayout(rules) }
        : { ...editorConfigOf(path), ...lintedLayout(rules) },
      typeImports: typeImportStyle(rules),
      typeExports: typeExportStyle(rules),
      hasLintRules: rules.length > 0,
      restrictionOn(use) {
        const rule = rules.find((each) => forbids(each, path, use));
        return (
          rule && { rule: rule.id, path: rule.file, start: Math.max(tree.read(rule.file)?.indexOf(rule.id) ?? 0, 0) }
        );
      },
    };
  }

  return {
    houseStyleOf: memoize(houseStyleOf),
    styleToolsOf(path) {
      const { formatting, linters } = toolsOf(path);
      return [...linters, ...(formatting?.layout ? [formatting] : [])].map(({ name, folder }) => ({ name, folder }));
    },
  };
}
