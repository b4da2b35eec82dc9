import { finalRole, isErased } from "../../facts/scope/roles.js";
import type { Binding, Request } from "../../facts/types.js";
import { isDeclarationFile } from "../../source/kinds.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { memberOf } from "./member.js";

/** Whether a binding is still there once types are erased. */
export function survives(graph: Graph, module: Module, request: Request, binding: Binding): boolean {
  if (binding.typeOnly) return false;
  if (!module.runtime.elidesImports) return true;
  const { runtime } = module;
  const roles = binding.uses.map(finalRole);
  const isInMetadata = runtime.emitsMetadata && roles.includes("type");
  const isUsed =
    request.kind === "reexport" ||
    isInMetadata ||
    !roles.every(isErased) ||
    module.runtime.jsxFactories.includes(binding.local);
  if (!isUsed) return false;
  // Only where a type could stand does it matter what the name is.
  if (roles.some((role) => role === "call" || role === "new")) return true;
  if (runtime.isolatedModules && !isInMetadata) return true;
  const member = memberOf(graph, module, request, binding.imported);
  return member.status !== "present" || member.meaning === "value";
}

/** Whether a request loads its module at run time, at whatever moment. */
export function loads(graph: Graph, module: Module, request: Request): boolean {
  const { kind, typeOnly, bindings } = request;
  if (kind === "require" || kind === "dynamic") return true;
  if (typeOnly || kind === "mock" || kind === "path" || isDeclarationFile(module.path)) return false;
  if (kind === "star" || (module.facts.language !== "flow" && !module.runtime.elidesImports)) return true;
  // `import "m"` stays, and `import {} from "m"` goes.
  if (bindings.length === 0) return !request.isEmptyList;
  return bindings.some((binding) => survives(graph, module, request, binding));
}
