// What can be said about when a module loads, whichever file is the entry.
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { cycleOf } from "./cycles.js";
import { dependenciesOf, loadersOf } from "./load-steps.js";

const knownDependenciesOf = perKey(dependenciesOf);

/** A module, and all that load it, directly or not. */
function modulesAbove(graph: Graph, start: Module): Set<Module> {
  const above = new Set([start]);
  for (const module of above) for (const loader of loadersOf(graph, module)) above.add(loader.module);
  return above;
}

/** The modules from which a program that loads this one can start. */
export const entriesAbove = perKey((graph, module: Module): readonly Module[] => {
  const above = [...modulesAbove(graph, module)];
  const entries = above.filter((each) => {
    const exposure = graph.project.exposureOf(each.path);
    return loadersOf(graph, each).length === 0 || (exposure && exposure.kind !== "published");
  });
  // In a cycle that nothing else loads, any module may be the first.
  return entries.length > 0 ? entries : above;
});

/** One chain of requests leads to it, so if that stops loading it, nothing loads it later on. */
export function isLoadedOneWay(graph: Graph, start: Module): boolean {
  const chain = new Set([start]);
  for (const module of chain) {
    const [only, other] = loadersOf(graph, module);
    if (other || !module.isOwn || (only && chain.has(only.module))) return false;
    if (only) chain.add(only.module);
  }
  return true;
}

/** The modules that some entry finishes before it finishes this one; `all` if it is loaded on demand. */
const predecessorsOf = perKey((graph, target: Module): ReadonlySet<Module> | "all" => {
  const loaders = modulesAbove(graph, target);
  for (const module of loaders) if (loadersOf(graph, module).some(({ request }) => !request.topLevel)) return "all";
  const before = new Set<Module>();
  for (const module of loaders) {
    for (const dependency of knownDependenciesOf(graph, module)) {
      // A module of the same cycle may still be loading, and then does not lead there.
      if (loaders.has(dependency) && !cycleOf(graph, module)?.has(dependency)) break;
      before.add(dependency);
    }
  }
  for (const module of before) for (const dependency of knownDependenciesOf(graph, module)) before.add(dependency);
  return before;
});

export function mayLoadBefore(graph: Graph, first: Module, second: Module): boolean {
  const before = predecessorsOf(graph, second);
  return before === "all" || before.has(first);
}
