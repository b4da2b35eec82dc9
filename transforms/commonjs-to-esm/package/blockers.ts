// What keeps a whole package from getting `"type": "module"`.
import type { Explorer, Module, Obstacle, Request } from "../../../src/sdk/index.js";
import { isBuiltin, NAMESPACE } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import { type CommonJsFiles, followsType } from "./candidates.js";
import { enginesOf, promiseOf, REQUIRES_ESM, supports } from "./node-versions.js";
import type { PackageReason } from "./reasons.js";
import type { PackageScope } from "./scopes.js";
import { commonJsRunnerOf } from "./tools.js";

type Blocker = Obstacle<PackageReason> | undefined;

const COMMONJS_VARIABLES = ["require", "module", "exports", "__dirname", "__filename"];

/** The users of a published file may call `require` on any Node that `engines` allows. */
export function olderNodeFor(context: PackageContext, module: Module): Blocker {
  const { project } = context.graph;
  const publication = project.formats.publicationOf(module.path);
  if (!publication || publication.kind === "command" || supports(context, module.path, "require-esm")) return undefined;
  const promise = promiseOf(enginesOf(project, module.path));
  return { reason: "older-node", cause: module.at(0), details: { promise, range: REQUIRES_ESM } };
}

function leftOutOf(context: PackageContext, scope: PackageScope, { modules, others }: CommonJsFiles): Blocker {
  const { absent, isListed, formats } = context.graph.project;
  const paths = [
    ...modules.map(({ path }) => path).filter(followsType),
    ...others.filter((path) => !formats.isOutput(path)),
  ];
  const manifests = context.graph.project.kindAt(scope.manifest.path) ? [scope.manifest.path] : [];
  const missing = [
    ...[...manifests, ...paths].filter((path) => !isListed(path) || !context.canEditFile(path)),
    ...absent.filter(({ kind }) => kind === "sparse").map(({ path }) => path),
  ];
  const [path] = missing;
  if (path === undefined) return undefined;
  const files = context.show(path) + (missing.length > 1 ? ` and ${missing.length - 1} more` : "");
  return { reason: "partial-package", cause: { path, start: 0 }, details: { files } };
}

/** Whether Node would give an import what a compiler or a bundler gives it today. */
function isNative(graph: Explorer, module: Module, request: Request): boolean {
  if (request.typeOnly || request.kind === "path" || isBuiltin(request.specifier)) return true;
  const completion = graph.project.completeSpecifier(request.specifier, { path: module.path, loader: "import" });
  if (completion.kind !== "complete" || completion.specifier !== request.specifier) return false;
  if (completion.isAliased || (completion.isJson && !request.attributes)) return false;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module" || target.facts.syntax === "esm") return true;
  const names = graph.lexedNamesOf(target);
  return request.bindings.every(({ imported }) =>
    imported === "default" ? !names.has("__esModule") : imported !== NAMESPACE && names.has(imported),
  );
}

/** A `.js` file with `import` that Babel or webpack runs today would get Node's rules from `type`. Vite ignores `type`. */
function compiledModuleOf({ graph, show }: PackageContext, scope: PackageScope): Blocker {
  const tools = graph.project.formats.toolsOf(scope.owner);
  if ((tools.has("vite") || tools.has("vitest")) && !tools.has("webpack")) return undefined;
  for (const module of scope.modules) {
    const { path, facts, runtime } = module;
    if (!path.endsWith(".js") || facts.syntax !== "esm" || runtime.interop !== "bundler") continue;
    if (graph.project.formats.isOutput(path)) continue;
    const request = facts.requests.find((each) => each.kind === "require" || !isNative(graph, module, each));
    if (request || facts.free.some((name) => COMMONJS_VARIABLES.includes(name)))
      return { reason: "compiled-module", cause: module.at(request ?? 0), details: { file: show(path) } };
  }
  return undefined;
}

/** The compiler writes its output anew, in the new format. Any other build goes on as before. */
function builtOutputOf({ graph, show }: PackageContext, { owner }: PackageScope, { others }: CommonJsFiles): Blocker {
  const { formats } = graph.project;
  const isCompiled = formats.compilationsIn(owner).some(({ emits }) => emits);
  const path = formats.fixedOutputsOf(owner)[0] ?? (isCompiled ? undefined : others.find(formats.isOutput));
  return path === undefined ? undefined : { reason: "built-output", details: { file: show(path) } };
}

/** With its tests and all that they load renamed, little would be left to call a conversion. */
function testRunnerOf({ graph }: PackageContext, { modules }: CommonJsFiles): Blocker {
  for (const module of modules) {
    const tool = commonJsRunnerOf(graph, module);
    if (tool) return { reason: "test-runner", cause: module.at(0), details: { tool } };
  }
  return undefined;
}

export function blockerOf(context: PackageContext, scope: PackageScope, files: CommonJsFiles): Blocker {
  return (
    files.modules.map((module) => olderNodeFor(context, module)).find(Boolean) ??
    testRunnerOf(context, files) ??
    compiledModuleOf(context, scope) ??
    builtOutputOf(context, scope, files) ??
    leftOutOf(context, scope, files)
  );
}
