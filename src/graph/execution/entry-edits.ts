// Whether edits change what the project's entries do. That is less strict than keeping the order of every module:
//
//   main.js   import "./ui/index.js"; import "./page.js";
//   page.js   import { Button } from "./ui/index.js";
//
// If only main.js loads page.js, the barrel's effects have always run by then, and page.js may skip them.
import { memoize } from "../../util/memoize.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { importersOf } from "../references/importers.js";
import { unseenUserOf } from "../references/unseen-users.js";
import { Comparison, type OrderDifference } from "./comparison.js";
import { readsAtRiskIn } from "./cycle-entries.js";
import { cycleOf } from "./cycles.js";
import { loadOrderOf } from "./load-order.js";
import { loadersOf, loadStepsOf } from "./load-steps.js";
import { OrderCheck } from "./order-check.js";

/** Under a mock or on another platform, some other code is loaded in its place. */
function isReplaceable(graph: Graph, module: Module): boolean {
  return importersOf(graph, module).some(
    ({ module: importer, request }) => request.kind === "mock" || graph.variantsOf(importer, request).length > 0,
  );
}

/** It may be the first module to load, or it loads at a time that we do not know. */
function isEntry(graph: Graph, module: Module): boolean {
  const loaders = loadersOf(graph, module);
  return (
    loaders.length === 0 ||
    loaders.some(({ request }) => !request.topLevel) ||
    module.text.startsWith("#!") ||
    unseenUserOf(graph, module) !== undefined ||
    isReplaceable(graph, module)
  );
}

/** The entries among some modules, which include all their own loaders. */
function entriesAmong(graph: Graph, modules: ReadonlySet<Module>): Module[] {
  const entries = [...modules].filter((module) => isEntry(graph, module));
  const reached = new Set(entries);
  for (const module of reached) {
    for (const { targets } of loadStepsOf(graph, module))
      for (const target of targets) if (modules.has(target as Module)) reached.add(target as Module);
  }
  // In a cycle that nothing else loads, any module may be the first.
  return [...entries, ...[...modules].filter((module) => !reached.has(module))];
}

/** Holds rewrites in these modules to what each entry above them does. */
export function checkerOfEntries(
  graph: Graph,
  edited: Iterable<Module>,
  tolerates: (difference: OrderDifference) => boolean,
): OrderCheck {
  const order = loadOrderOf(graph);
  const above = new Set(edited);
  for (const module of above) for (const loader of loadersOf(graph, module)) above.add(loader.module);
  const cycles = new Set([...above].map((module) => cycleOf(graph, module)));
  const reads = [...cycles].flatMap((cycle) => (cycle ? readsAtRiskIn(graph, cycle) : []));
  const matters = (module: Module) => above.has(module) || order.hasEffects([module]) || order.observes(module);
  const entries = entriesAmong(graph, above);

  // What a module loads cannot be counted on if a mock may replace it, or a bundler drop it. So each entry is also
  // played without the modules of either kind.
  const mayBeAbsent = [
    (module: Module) => isReplaceable(graph, module),
    (module: Module) => graph.project.isDeclaredPure(module.path),
  ].filter((isAbsent) => [...graph.modules.values()].some(isAbsent));
  return new OrderCheck(
    (rewritten) =>
      [undefined, ...mayBeAbsent].flatMap((isAbsent) => {
        const comparison = new Comparison(graph, rewritten, {
          reads: isAbsent ? [] : reads,
          isPlayed: memoize((module: Module) => matters(module) && !isAbsent?.(module)),
          hasOwnPlace: (module) => order.hasOwnPlace(module),
        });
        return entries.map((entry) => ({ entry, comparison }));
      }),
    tolerates,
  );
}
