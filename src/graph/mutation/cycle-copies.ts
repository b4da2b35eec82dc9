import { cycleOf } from "../execution/cycles.js";
import { lookUp } from "../exports/lookup.js";
import type { Graph } from "../graph.js";
import type { Module, Place } from "../module.js";

/** `{ ...require("./a") }` lacks a's names if it runs while a is still loading. */
export function copyInCycle(graph: Graph, target: Module | undefined, name: string): Place | undefined {
  const lookup = target && lookUp(graph, target, name);
  for (let at = lookup?.kind === "found" ? lookup : undefined; at?.step && at.next; at = at.next)
    if (at.module.facts.commonjs && cycleOf(graph, at.module)?.has(at.next.module))
      return at.module.at(at.step.request);
  return undefined;
}
