// These frameworks declare their aliases in a tsconfig that they generate, which a fresh checkout lacks.
import { join } from "node:path";
import type { FileTree } from "../files/tree.js";
import type { Package } from "../types.js";
import { type Alias, folderAliases } from "./aliases.js";
import type { Tooling } from "./tooling.js";

export function frameworkAliases(tree: FileTree, tooling: Tooling, owner: Package | undefined): Alias[] {
  if (!owner || owner.installed) return [];
  const tools = tooling(owner);
  const under = (folder: string, ...keys: string[]) =>
    keys.flatMap((key) => folderAliases(key, join(owner.dir, folder)));
  /** A config is code, which is not run: once it has a say, the defaults are only guesses. */
  const configures = (name: string, setting: RegExp) =>
    ["js", "mjs", "ts"].some((extension) =>
      setting.test(tree.read(join(owner.dir, `${name}.config.${extension}`)) ?? ""),
    );

  if (tools.has("@sveltejs/kit")) return configures("svelte", /\bfiles\s*[:,]|\$lib\b/) ? [] : under("src/lib", "$lib");
  if (!tools.has("nuxt") || configures("nuxt", /\b(?:srcDir|rootDir)\b|["'][~@]+["']\s*:/)) return [];
  const hasAppFolder = ["app.vue", "pages", "components", "layouts", "composables"].some((name) =>
    tree.namesIn(join(owner.dir, "app")).includes(name),
  );
  return [...under(".", "~~", "@@"), ...under(hasAppFolder ? "app" : ".", "~", "@"), ...under("shared", "#shared")];
}

/** The folder that Docusaurus calls `@site`, with or without a tsconfig: the one with its config. */
export const docusaurusSiteOf = (tree: FileTree, owner: Package | undefined): string | undefined =>
  owner && !owner.installed && tree.namesIn(owner.dir).some((name) => name.startsWith("docusaurus.config."))
    ? owner.dir
    : undefined;
