// Which imports are left once types are erased. Unless told to keep them, TypeScript drops each imported name that no
// code uses as a value, and a statement that has none left does not load its module:
//
//   import { Shape, Kind } from "./shapes";   // dropped whole, if Kind is a `const enum`
//   const shape: Shape = { kind: Kind.Round };
//
// This follows `markAliasReferenced` and `isValueAliasDeclaration` in the compiler's checker.
import { finalRole, isErased } from "../../facts/scope/roles.js";
import type { Binding, Request, Use } from "../../facts/types.js";
import { NAMESPACE } from "../../facts/types.js";
import { isDeclarationFile } from "../../source/kinds.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import type { Member } from "./member.js";
import { declaredMemberOf, memberOf } from "./member.js";

/** The compiler goes by the declarations of a JavaScript module, which also spares reading its code. */
function checkedMemberOf(graph: Graph, module: Module, request: Request, name: string): Member {
  const declared = name === NAMESPACE ? undefined : declaredMemberOf(graph, module, request, name);
  return declared?.status === "present" ? declared : memberOf(graph, module, request, name);
}

/** Whether a name is there at run time. A `const enum` is inlined, unless the compiler is made to keep it. */
function isEmitted(graph: Graph, module: Module, request: Request, name: string, keepsConstEnum: boolean): boolean {
  const member = checkedMemberOf(graph, module, request, name);
  return member.status !== "present" || member.meaning === "value" || (member.meaning === "inlined" && keepsConstEnum);
}

/** On a namespace, the compiler does not look behind `export { Kind }` or `export default Kind` to find a `const enum`. */
export function isAliasedConstEnum(graph: Graph, module: Module, request: Request, name: string): boolean {
  const member = checkedMemberOf(graph, module, request, name);
  if (member.status !== "present" || member.meaning !== "inlined") return false;
  let { route } = member;
  while (route && !route.export) route = route.next;
  return name === "default" || route?.export?.link !== undefined || route?.export?.list !== undefined;
}

/** Whether one use of an imported name makes the compiler keep it. */
function keepsImport(graph: Graph, module: Module, request: Request, imported: string, use: Use): boolean {
  const { emitsMetadata, strictNullChecks, isolatedModules, preserveConstEnums } = module.runtime;
  const role = finalRole(use);
  const isMetadata =
    use.keepsImport === "in-metadata" || (use.keepsImport === "in-nullable-metadata" && !strictNullChecks);
  if (emitsMetadata && isMetadata) return isEmitted(graph, module, request, imported, false);
  if (use.keepsImport === "always") return true;
  if (isErased(role) || use.keepsImport === "never") return false;
  // Only where a type or a `const enum` could stand does it matter what the name is.
  if (role === "call" || role === "new" || isolatedModules) return true;
  const name = imported === NAMESPACE ? (use.member?.name ?? imported) : imported;
  if (imported === NAMESPACE && use.member && isAliasedConstEnum(graph, module, request, name)) return true;
  const isPassedOn = role === "export" || (role === "read" && (imported === NAMESPACE || !use.member));
  return isEmitted(graph, module, request, name, preserveConstEnums && isPassedOn);
}

/** Whether a binding is still there once types are erased. */
export function survives(
  graph: Graph,
  module: Module,
  request: Request,
  { imported, local, typeOnly, uses }: Pick<Binding, "imported" | "local" | "typeOnly" | "uses">,
): boolean {
  const { elidesImports, isolatedModules, preserveConstEnums, jsxFactories } = module.runtime;
  if (typeOnly) return false;
  if (!elidesImports) return true;
  if (request.kind === "reexport")
    return isolatedModules || isEmitted(graph, module, request, imported, preserveConstEnums);
  return jsxFactories.includes(local) || uses.some((use) => keepsImport(graph, module, request, imported, use));
}

/** Whether a member of a namespace would survive if it were imported by name. */
export function survivesByName(
  graph: Graph,
  module: Module,
  request: Request,
  namespace: Binding,
  name: string,
): boolean {
  const uses = namespace.uses.flatMap(({ member, pattern, ...use }): Use | [] => {
    if (member) return member.name === name ? { ...use, role: member.role } : [];
    return pattern?.properties.some((each) => each.name === name) ? { ...use, role: "read" } : [];
  });
  return survives(graph, module, request, { ...namespace, imported: name, uses });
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
