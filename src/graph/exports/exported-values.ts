import { type Assigned, assignedValuesOf } from "../../facts/exports/assigned-values.js";
import { NAMESPACE, type Request, type Shape, type Value } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { aliasesOf, membersOfShape } from "./commonjs.js";
import { lookUp } from "./lookup.js";

/** An exported value, as the module that makes it describes it. */
export interface ExportedValue extends Partial<Assigned> {
  module: Module;
  kind: Value["kind"] | "type";
}

/** How many copies of copies are followed. */
const MAX_STEPS = 20;

/** `import a from "./a"; export default a` is whatever `./a` says it is. */
function through(graph: Graph, exported: ExportedValue, value: Value | undefined, steps: number): ExportedValue {
  if (value?.kind !== "imported" || value.path.length > 1 || steps > MAX_STEPS) return exported;
  const target = graph.targetOf(exported.module, exported.module.facts.requests[value.request] as Request);
  const further = target.kind === "module" && exportedValueOf(graph, target, value.path[0] ?? NAMESPACE, steps + 1);
  return further ? { ...further, name: exported.name ?? further.name } : exported;
}

/** What a module exports under a name; `NAMESPACE` asks for `module.exports`. */
export function exportedValueOf(graph: Graph, module: Module, name: string, steps = 0): ExportedValue | undefined {
  if (name === NAMESPACE) {
    const shape = module.facts.commonjs;
    if (!shape) return undefined;
    const base = shape.bases.length === 1 ? shape.bases[0] : undefined;
    const { name } = module.read(assignedValuesOf).whole ?? {};
    const exported: ExportedValue = {
      module,
      name,
      shape,
      kind: base?.kind ?? "unknown",
    };
    return { ...through(graph, exported, base, steps), module, shape };
  }
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "found") return undefined;
  const { origin } = lookup;
  if (origin.kind === "namespace" || origin.kind === "outside") return { module, kind: "unknown" };
  const home = origin.module;
  if (origin.kind === "member") {
    const { entry } = origin;
    const assigned = entry.name === "default" ? home.read(assignedValuesOf).default : undefined;
    const exported: ExportedValue = { ...assigned, module: home, kind: entry.value.kind };
    return through(graph, exported, entry.value, steps);
  }
  const { local, shape, value, meaning } = origin.export;
  const kind = lookup.typeOnly || meaning === "type" ? "type" : value.kind;
  return through(graph, { module: home, name: local, shape, kind }, value, steps);
}

/** The members that a value is seen to have. */
export function keysOf(graph: Graph, { module, shape, kind }: ExportedValue): string[] {
  const own = shape ? [...membersOfShape(graph, module, shape).providers.keys()] : [];
  return kind === "instance" ? [...own, ...module.read(assignedValuesOf).instanceKeys] : own;
}

/** Whether a CommonJS module spells a name as a key anywhere: the best sign of a member that is built at run time. */
export function spellsKey(graph: Graph, module: Module, name: string): boolean {
  const reached = new Set([module]);
  for (const each of reached) {
    if (each.read(assignedValuesOf).keys.includes(name)) return true;
    for (const request of aliasesOf(each)) {
      const target = graph.targetOf(each, request);
      if (target.kind === "module") reached.add(target);
    }
  }
  return false;
}

/** It is made as a plain object, so calling it throws. */
export const isPlainObject = ({ bases }: Shape): boolean => bases.every(({ kind }) => kind === "object");
