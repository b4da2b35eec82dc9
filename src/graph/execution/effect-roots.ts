// What bare imports could name to keep the effects of a module that is skipped.
import { flatMap } from "../../util/collections.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { boundaryOf } from "../references/boundaries.js";
import { cycleOf } from "./cycles.js";
import { effectsOf } from "./effects.js";
import { loadOrderOf } from "./load-order.js";
import { loadStepsOf } from "./load-steps.js";
import type { Loadable } from "./loadables.js";

/** What the search below needs to know of one module. */
interface Outlook {
  isRoot: boolean;
  /** A bundler drops it, with all that it imports, if none of its exports is used: `sideEffects` declares it free. */
  isDroppable: boolean;
  /** Where the search goes on. */
  below: Loadable[];
}

const outlookOf = perKey((graph, module: Module): Outlook => {
  const steps = loadStepsOf(graph, module);
  const targets = flatMap(steps, (step) => step.targets).filter((target) => loadOrderOf(graph).hasEffects([target]));
  const hasOwn = effectsOf(graph, module).length > 0;
  const isDroppable = graph.project.isDeclaredPure(module.path);
  // What a mock or another platform replaces must not be loaded from outside it.
  const isOpaque = boundaryOf(graph, module) || steps.some((step) => step.targets.length > 1);
  return {
    isRoot: hasOwn || (!isDroppable && targets.some(({ kind }) => kind === "leaf")),
    isDroppable,
    below: !isOpaque && (!hasOwn || cycleOf(graph, module)) ? targets : [],
  };
});

function search(graph: Graph, start: Module, passes: (outlook: Outlook) => boolean): Set<Loadable> {
  const found = new Set<Loadable>([start]);
  for (const each of found) {
    const outlook = each.kind === "module" && outlookOf(graph, each);
    if (outlook && passes(outlook)) for (const target of outlook.below) found.add(target);
  }
  return found;
}

/** The outermost things under a module that have an effect of their own, stylesheets and packages first. */
export const effectRootsUnder = perKey((graph, start: Module): readonly Loadable[] => {
  const reached = [...search(graph, start, () => true)];
  const modules = reached.filter((each) => each.kind === "module" && outlookOf(graph, each).isRoot);
  return [...reached.filter(({ kind }) => kind === "leaf"), ...modules.reverse()];
});

/**
 * Those roots that a bare import may name. One that is only reached through a droppable module is left out, since the
 * import would bring it into the bundle, unless it is droppable too.
 */
export const importableRootsUnder = perKey((graph, start: Module): readonly Loadable[] => {
  const bundled = search(graph, start, ({ isDroppable }) => !isDroppable);
  return effectRootsUnder(graph, start).filter(
    (root) => bundled.has(root) || (root.kind === "module" && outlookOf(graph, root).isDroppable),
  );
});
