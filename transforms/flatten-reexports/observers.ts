// A barrel's effects may be left to a later import, unless a module that reads what they set would then run first.
import { type Explorer, type Loadable, type Module, withoutVariants } from "../../src/sdk/index.js";

/** Bounds the search for each import. Beyond it, less is counted on, and the finding says so. */
const MAX_VISITS = 2000;

const targetsOf = (graph: Explorer, module: Module): Loadable[] => graph.loadStepsOf(module).flatMap(withoutVariants);

/** The modules under these that lead to a silent observer. */
function observingUnder(graph: Explorer, roots: readonly Loadable[]): Set<Loadable> {
  const order = graph.loadOrderOf();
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
  graph: Explorer,
  later: readonly Loadable[],
  loaded: readonly Loadable[],
  barrel: Module | undefined,
): { before: Loadable[]; isOverBudget: boolean } {
  const order = graph.loadOrderOf();
  const done = observingUnder(graph, loaded);
  const isCut = done.size > MAX_VISITS;
  const entered = new Set<Module>();
  const before: Loadable[] = [];
  const stack = later.toReversed();
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (next.kind === "module" && next !== barrel && !done.has(next) && order.loadsSilentObserver(next)) {
      if (!entered.has(next)) {
        if (entered.size > MAX_VISITS || graph.cycleOf(next) || graph.earlyEffectsOf(next)) break;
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
  return { before, isOverBudget: isCut || entered.size > MAX_VISITS };
}
