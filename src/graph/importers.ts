import type { Request } from "../facts/types.js";
import { append } from "../source/collections.js";
import { type Graph, perGraph, type Target } from "./graph.js";
import type { Module } from "./module.js";

export interface Import {
  module: Module;
  request: Request;
}

const indexOf = perGraph((graph) => {
  const index = new Map<string, Import[]>();
  const add = (key: string | undefined, entry: Import) => {
    if (key !== undefined) append(index, key, entry);
  };
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      // By resolution rather than by target, so that no installed file is read for this.
      const resolution = graph.resolutionOf(module, request);
      const entry = { module, request };
      if (resolution.kind !== "file")
        add(resolution.kind === "builtin" ? resolution.name : `?${request.specifier}`, entry);
      else {
        add(resolution.path, entry);
        if (resolution.declarations !== resolution.path) add(resolution.declarations, entry);
        for (const variant of resolution.variants ?? []) add(variant, entry);
      }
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
