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

/** These run TypeScript without a build, and drop unused imports as the compiler does. */
export const TYPESCRIPT_RUNNERS = [
  ...["tsx", "ts-node", "ts-node-dev", "esno", "jiti", "vite-node", "@swc-node/register", "esbuild-register"],
  ...["bun", "@types/bun", "bun-types", "deno"],
];

/** These load a package's `main` for tests or for the server, even where the bundle gets its `module`. */
export const MAIN_FIELD_USERS = ["jest", "vitest", "react-scripts", "next"];

/** The versions of each tool that do not read `exports` unless they are told to. */
export const BEFORE_EXPORTS: Readonly<Record<string, string>> = {
  jest: "<28",
  webpack: "<5",
  "@vue/cli-service": "<5",
  "react-native": "<0.79",
  metro: "<0.82",
  expo: "<53",
  // Its last version still tests with jest 27.
  "react-scripts": "*",
  browserify: "*",
  parcel: "*",
};

/** The commands of a package's scripts, one by one. */
export const commandsOf = ({ manifest }: Package): string[] =>
  Object.values(manifest.scripts ?? {}).flatMap((script) => String(script).split(/[&|;]+/));

const CONFIG_FILE = /^([\w-]+)\.config\.|^\.(\w+)rc\b|^(vercel|netlify|serverless|wrangler)\.(?:jsonc?|toml|ya?ml)$/;

export function openTooling(tree: FileTree): Tooling {
  return memoize((owner) => {
    const { dir, manifest } = owner;
    const keysOf = (field: unknown) => (isObject(field) ? Object.keys(field) : []);
    const commands = commandsOf(owner);
    return new Set([
      ...DEPENDENCY_FIELDS.flatMap((field) => keysOf(manifest[field])),
      ...["babel", "jest"].filter((key) => key in manifest),
      ...tree.namesIn(dir).flatMap((name) => CONFIG_FILE.exec(name)?.slice(1).find(Boolean) ?? []),
      ...commands.flatMap((command) => /^\s*(?:npx\s+|cross-env\s+|\w+=\S*\s+)*([\w-]+)/.exec(command)?.[1] ?? []),
    ]);
  });
}
