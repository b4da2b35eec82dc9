// Imports that a compiler or a bundler links today, and that Node would link in another way.
import { type Explorer, type Module, NAMESPACE, type Request } from "../../../src/sdk/index.js";
import type { ModuleObstacle } from "./reasons.js";
import type { Selection } from "./selection.js";
import { quoted } from "./source.js";
import { importedPathOf, isEsModule, usesOfObject } from "./targets.js";

const isStatic = ({ kind }: Request): boolean => kind === "import" || kind === "reexport" || kind === "star";

const differs = (module: Module, request: Request): ModuleObstacle => ({
  reason: "import-interop",
  cause: module.at(request),
  details: { specifier: quoted(request) },
});

/** Under a compiler's interop, the default import of such a module is its `default` member and not the whole. */
const isCompiled = (graph: Explorer, module: Module): boolean =>
  module.runtime.isCompiledToCommonJs && module.facts.exports.length > 0
    ? true
    : graph.lexedNamesOf(module).has("__esModule");

/** Whether an import that TypeScript compiles to `require` gets the same from CommonJS once it is native. */
function linksNatively(graph: Explorer, module: Module, request: Request, target: Module): boolean {
  const used = request.bindings.filter((binding) => graph.survives(module, request, binding));
  const has = (name: string) =>
    target.facts.syntax === "esm" ? graph.lookUp(target, name).kind === "found" : graph.lexedNamesOf(target).has(name);
  const members = usesOfObject({ ...request, bindings: used }).map(({ member }) => member?.name);
  const names = [...used.map(({ imported }) => imported).filter((name) => name !== NAMESPACE), ...members];
  if (isEsModule(target)) return names.every((name) => name === undefined || has(name));
  return names.every((name) => (name === "default" ? !isCompiled(graph, target) : name !== undefined && has(name)));
}

function obstacleInImports(selection: Selection, module: Module): ModuleObstacle | undefined {
  const { graph, terms } = selection;
  for (const request of module.facts.requests) {
    if (!isStatic(request) || !graph.loads(module, request) || selection.convertedTargetOf(module, request)) continue;
    const path = importedPathOf(graph, { module, request });
    const target = path === undefined ? undefined : graph.fileAt(path);
    const isLinked = path?.endsWith(".json")
      ? terms.supports(module, "import-attributes") && request.bindings.every(({ imported }) => imported === "default")
      : target?.kind !== "module" || linksNatively(graph, module, request, target);
    if (!isLinked) return differs(module, request);
  }
  return undefined;
}

function obstacleInImporters(selection: Selection, target: Module): ModuleObstacle | undefined {
  const { graph } = selection;
  const takesWhole = ({ bindings }: Request) =>
    bindings.some(({ imported }) => imported === "default" || imported === NAMESPACE);
  const importer = graph.importersOf(target).find(({ module, request }) => {
    if (!isStatic(request) || !takesWhole(request) || selection.staysRequire(module, request)) return false;
    const isNative = module.runtime.interop === "node" && !module.runtime.isCompiledToCommonJs;
    return target.facts.commonjs
      ? !isNative && isCompiled(graph, target)
      : isNative && target.facts.exports.length > 0 && request.bindings.some(({ imported }) => imported === "default");
  });
  return importer && differs(importer.module, importer.request);
}

export function checkInterop(selection: Selection): void {
  for (const module of [...selection.converted]) {
    const obstacle = obstacleInImports(selection, module) ?? obstacleInImporters(selection, module);
    if (obstacle) selection.leave(module, obstacle);
  }
}
