// Imports that a compiler or a bundler links today, and that Node would link in another way.
import type { Explorer, Import, Module, Request } from "../../../src/sdk/index.js";
import { NAMESPACE } from "../../../src/sdk/index.js";
import { usesOfObject } from "./object-uses.js";
import type { ModuleObstacle } from "./reasons.js";
import type { ModuleSelection } from "./selection.js";
import { quoted, sourceOf } from "./source.js";
import { importedPathOf, isEsModule, reexportedBy } from "./targets.js";

const isStatic = ({ kind }: Request): boolean => kind === "import" || kind === "reexport" || kind === "star";

const differs = (module: Module, request: Request): ModuleObstacle => ({
  reason: "import-interop",
  cause: module.at(request),
  details: { specifier: quoted(request) },
});

/** Under a compiler's interop, the default import of such a module is its `default` member and not the whole. */
const isCompiled = (graph: Explorer, module: Module): boolean =>
  (module.runtime.isCompiledToCommonJs && module.facts.exports.length > 0) ||
  graph.lexedNamesOf(module).has("__esModule");

/** Whether an import that TypeScript compiles to `require` gets the same from CommonJS once it is native. */
function linksNatively(graph: Explorer, module: Module, request: Request, target: Module): boolean {
  const used = request.bindings.filter((binding) => graph.survives(module, request, binding));
  const has = (name: string) =>
    target.facts.syntax === "esm" ? graph.lookUp(target, name).kind === "found" : graph.lexedNamesOf(target).has(name);
  const members = usesOfObject(module, { ...request, bindings: used }).map(({ member }) => member?.name);
  const names = [...used.map(({ imported }) => imported).filter((name) => name !== NAMESPACE), ...members];
  if (isEsModule(target)) return names.every((name) => name === undefined || has(name));
  return names.every((name) => (name === "default" ? !isCompiled(graph, target) : name !== undefined && has(name)));
}

function obstacleInImports(selection: ModuleSelection, module: Module): ModuleObstacle | undefined {
  const { graph, terms } = selection;
  for (const request of module.facts.requests) {
    if (!isStatic(request) || !graph.loads(module, request)) continue;
    // A compiled `import * as` is an ordinary object, and a native one is read-only.
    if (usesOfObject(module, request).some(({ role, member }) => role === "patch" || member?.role === "write"))
      return differs(module, request);
    if (selection.convertedTargetOf(module, request)) continue;
    const path = importedPathOf(graph, { module, request });
    const target = path === undefined ? undefined : graph.fileAt(path);
    const isLinked = path?.endsWith(".json")
      ? terms.supports(module, "import-attributes") && request.bindings.every(({ imported }) => imported === "default")
      : target?.kind !== "module" || linksNatively(graph, module, request, target);
    if (!isLinked) return differs(module, request);
  }
  return undefined;
}

/** Whether an existing import would get something else once its target is an ES module. */
function changesMeaning(graph: Explorer, { module, request }: Import, target: Module): boolean {
  const imported = request.bindings.map((binding) => binding.imported);
  const isNative = module.runtime.interop === "node" && !module.runtime.isCompiledToCommonJs;
  // Node gives all exports of compiled TypeScript as its default.
  if (!target.facts.commonjs) return isNative && target.facts.exports.length > 0 && imported.includes("default");
  // The types in the namespace behind `export =` are no exports once that is a default.
  const isExportEquals = target.facts.language === "ts" && sourceOf(target).exports.plain === undefined;
  if (isExportEquals && imported.some((name) => name !== "default")) return true;
  return !isNative && isCompiled(graph, target) && (imported.includes("default") || imported.includes(NAMESPACE));
}

function obstacleInImporters(selection: ModuleSelection, target: Module): ModuleObstacle | undefined {
  const { graph } = selection;
  const importer = graph
    .importersOf(target)
    .filter(({ module, request }) => isStatic(request) && !selection.staysRequire(module, request))
    .find((each) => changesMeaning(graph, each, target));
  return importer && differs(importer.module, importer.request);
}

/** What TypeScript compiles from `export` can be replaced by a test, and a native export cannot. */
function obstacleInPatches({ graph }: ModuleSelection, target: Module): ModuleObstacle | undefined {
  const [patch] = target.facts.syntax === "esm" && !target.facts.commonjs ? graph.patchesOf(target) : [];
  return (
    patch && { reason: "loader-dependent", cause: patch.place, details: { why: "one of its exports is replaced" } }
  );
}

/** A CommonJS file that passes a module on has that module's names only if the lexer can read them there. */
function obstacleInReexporters(selection: ModuleSelection, target: Module): ModuleObstacle | undefined {
  const { graph, terms, converted } = selection;
  const takesNames = ({ module, request }: Import) =>
    module.asImporter(request).loader === "import" &&
    graph.loads(module, request) &&
    request.bindings.at(-1)?.imported !== "default";
  const reached = new Set([target]);
  for (const passed of reached) {
    for (const { module, request } of graph.importersOf(passed)) {
      if (converted.has(module) || !reexportedBy(module).includes(request)) continue;
      reached.add(module);
      const outside = terms.outsideUsersOf(module);
      if ((!outside.import || outside.isPresumed) && !graph.importersOf(module).some(takesNames)) continue;
      const why = "a CommonJS file passes its names on to an import";
      return { reason: "loader-dependent", cause: module.at(request), details: { why } };
    }
  }
  return undefined;
}

export function checkInterop(selection: ModuleSelection): void {
  for (const module of [...selection.converted]) {
    const obstacle =
      selection.hoistingIn(module).obstacle ??
      obstacleInImports(selection, module) ??
      obstacleInImporters(selection, module) ??
      obstacleInPatches(selection, module) ??
      obstacleInReexporters(selection, module);
    if (obstacle) selection.leave(module, obstacle);
  }
}
