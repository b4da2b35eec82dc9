// TypeScript's output follows `type` only under `module: node16` and its successors. Under `commonjs` it would go on
// writing `require` into files that Node now takes for ES modules, so that option changes with the package.
import type { Compilation, FileEdit, Module, Obstacle } from "../../../src/sdk/index.js";
import { allowsOnly, editJson, isObstacle, isWithin } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import type { PackageReason } from "./reasons.js";
import type { PackageScope } from "./scopes.js";

/** These hook into `require`, which Node does not use for an ES module. */
const REQUIRE_HOOKS = [
  "ts-node",
  "ts-node-dev",
  "@swc-node/register",
  "esbuild-register",
  "@babel/register",
  "@babel/node",
];

const followsType = ({ module }: Compilation): boolean => module.startsWith("node");

/** Why the compiler's settings cannot be changed for it. */
function problemWith(context: PackageContext, { owner }: PackageScope, compilation: Compilation): string | undefined {
  const { formats } = context.graph.project;
  const { tsconfig, module, options, isPartial } = compilation;
  const version = formats.versionOf("typescript", owner);
  if (context.options.mjs) return "--mjs leaves the settings as they are";
  if (!isWithin(owner.dir, tsconfig) || !context.canEditFile(tsconfig))
    return "this run may not edit it for this package";
  if (isPartial) return "it extends a file that is not installed";
  if (version !== undefined && allowsOnly(version, "<4.7")) return "TypeScript writes ES modules for Node since 4.7";
  if (options.includes("outFile") || !["commonjs", ""].includes(module)) return "it is not written for Node";
  // `nodenext` brings its own default for the target.
  if (!options.includes("target") && version !== undefined && allowsOnly(version, "<6")) return "it sets no `target`";
  if (formats.commandsOf(owner).some((each) => /\btsc\b.*\s(?:-m|--module)\s/.test(each)))
    return "a script overrides it";
  return undefined;
}

function editsOf(
  context: PackageContext,
  scope: PackageScope,
  compilation: Compilation,
): FileEdit[] | Obstacle<PackageReason> {
  const { tsconfig, options } = compilation;
  const problem = problemWith(context, scope, compilation);
  if (problem) {
    const details = { file: context.show(tsconfig), problem };
    return { reason: "compiler-settings", cause: { path: tsconfig, start: 0 }, details };
  }
  const keys = ["module", ...options.filter((name) => name === "moduleResolution")];
  return keys.map((key) => editJson(tsconfig, ["compilerOptions", key], "nodenext"));
}

/** What makes the compiler write ES modules for these files, or why nothing can. */
export function compilerEditsFor(
  context: PackageContext,
  scope: PackageScope,
  modules: readonly Module[],
): FileEdit[] | Obstacle<PackageReason> {
  const { formats } = context.graph.project;
  const compilations = new Map<string, Compilation>();
  for (const module of modules) {
    const compilation = formats.compilationOf(module.path);
    const isTypeScript = module.facts.language === "ts";
    const tool = isTypeScript && REQUIRE_HOOKS.find((each) => formats.toolsOf(scope.owner).has(each));
    if (tool) return { reason: "require-hook", cause: module.at(0), details: { tool } };
    const isCompiled = isTypeScript || (compilation?.emits && compilation.options.includes("allowJs"));
    if (compilation && isCompiled && !followsType(compilation)) compilations.set(compilation.tsconfig, compilation);
  }
  const hasTypeScript = modules.some(({ facts }) => facts.language === "ts");
  // A `tsconfig.build.json` compiles the same files.
  for (const other of compilations.size > 0 || hasTypeScript ? formats.compilationsIn(scope.owner) : [])
    if (other.emits && other.module === "commonjs") compilations.set(other.tsconfig, other);
  const results = [...compilations.values()].map((each) => editsOf(context, scope, each));
  return results.find(isObstacle) ?? (results as FileEdit[][]).flat();
}
