// A barrel's effects may be left to a later import, unless a module that reads what they set would then run first.
import { cycleOf } from "../../src/graph/cycles.js";
import type { Graph } from "../../src/graph/graph.js";
import { loadOrderOf } from "../../src/graph/load-order.js";
import { earlyEffectsOf, type Loadable, loadStepsOf, withoutVariants } from "../../src/graph/load-steps.js";
import type { Module } from "../../src/plan/change.js";

/** Bounds the search for each import. Beyond it, less is counted on. */
const MAX_VISITS = 2000;

const targetsOf = (graph: Graph, module: Module): Loadable[] => loadStepsOf(graph, module).flatMap(withoutVariants);

/** The modules under these that lead to a silent observer. */
function observingUnder(graph: Graph, roots: readonly Loadable[]): Set<Loadable> {
  const order = loadOrderOf(graph);
  const observing = (targets: readonly Loadable[]) =>
    targets.filter((target): target is Module => target.kind === "module" && order.loadsSilentObserver(target));
  const found = new Set(observing(roots));
  for (const module of found) {
    if (found.size > MAX_VISITS) break;
    for (const target of observing(targetsOf(graph, module))) found.add(target);
  }
  return found;
}

/**
 * What `later` loads, in order, before a silent observer that `loaded` has not run already. Within the barrel,
 * each observer still follows the effects that it followed.
 */
export function beforeObservers(
  graph: Graph,
  later: readonly Loadable[],
  loaded: readonly Loadable[],
  barrel: Module | undefined,
): Loadable[] {
  const order = loadOrderOf(graph);
  const done = observingUnder(graph, loaded);
  const entered = new Set<Module>();
  const before: Loadable[] = [];
  const stack = later.toReversed();
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (next.kind === "module" && next !== barrel && !done.has(next) && order.loadsSilentObserver(next)) {
      if (!entered.has(next)) {
        if (entered.size > MAX_VISITS || cycleOf(graph, next) || earlyEffectsOf(graph, next)) break;
        entered.add(next);
        stack.push(next);
        for (const target of targetsOf(graph, next).reverse()) stack.push(target);
        continue;
      }
      if (order.isSilentObserver(next)) break;
      done.add(next);
    }
    before.push(next);
  }
  return before;
}
