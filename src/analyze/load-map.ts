import type { Graph } from "../graph/graph.js";
import { loads } from "../graph/interop/erasure.js";
import type { Module } from "../graph/module.js";
import { openTargetOf } from "../graph/targets.js";
import { componentsOf } from "../util/strong-components.js";

/** Who loads whom at start-up. Modules are numbered from 0. */
export interface LoadMap {
  modules: readonly Module[];
  numbers: ReadonlyMap<string, number>;
  dependencies: readonly (readonly number[])[];
  importers: readonly (readonly number[])[];
  /** Modules that all load each other form a group, and any other is alone in one. Each comes before those it loads. */
  groups: readonly (readonly number[])[];
}

export function loadMapOf(graph: Graph): LoadMap {
  const modules = [...graph.modules.values()];
  const numbers = new Map(modules.map(({ path }, number) => [path, number]));
  const dependencies: number[][] = [];
  // The list grows by the modules that are not the project's own, such as those of an `--into` package.
  for (const module of modules) {
    const loaded = new Set<number>();
    for (const request of module.facts.requests) {
      const target = request.topLevel && openTargetOf(graph, module, request);
      if (!target || !loads(graph, module, request)) continue;
      if (!numbers.has(target.path)) numbers.set(target.path, modules.push(target) - 1);
      loaded.add(numbers.get(target.path) as number);
    }
    dependencies.push([...loaded]);
  }
  const importers = modules.map((): number[] => []);
  for (const [importer, loaded] of dependencies.entries()) for (const each of loaded) importers[each]?.push(importer);
  const groups = componentsOf(dependencies.keys(), (number) => dependencies[number] ?? []).reverse();
  return { modules, numbers, dependencies, importers, groups };
}
