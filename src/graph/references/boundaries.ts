import { perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { spyOf } from "../mutation/mutations.js";
import { importersOf } from "./importers.js";

/** Why importers must keep going through a module. */
export interface Boundary {
  kind: "mocked" | "augmented" | "directive";
  place: Place;
}

export const boundaryOf = perKey((graph, module: Module): Boundary | undefined => {
  if (module.facts.directives.some((directive) => directive !== "use strict"))
    return { kind: "directive", place: module.at(0) };
  const user = importersOf(graph, module).find(({ request }) => request.kind === "mock" || request.kind === "augment");
  if (user) return { kind: user.request.kind === "mock" ? "mocked" : "augmented", place: user.module.at(user.request) };
  const spy = spyOf(graph, module);
  return spy && { kind: "mocked", place: spy };
});
