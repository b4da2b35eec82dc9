// Which re-exports does anything ask for? Asking each of them for its references would walk a chain once for each of
// its links, so this marks the routes of all requested names in one pass.
import type { Export, Request } from "../../facts/types.js";
import type { Route } from "../exports/lookup.js";
import { lookUp } from "../exports/lookup.js";
import type { Target } from "../graph.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { importersOf } from "./importers.js";
import { namesTakenBy } from "./object-uses.js";
import { unseenUserOf } from "./unseen-users.js";

interface Reached {
  /** Modules of which every export may be used. */
  whole: Set<Target>;
  /** `Export`s, and the `Request`s of stars. */
  parts: Set<object>;
}

function standInsOf(graph: Graph, module: Module, request: Request): Target[] {
  const declarations = graph.declarationsOf(module, request);
  return [...graph.variantsOf(module, request), ...(declarations ? [declarations] : [])];
}

/** Whether a module exports something that it gets from another. */
export const passesAnythingOn = perKey(
  (_graph, { facts }: Module): boolean =>
    facts.requests.some(({ kind }) => kind === "star") ||
    facts.exports.some(({ link, name, value }) => link ?? (name === "default" && value.kind === "imported")) ||
    facts.commonjs !== undefined,
);

const reachedOf = perGraph((graph: Graph): Reached => {
  const whole = new Set<Target>();
  const parts = new Set<object>();
  const walked = new Set<Route>();
  const ask = (module: Module, name: string) => {
    const lookup = lookUp(graph, module, name);
    // What is not found, or clashes, may depend on any of the stars.
    if (lookup.kind !== "found") return void whole.add(module);
    for (let at: Route | undefined = lookup; at && !walked.has(at); at = at.next) {
      walked.add(at);
      // A route follows one of the sources that a star may have.
      if (at.step && !at.export) for (const other of standInsOf(graph, at.module, at.step.request)) whole.add(other);
      parts.add(at.export ?? at.step?.request ?? at);
    }
  };
  for (const module of graph.modules.values()) {
    if (!passesAnythingOn(graph, module)) continue;
    if (unseenUserOf(graph, module)) whole.add(module);
    for (const { module: importer, request } of importersOf(graph, module)) {
      const names = namesTakenBy(graph, importer, request);
      if (!names) whole.add(module);
      for (const name of names ?? []) ask(module, name);
    }
  }
  for (const module of whole) {
    if (module.kind !== "module" || !module.isOwn) continue;
    for (const request of module.facts.requests) {
      if (request.kind !== "star") continue;
      for (const target of [graph.targetOf(module, request), ...standInsOf(graph, module, request)]) whole.add(target);
    }
  }
  return { whole, parts };
});

/** Whether any user, seen or not, may ask for this export of a module, or for a name of this star. */
export function isReexportUsed(graph: Graph, module: Module, reexport: Export | Request): boolean {
  const { whole, parts } = reachedOf(graph);
  return whole.has(module) || parts.has(reexport);
}
