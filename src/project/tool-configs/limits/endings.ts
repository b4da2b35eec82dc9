import { isTypeScript } from "../../../source/kinds.js";
import { escapeRegExp } from "../../../util/escape-regexp.js";
import { splitSpecifier } from "../../packages/dependencies.js";
import type { Importer } from "../../types.js";
import { COMPILERS, TYPESCRIPT_RUNNERS } from "../tooling.js";
import { METRO, type ToolsAround, WEBPACK, WEBPACK_FRAMEWORKS } from "./tools.js";

/** These redirect or compile their own modules by the spelling, as in `next/font/google`. */
const FRAMEWORKS = ["next", "nuxt", "gatsby", "expo", "react-native"];

/** A key of Jest's `moduleNameMapper` that takes `.js` off, as in `"^(\\.{1,2}/.*)\\.js$": "$1"`. */
const EXTENSION_MAPPER = /["']([^"'\n]*\\\.[^"'\n]*(?:js|\]s)[^"'\n]*)["']\s*:\s*\[?\s*["'][^"'\n]*\$1/g;

function matches(key: string, specifier: string): boolean {
  try {
    return new RegExp(key.replaceAll("\\\\", "\\")).test(specifier);
  } catch {
    return false;
  }
}

function jestMapsToSource(tools: ToolsAround, specifier: string, path: string): boolean {
  const keys = tools.configs(path, /jest/).flatMap((text) => [...text.matchAll(EXTENSION_MAPPER)]);
  return keys.some(([, key = ""]) => matches(key, specifier)) || tools.sets(path, /\bresolver["']?\s*:/, /jest/);
}

export function againstOutputName(
  tools: ToolsAround,
  specifier: string,
  { path, loader }: Importer,
): string | undefined {
  if (tools.among(["jest"], path) && !jestMapsToSource(tools, specifier, path)) return "jest";
  const bundler = tools.among([...WEBPACK, ...WEBPACK_FRAMEWORKS], path);
  if (bundler && !tools.sets(path, /extensionAlias/)) return bundler;
  return tools.among(loader === "require" ? [...METRO, "ts-node", "ts-node-dev"] : METRO, path);
}

export function againstCompleting({ context }: ToolsAround, specifier: string, { path }: Importer): string | undefined {
  const { name } = splitSpecifier(specifier);
  return context.environmentOf(path).hasBundler && FRAMEWORKS.includes(name) ? name : undefined;
}

export function againstGuessing(tools: ToolsAround, extension: string, { path }: Importer): string | undefined {
  const { hasBundler, settings } = tools.context.environmentOf(path);
  const isCompiled = hasBundler || isTypeScript(path) || tools.among([...COMPILERS, ...TYPESCRIPT_RUNNERS], path);
  if (!isCompiled || settings.stripsTypes === "yes") return "Node";
  // By itself, webpack tries only `.js`, `.json` and `.wasm`.
  const isTried =
    tools.among(WEBPACK_FRAMEWORKS, path) || tools.sets(path, new RegExp(`["']${escapeRegExp(extension)}["']`));
  return isTried ? undefined : tools.among(WEBPACK, path);
}
