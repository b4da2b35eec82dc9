// What a request would load if each of its names came from its declaration, whatever that would break.
import { NAMESPACE, type Request } from "../facts/types.js";
import { lookUp, type Route } from "../graph/exports/lookup.js";
import type { Graph } from "../graph/graph.js";
import { survives } from "../graph/interop/erasure.js";
import { memberOf } from "../graph/interop/member.js";
import type { Module } from "../graph/module.js";
import { namesTakenBy } from "../graph/references/object-uses.js";
import { passesAnythingOn } from "../graph/references/used-reexports.js";
import { openTargetOf } from "../graph/targets.js";

/** The modules that a request needs in place of its target. Undefined if it needs the target itself. */
export function declarersOf(graph: Graph, module: Module, request: Request, target: Module): Module[] | undefined {
  if (request.attributes || !passesAnythingOn(graph, target)) return undefined;
  const names = namesTakenBy(graph, module, request);
  if (!names?.length) return undefined;
  const values = names.filter((name) => isValue(graph, module, request, name));
  // Where the compiler keeps every import, `import { type T }` loads its module too.
  const declarers = new Set(
    (values.length > 0 ? values : names).flatMap((name) => declarerOf(graph, target, name) ?? []),
  );
  return declarers.has(target) ? undefined : [...declarers];
}

function isValue(graph: Graph, module: Module, request: Request, name: string): boolean {
  const bindings = request.bindings.filter(({ imported }) => imported === name);
  if (bindings.length > 0) return bindings.some((binding) => survives(graph, module, request, binding));
  const member = memberOf(graph, module, request, name);
  return member.status !== "present" || member.meaning !== "type";
}

/** `import Button from "./Button"; export default Button;` passes the name on too. */
function copiedDefaultOf({ module, export: entry }: Route): Route["step"] {
  if (entry?.name !== "default" || entry.value.kind !== "imported" || entry.value.path.length > 1) return undefined;
  const request = module.facts.requests[entry.value.request] as Request;
  return { request, imported: entry.value.path[0] ?? NAMESPACE };
}

/** As far as a name can be followed. Undefined if it ends in a package, whose modules are not counted. */
function declarerOf(graph: Graph, barrel: Module, exported: string): Module | undefined {
  const passed = new Set<Route>();
  let module = barrel;
  let lookup = lookUp(graph, barrel, exported);
  while (lookup.kind === "found" && !passed.has(lookup)) {
    passed.add(lookup);
    const step = lookup.step ?? copiedDefaultOf(lookup);
    // A getter that calls `require` loads nothing at start-up, so a direct import would load more.
    if (!step?.request.topLevel) break;
    const target = openTargetOf(graph, lookup.module, step.request);
    if (!target) return undefined;
    module = target;
    if (step.imported === NAMESPACE || (lookup.step && !lookup.next)) break;
    lookup = lookup.next ?? lookUp(graph, target, step.imported);
  }
  return module;
}
