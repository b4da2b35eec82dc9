import { type Graph, perGraph } from "./graph.js";
import { dependenciesOf } from "./loads.js";
import type { Module } from "./module.js";
import { forEachComponent } from "./strong-components.js";

/** Modules that all load each other. */
export type Cycle = ReadonlySet<Module>;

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
