import { definitionsIn } from "../../facts/side-effects/definitions.js";
import type { Definition } from "../../facts/side-effects/types.js";
import type { Route } from "../exports/lookup.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";

/** What a module's top-level names are defined as, by name. */
export const definitionsOf = perKey(
  (_graph, module: Module) =>
    new Map((module.loading.definitions ?? module.read(definitionsIn)).map((each) => [each.name, each])),
);

/** The definition behind a route that ends in an ES module. */
export function definitionOf(graph: Graph, { origin }: Route): { module: Module; definition: Definition } | undefined {
  if (origin.kind !== "export") return undefined;
  const definition = definitionsOf(graph, origin.module).get(origin.export.local ?? "default");
  return definition && { module: origin.module, definition };
}
