import { forEachComponent } from "../../util/strong-components.js";
import { type Graph, perGraph } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { openTargetsOf } from "../targets.js";

/** Modules that all load each other. */
export type Cycle = ReadonlySet<Module>;

/** The modules that a module may load before it is finished, in order. A `require` in a function may run by then. */
export function dependenciesOf(graph: Graph, module: Module): Module[] {
  const dependencies: Module[] = [];
  for (const request of module.facts.requests) {
    if (request.kind !== "dynamic" && loads(graph, module, request))
      dependencies.push(...openTargetsOf(graph, module, request));
  }
  return dependencies;
}

/** Null for a module that is in no cycle. */
const answersOf = perGraph(() => new Map<Module, Cycle | null>());

/** The import cycle that a module is part of. */
export function cycleOf(graph: Graph, module: Module): Cycle | undefined {
  const answers = answersOf(graph);
  const known = answers.get(module);
  if (known !== undefined) return known ?? undefined;
  const finish = (members: Module[], isCycle: boolean) => {
    const cycle = isCycle ? new Set(members) : null;
    for (const member of members) answers.set(member, cycle);
  };
  forEachComponent(
    module,
    (each) => dependenciesOf(graph, each),
    finish,
    (each) => answers.has(each),
  );
  return answers.get(module) ?? undefined;
}
