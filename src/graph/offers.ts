import { type Assigned, exportedValuesOf } from "../facts/exported-values.js";
import { NAMESPACE, type Request, type Shape, type Value } from "../facts/types.js";
import { aliasesOf, membersOfShape } from "./commonjs.js";
import { lookUp } from "./exports.js";
import type { Graph } from "./graph.js";
import type { Module } from "./module.js";

/** An exported value, as the module that makes it describes it. */
export interface Offer extends Partial<Assigned> {
  module: Module;
  kind: Value["kind"] | "type";
  /** The text of the export. */
  source: string;
}

/** How many copies of copies are followed. */
const MAX_STEPS = 20;

/** `import a from "./a"; export default a` is whatever `./a` says it is. */
function through(graph: Graph, offer: Offer, value: Value | undefined, steps: number): Offer {
  if (value?.kind !== "imported" || value.path.length > 1 || steps > MAX_STEPS) return offer;
  const target = graph.targetOf(offer.module, offer.module.facts.requests[value.request] as Request);
  const further = target.kind === "module" && offerOf(graph, target, value.path[0] ?? NAMESPACE, steps + 1);
  return further ? { ...further, name: offer.name ?? further.name } : offer;
}

/** What a module exports under a name; `NAMESPACE` asks for `module.exports`. */
export function offerOf(graph: Graph, module: Module, name: string, steps = 0): Offer | undefined {
  if (name === NAMESPACE) {
    const shape = module.facts.commonjs;
    if (!shape) return undefined;
    const base = shape.bases.length === 1 ? shape.bases[0] : undefined;
    const { name } = module.read(exportedValuesOf).whole ?? {};
    const offer: Offer = { module, name, shape, kind: base?.kind ?? "unknown", source: module.textOf(shape) };
    return { ...through(graph, offer, base, steps), module, shape };
  }
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "found") return undefined;
  const { origin } = lookup;
  if (origin.kind === "namespace" || origin.kind === "outside") return { module, kind: "unknown", source: "" };
  const home = origin.module;
  if (origin.kind === "member") {
    const { entry } = origin;
    const assigned = entry.name === "default" ? home.read(exportedValuesOf).default : undefined;
    const offer: Offer = { ...assigned, module: home, kind: entry.value.kind, source: home.textOf(entry) };
    return through(graph, offer, entry.value, steps);
  }
  const { local, shape, value, meaning } = origin.export;
  const kind = lookup.typeOnly || meaning === "type" ? "type" : value.kind;
  return through(graph, { module: home, name: local, shape, kind, source: home.textOf(origin.export) }, value, steps);
}

/** The members that a value is seen to have. */
export function keysOf(graph: Graph, { module, shape, kind }: Offer): string[] {
  const own = shape ? [...membersOfShape(graph, module, shape).providers.keys()] : [];
  return kind === "instance" ? [...own, ...module.read(exportedValuesOf).instanceKeys] : own;
}

/** Whether a CommonJS module spells a name as a key anywhere: the best sign of a member that is built at run time. */
export function spellsKey(graph: Graph, module: Module, name: string): boolean {
  const reached = new Set([module]);
  for (const each of reached) {
    if (each.read(exportedValuesOf).keys.includes(name)) return true;
    for (const request of aliasesOf(each)) {
      const target = graph.targetOf(each, request);
      if (target.kind === "module") reached.add(target);
    }
  }
  return false;
}

/** It is made as a plain object, so calling it throws. */
export const isPlainObject = ({ bases }: Shape): boolean => bases.every(({ kind }) => kind === "object");
