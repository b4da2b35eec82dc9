// Whether edits inside an import cycle change what it does. They move its order, so it is played from each module.
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { Comparison, type OrderDifference, type ProgramView } from "./comparison.js";
import { mayStartCycle, pinsOf, readsAtRiskIn } from "./cycle-entries.js";
import type { Cycle } from "./cycles.js";
import { effectsOf } from "./effects.js";
import { loadOrderOf } from "./load-order.js";
import { loadStepsOf } from "./load-steps.js";
import type { LoadTimeRead } from "./load-time-reads.js";
import type { Loadable } from "./loadables.js";
import { OrderCheck } from "./order-check.js";

/** Nothing in or under the cycle cares about order, so its edits do not depend on each other. */
export function isOrderFree(graph: Graph, cycle: Cycle): boolean {
  const [member] = cycle;
  return readsAtRiskIn(graph, cycle).length === 0 && !loadOrderOf(graph).hasEffects([member as Module]);
}

/** The cycle and what matters under it. The reads in `secured` no longer pin their modules. */
function viewOf(graph: Graph, cycle: Cycle, secured: ReadonlySet<LoadTimeRead>): ProgramView {
  const order = loadOrderOf(graph);
  const hasOwnPlace = (module: Module) =>
    effectsOf(graph, module).length > 0 || (pinsOf(graph).get(module) ?? []).some((read) => !secured.has(read));
  const hasEffects = (): boolean => {
    const found = new Set<Loadable>(cycle);
    for (const each of found) {
      if (each.kind === "leaf" || hasOwnPlace(each)) return true;
      for (const { targets } of loadStepsOf(graph, each))
        for (const target of targets) if (order.hasEffects([target])) found.add(target);
    }
    return false;
  };
  const hasNoEffects = !hasEffects();
  return {
    reads: readsAtRiskIn(graph, cycle),
    isPlayed: (module) =>
      cycle.has(module) || (!hasNoEffects && (order.hasEffects([module]) || order.observes(module))),
    hasOwnPlace,
    hasNoEffects,
  };
}

/**
 * Holds rewrites to what a cycle does from each module that can start it, so that no importer can tell. The caller
 * must make sure that those it takes do secure the reads in `secured`.
 */
export function checkerOfCycle(
  graph: Graph,
  cycle: Cycle,
  secured: ReadonlySet<LoadTimeRead>,
  tolerates: (difference: OrderDifference) => boolean,
): OrderCheck {
  return new OrderCheck(
    (rewritten) => {
      if (isOrderFree(graph, cycle)) return [];
      const comparison = new Comparison(graph, rewritten, viewOf(graph, cycle, secured));
      return [...cycle].map((entry) => ({ entry, comparison }));
    },
    (difference, entry) => !mayStartCycle(graph, entry) || tolerates(difference),
  );
}
