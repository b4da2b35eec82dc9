// What bare imports could name to keep the effects of a module that is skipped.
import { flatMap } from "../../util/collections.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { boundaryOf } from "../references/boundaries.js";
import { cycleOf } from "./cycles.js";
import { effectsOf } from "./effects.js";
import type { EffectOrder, EffectSource } from "./load-order.js";
import { loadOrderOf } from "./load-order.js";
import { loadStepsOf } from "./load-steps.js";
import type { Loadable } from "./loadables.js";

/** Something that a bare import may name. */
export interface EffectRoot {
  source: Loadable;
  /** The effects of loading it, and the first of them. Absent in a cycle, where they take a play to work out. */
  effects: { order: EffectOrder; first: EffectSource } | undefined;
}

/** What the search below needs to know of one module, stylesheet or package. */
interface Outlook {
  source: Loadable;
  /** Worked out when it is first found as a root. */
  root: EffectRoot | undefined;
  isRoot: boolean;
  /** A bundler drops it, with all that it imports, if none of its exports is used: `sideEffects` declares it free. */
  isDroppable: boolean;
  /** Where the search goes on. */
  targets: readonly Loadable[];
  /** Their outlooks. They are linked once, because the same modules are searched from many barrels. */
  below: Outlook[] | undefined;
  /** The last search that reached it. */
  reachedBy: unknown;
}

function traitsOf(graph: Graph, source: Loadable): Pick<Outlook, "isRoot" | "isDroppable" | "targets"> {
  if (source.kind === "leaf") return { isRoot: true, isDroppable: false, targets: [] };
  const steps = loadStepsOf(graph, source);
  const targets = flatMap(steps, (step) => step.targets).filter((target) => loadOrderOf(graph).hasEffects([target]));
  const hasOwn = effectsOf(graph, source).length > 0;
  const isDroppable = graph.project.isDeclaredPure(source.path);
  // What a mock or another platform replaces must not be loaded from outside it.
  const isOpaque = boundaryOf(graph, source) || steps.some((step) => step.targets.length > 1);
  return {
    isRoot: hasOwn || (!isDroppable && targets.some(({ kind }) => kind === "leaf")),
    isDroppable,
    targets: !isOpaque && (!hasOwn || cycleOf(graph, source)) ? targets : [],
  };
}

const outlookOf = perKey((graph, source: Loadable): Outlook => {
  const { isRoot, isDroppable, targets } = traitsOf(graph, source);
  return { source, root: undefined, isRoot, isDroppable, targets, below: undefined, reachedBy: undefined };
});

/** Breadth first. */
function search(graph: Graph, start: Module, passesDroppable: boolean): Outlook[] {
  const found: Outlook[] = [];
  const reach = (outlook: Outlook) => {
    if (outlook.reachedBy !== found) found.push(outlook);
    outlook.reachedBy = found;
  };
  reach(outlookOf(graph, start));
  for (const each of found) {
    if (each.isDroppable && !passesDroppable) continue;
    each.below ??= each.targets.map((target) => outlookOf(graph, target));
    for (const outlook of each.below) reach(outlook);
  }
  return found;
}

function rootsAmong(reached: readonly Outlook[]): Outlook[] {
  const [leaves, modules]: [Outlook[], Outlook[]] = [[], []];
  for (const each of reached) if (each.isRoot) (each.source.kind === "leaf" ? leaves : modules).push(each);
  return leaves.concat(modules.reverse());
}

function rootOf(graph: Graph, outlook: Outlook): EffectRoot {
  if (outlook.root) return outlook.root;
  const { source } = outlook;
  const order = source.kind === "module" && cycleOf(graph, source) ? undefined : loadOrderOf(graph).of(source);
  outlook.root = { source, effects: order && { order, first: order.first(1).last } };
  return outlook.root;
}

/** The outermost things under a module that have an effect of their own, stylesheets and packages first. */
export const effectRootsUnder = perKey((graph, start: Module): readonly Loadable[] =>
  rootsAmong(search(graph, start, true)).map(({ source }) => source),
);

/**
 * Those roots that a bare import may name. One that is only reached through a droppable module is left out, since the
 * import would bring it into the bundle, unless it is droppable too.
 */
export const importableRootsUnder = perKey((graph, start: Module): readonly EffectRoot[] => {
  const reached = search(graph, start, true);
  const bundled = reached.some(({ isDroppable }) => isDroppable) ? new Set(search(graph, start, false)) : undefined;
  const importable = bundled ? reached.filter((each) => each.isDroppable || bundled.has(each)) : reached;
  return rootsAmong(importable).map((outlook) => rootOf(graph, outlook));
});
