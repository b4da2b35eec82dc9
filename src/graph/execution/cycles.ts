// Import cycles: groups of modules that all load each other.
//
// Outside a cycle, a module's imports have run before it does. Inside one, some module has to run ahead of a module
// that it imports, and which one depends on where the cycle is entered:
//
//   shape.js    import { Circle } from "./circle.js"; export class Shape { round() { return new Circle(); } }
//   circle.js   import { Shape } from "./shape.js";   export class Circle extends Shape {}
//
// Entered at circle.js, this works. Entered at shape.js, circle.js runs first and `extends Shape` throws. So an edit
// that only changes which of the two is imported first can break a program.
//
// A cycle is a strongly connected component, as InnerModuleEvaluation of the ECMAScript specification finds it with
// [[DFSAncestorIndex]]. The error is that of GetBindingValue for a binding that is not initialized yet.
// `load-time-reads.ts` lists the reads that are at risk, `cycle-entries.ts` tells which entries are safe, and
// `cycle-edits.ts` whether they stay so.
import { forEachComponent } from "../../util/strong-components.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { dependenciesOf } from "./load-steps.js";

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
