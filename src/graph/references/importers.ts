import type { Request } from "../../facts/types.js";
import type { Resolution } from "../../project/types.js";
import { append } from "../../util/collections.js";
import { type Graph, perGraph, type Target } from "../graph.js";
import type { Module } from "../module.js";

/** A request, with the module that holds it. */
export interface Import {
  module: Module;
  request: Request;
}

/** The file that a specifier leads to, then those that stand in for it. */
export function filesOf(resolution: Resolution): string[] {
  if (resolution.kind !== "file") return [];
  const { path, declarations, variants } = resolution;
  const files = declarations === undefined || declarations === path ? [path] : [path, declarations];
  return variants ? files.concat(variants) : files;
}

const indexOf = perGraph((graph) => {
  const index = new Map<string, Import[]>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      // By resolution rather than by target, so that no installed file is read for this.
      const resolution = graph.resolutionOf(module, request);
      const entry = { module, request };
      if (resolution.kind === "file") for (const path of filesOf(resolution)) append(index, path, entry);
      else append(index, resolution.kind === "builtin" ? resolution.name : `?${request.specifier}`, entry);
    }
  }
  return index;
});

/** Every request in the project that leads to a target, also as a variant or as its declarations. */
export function importersOf(graph: Graph, target: Target): readonly Import[] {
  const key =
    target.kind === "builtin" ? target.name : target.kind === "unresolved" ? `?${target.specifier}` : target.path;
  return indexOf(graph).get(key) ?? [];
}
