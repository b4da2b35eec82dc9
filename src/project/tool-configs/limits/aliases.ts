// The `paths` of a tsconfig are written for the type checker. Whatever runs the file has to learn of them in its own way.
import { isTypeScript } from "../../../source/kinds.js";
import { escapeRegExp } from "../../../util/escape-regexp.js";
import { emitsJavaScript } from "../../tsconfig/tsconfig.js";
import type { Importer } from "../../types.js";
import type { ToolsAround } from "./tools.js";

/** These apply `paths` by themselves, or make the bundler do so. */
const READERS = [
  ...["next", "nuxt", "astro", "expo", "@sveltejs/kit", "@angular/core", "@rsbuild/core", "@nestjs/cli", "nx"],
  ...["esbuild", "tsup", "tsdown", "wrangler", "tsx", "bun", "@types/bun", "tsc-alias", "tsconfig-paths"],
];

/** These apply them only if a config says so. Each is listed with the names of the configs that may. */
const TEST_RUNNERS = { jest: /jest|babel/, vitest: /^vite/ };
const BUNDLERS = { vite: /^vite\./, webpack: /webpack|babel/, rollup: /rollup|babel/ };

const APPLIES_PATHS = /tsconfig-?paths|pathsToModuleNameMapper|next\/jest|@nx\/|typescript-paths/i;
const SETS_BASE = /\bmodule(?:s|Paths|Directories)\b/;

/** For the key `@/*`, matches `"@":`, `"@/"` and `"^@/(.*)$"`. In a pattern, a name may be escaped. */
function mentionOf(key: string): RegExp {
  const [name] = key.split(/[/*]/);
  return name ? new RegExp(String.raw`["'/^]\\*${escapeRegExp(name)}["'/(\\$]`) : SETS_BASE;
}

function firstUntold(
  tools: ToolsAround,
  configsByTool: Record<string, RegExp>,
  key: string,
  path: string,
): string | undefined {
  const isTold = (names: RegExp) => tools.sets(path, APPLIES_PATHS, names) || tools.sets(path, mentionOf(key), names);
  return Object.entries(configsByTool).find(([tool, names]) => tools.among([tool], path) && !isTold(names))?.[0];
}

export function againstAlias(tools: ToolsAround, key: string, { path }: Importer): string | undefined {
  const { packages, environmentOf } = tools.context;
  const { name, manifest } = packages.of(path) ?? {};
  // Those who import a package read its sources or its declarations under their own tsconfig.
  if (name && (manifest?.exports ?? manifest?.module ?? manifest?.types))
    return `the tools of those who import ${name}`;
  const runner = firstUntold(tools, TEST_RUNNERS, key, path);
  if (runner || tools.among(READERS, path)) return runner;

  const { tsconfig, hasBundler, settings } = environmentOf(path);
  const isRunByNode = !isTypeScript(path) || settings.stripsTypes === "yes" || (tsconfig && emitsJavaScript(tsconfig));
  return (
    firstUntold(tools, BUNDLERS, key, path) ??
    // Create React App reads `baseUrl` only.
    tools.among(key === "*" ? ["ts-node"] : ["ts-node", "react-scripts"], path) ??
    (isRunByNode && !hasBundler ? "Node" : undefined)
  );
}
