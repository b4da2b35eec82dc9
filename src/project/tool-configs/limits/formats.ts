import { isTypeScript } from "../../../source/kinds.js";
import { isShipped, splitSpecifier } from "../../packages/dependencies.js";
import { satisfies } from "../../packages/versions.js";
import { wordOf } from "../../tsconfig/tsconfig.js";
import type { Importer } from "../../types.js";
import { commandsOf, TYPESCRIPT_RUNNERS } from "../tooling.js";
import type { ToolsAround } from "./tools.js";

const REQUIRES_ESM = "^20.19 || >=22.12";

/** Unlike ts-node, these compile installed packages too. */
const COMPILING_RUNNERS = TYPESCRIPT_RUNNERS.filter((tool) => !tool.startsWith("ts-node"));

export function againstAttribute(tools: ToolsAround, { path }: Importer): string | undefined {
  if (!isTypeScript(path)) return undefined;
  const module = wordOf(tools.context.environmentOf(path).tsconfig?.options.module);
  return /^(?:node16|es20\d\d|es6)$/.test(module)
    ? `TypeScript with \`module\` "${module}"`
    : tools.outdated("typescript", "<5.3", path);
}

/** It runs ES modules natively, or its config names the package, to transform or to replace it. */
function jestLoadsEsm(tools: ToolsAround, name: string, path: string): boolean {
  const isNative = tools
    .packagesOf(path)
    .flatMap(commandsOf)
    .some((command) => command.includes("vm-modules"));
  return isNative || tools.configs(path, /jest/).some((text) => text.includes(name));
}

export function againstEsm(tools: ToolsAround, specifier: string, { path, loader }: Importer): string | undefined {
  const { packages, environmentOf } = tools.context;
  if (tools.among(["jest"], path) && !jestLoadsEsm(tools, splitSpecifier(specifier).name, path)) return "jest";
  if (loader === "import" || environmentOf(path).hasBundler || tools.among(COMPILING_RUNNERS, path)) return undefined;
  if (tools.enginesOf(path)) return tools.nodeOutside(REQUIRES_ESM, path);
  // Without `engines`, an application is taken to run on this Node, and a library on any.
  const home = packages.of(path);
  const mayBeOld = (home && isShipped(home, path)) || !satisfies(process.versions.node, REQUIRES_ESM);
  return mayBeOld ? "Node before 20.19 and 22.12" : undefined;
}
