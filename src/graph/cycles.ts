import { type Graph, perGraph } from "./graph.js";
import { dependenciesOf } from "./loads.js";
import type { Module } from "./module.js";

/** Modules that all load each other. */
export type Cycle = ReadonlySet<Module>;

/** Null for a module that is in no cycle. */
const answersOf = perGraph(() => new Map<Module, Cycle | null>());

/** Tarjan's algorithm, with a stack of its own. */
function explore(graph: Graph, start: Module, answers: Map<Module, Cycle | null>): void {
  const indexes = new Map<Module, number>();
  const open: Module[] = [];
  const frames: { module: Module; index: number; lowest: number; dependencies: Module[]; next: number }[] = [];
  const enter = (module: Module) => {
    indexes.set(module, open.length);
    frames.push({
      module,
      index: open.length,
      lowest: open.length,
      dependencies: dependenciesOf(graph, module),
      next: 0,
    });
    open.push(module);
  };
  enter(start);
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const { dependencies } = frame;
    const dependency = dependencies[frame.next++];
    if (dependency) {
      if (answers.has(dependency)) continue;
      const index = indexes.get(dependency);
      if (index === undefined) enter(dependency);
      else frame.lowest = Math.min(frame.lowest, index);
      continue;
    }
    frames.pop();
    const parent = frames.at(-1);
    if (parent && frame.lowest < frame.index) parent.lowest = Math.min(parent.lowest, frame.lowest);
    else {
      const members = open.splice(frame.index);
      const cycle = members.length > 1 || dependencies.includes(frame.module) ? new Set(members) : null;
      for (const member of members) answers.set(member, cycle);
    }
  }
}

/** The import cycle that a module is part of. */
export function cycleOf(graph: Graph, module: Module): Cycle | undefined {
  const answers = answersOf(graph);
  const known = answers.get(module);
  if (known === undefined) explore(graph, module, answers);
  return (known === undefined ? answers.get(module) : known) ?? undefined;
}
