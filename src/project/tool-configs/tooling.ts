import { memoize } from "../../util/memoize.js";
import { isObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import { DEPENDENCY_FIELDS } from "../packages/packages.js";
import type { Package } from "../types.js";

/** The tools that a package uses, by its dependencies, its config files and the commands of its scripts. */
export type Tooling = (owner: Package) => ReadonlySet<string>;

/** Each of these loads modules itself, in place of Node. */
export const BUNDLERS = [
  ...["webpack", "rollup", "rolldown", "vite", "esbuild", "parcel", "browserify", "snowpack", "metro", "rspack"],
  ...["@rspack/core", "@rsbuild/core", "tsup", "tsdown", "unbuild", "microbundle", "tsdx", "@vercel/ncc", "wrangler"],
  ...["next", "nuxt", "gatsby", "astro", "expo", "react-native", "react-scripts", "@sveltejs/kit", "@remix-run/dev"],
  ...["@react-router/dev", "@angular/core", "@vue/cli-service", "@docusaurus/core", "ember-cli", "@stencil/core"],
];

/** These compile modules one by one, to CommonJS or as if to it. */
export const COMPILERS = [
  ...["babel", "@babel/core", "@babel/cli", "@babel/register", "@babel/node", "@babel/preset-env", "babel-core"],
  ...["jest", "babel-jest", "ts-jest", "@swc/jest", "vitest", "@swc/cli"],
];

const CONFIG_FILE = /^([\w-]+)\.config\.|^\.(\w+)rc\b|^(vercel|netlify|serverless|wrangler)\.(?:jsonc?|toml|ya?ml)$/;

export function openTooling(tree: FileTree): Tooling {
  return memoize(({ dir, manifest }) => {
    const keysOf = (field: unknown) => (isObject(field) ? Object.keys(field) : []);
    const commands = Object.values(manifest.scripts ?? {}).flatMap((script) => String(script).split(/[&|;]+/));
    return new Set([
      ...DEPENDENCY_FIELDS.flatMap((field) => keysOf(manifest[field])),
      ...["babel", "jest"].filter((key) => key in manifest),
      ...tree.namesIn(dir).flatMap((name) => CONFIG_FILE.exec(name)?.slice(1).find(Boolean) ?? []),
      ...commands.flatMap((command) => /^\s*(?:npx\s+|cross-env\s+|\w+=\S*\s+)*([\w-]+)/.exec(command)?.[1] ?? []),
    ]);
  });
}
