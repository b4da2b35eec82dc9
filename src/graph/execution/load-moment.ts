// What can be said about when a module loads, whichever file is the entry.
import { type Graph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { importersOf } from "../references/importers.js";
import { cycleOf, dependenciesOf } from "./cycles.js";

const knownDependenciesOf = perKey(dependenciesOf);

const loadersOf = (graph: Graph, module: Module) =>
  importersOf(graph, module).filter(({ module: importer, request }) => loads(graph, importer, request));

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
  const loaders = new Set([target]);
  for (const module of loaders) {
    for (const { module: importer, request } of loadersOf(graph, module)) {
      if (!request.topLevel || request.kind === "dynamic") return "all";
      loaders.add(importer);
    }
  }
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
