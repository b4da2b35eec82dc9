import type { Request } from "../facts/types.js";
import type { Graph } from "../graph/graph.js";
import { loads } from "../graph/interop/erasure.js";
import type { Module } from "../graph/module.js";
import { openTargetOf } from "../graph/targets.js";
import type { Rename } from "../source/revision.js";
import { componentsOf } from "../util/strong-components.js";
import { declarersOf } from "./ideal.js";

/** A request that loads a module at start-up. */
export interface StartupEdge {
  importer: Module;
  request: Request;
  target: number;
  /** If the target only passes the names on: the modules that declare them. */
  declarers: readonly number[] | undefined;
}

/** Who loads whom at start-up. Modules are numbered from 0. */
export interface LoadMap {
  modules: readonly Module[];
  numbers: ReadonlyMap<string, number>;
  bytes: readonly number[];
  /** By the number of the importer. */
  edges: readonly (readonly StartupEdge[])[];
}

/** For each module, the modules that it loads directly. */
export type DirectLoads = readonly (readonly number[])[];

export function loadMapOf(graph: Graph): LoadMap {
  const modules = [...graph.modules.values()];
  const numbers = new Map(modules.map(({ path }, number) => [path, number]));
  const numberOf = (module: Module): number => {
    if (!numbers.has(module.path)) numbers.set(module.path, modules.push(module) - 1);
    return numbers.get(module.path) as number;
  };
  const edges: StartupEdge[][] = [];
  // The list grows by the modules that are not the project's own, such as those of an `--into` package.
  for (const importer of modules) {
    const own: StartupEdge[] = [];
    for (const request of importer.facts.requests) {
      const target = request.topLevel && openTargetOf(graph, importer, request);
      if (!target || !loads(graph, importer, request)) continue;
      const declarers = declarersOf(graph, importer, request, target)?.map(numberOf);
      own.push({ importer, request, target: numberOf(target), declarers });
    }
    edges.push(own);
  }
  return { modules, numbers, edges, bytes: modules.map(({ text }) => Buffer.byteLength(text)) };
}

/** The dependencies if the chosen edges led straight to the declarations. By default none does. */
export function dependenciesOf({ edges }: LoadMap, isDirect = (_edge: StartupEdge) => false): DirectLoads {
  return edges.map((own) => {
    const loaded = new Set<number>();
    for (const edge of own) {
      if (edge.declarers && isDirect(edge)) for (const declarer of edge.declarers) loaded.add(declarer);
      else loaded.add(edge.target);
    }
    return [...loaded];
  });
}

export const idealDependenciesOf = (map: LoadMap): DirectLoads => dependenciesOf(map, () => true);

/** Modules that all load each other form a group, and any other is alone in one. Each comes before those it loads. */
export const groupsOf = (dependencies: DirectLoads): number[][] =>
  componentsOf(dependencies.keys(), (number) => dependencies[number] ?? []).reverse();

/** The map after a run, with each file under the path that it had before, so that the two can be compared. */
export function underOldPaths(map: LoadMap, renames: readonly Rename[]): LoadMap {
  if (renames.length === 0) return map;
  const origins = new Map(renames.map(({ from, to }) => [to, from]));
  const modules = map.modules.map((module) => module.movedTo(origins.get(module.path) ?? module.path, module.project));
  return {
    ...map,
    modules,
    numbers: new Map(modules.map(({ path }, number) => [path, number])),
    edges: map.edges.map((own, number) => own.map((edge) => ({ ...edge, importer: modules[number] as Module }))),
  };
}
