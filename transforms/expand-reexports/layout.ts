import type { OwnMember, Spread, SpreadObject } from "../../src/facts/spread-object.js";
import type { Request, Span } from "../../src/facts/types.js";
import type { Graph } from "../../src/graph/graph.js";
import { loadOrderOf } from "../../src/graph/load-order.js";
import { loadablesOf } from "../../src/graph/load-steps.js";
import { mutationOf } from "../../src/graph/mutations.js";
import type { Module } from "../../src/plan/change.js";
import { isObstacle } from "../../src/plan/transform.js";
import type { Hindrance } from "./reasons.js";
import { keysOf } from "./spread-keys.js";

export type Part = Spread | OwnMember;

/** A key stands where it first appears, and has the value of the last part that sets it. */
export interface Key {
  name: string;
  first: Part;
  last: Part;
}

/** An exported object whose keys are all known. */
export interface Layout extends SpreadObject {
  graph: Graph;
  module: Module;
  keys: Key[];
}

export const requestOf = ({ module }: Pick<Layout, "module">, spread: Spread): Request =>
  module.facts.requests[spread.request] as Request;

/** `...require("./a")`, which will be loaded before the object. */
const isRequiredInPlace = (part: Part): part is Spread => part.kind === "spread" && !part.local && !part.rest;

/** An own member whose code would be dropped, or would run at another time than the code around it. */
function displacedMember({ parts, keys }: Layout): OwnMember | undefined {
  const own = parts.filter((part) => part.kind === "own");
  const running = own.filter(({ isInert }) => !isInert);
  const lastRequire = parts.findLast(isRequiredInPlace);
  return own.find((member) => {
    const { first, last } = keys.find(({ name }) => name === member.name) as Key;
    if (member.form === "accessor") return first !== last;
    if (member.isInert) return false;
    return last !== member || (first !== member && running.length > 1) || member.start < (lastRequire?.start ?? 0);
  });
}

/** A key that is copied before a `require` whose effects may change the original. */
function overtakenCopy(layout: Layout): (Span & { name: string }) | undefined {
  const { graph, module, parts, keys } = layout;
  const hasEffects = (spread: Spread) =>
    loadOrderOf(graph).hasEffects(loadablesOf(graph, module, requestOf(layout, spread)));
  const end = parts.findLast((part) => isRequiredInPlace(part) && hasEffects(part))?.start ?? 0;
  const key = keys.find(
    ({ name, last }) =>
      last.kind === "spread" && last.start < end && mutationOf(graph, module, requestOf(layout, last), name),
  );
  return key && { ...key.last, name: key.name };
}

export function layoutOf(graph: Graph, module: Module, object: SpreadObject): Layout | Hindrance {
  if (object.open !== undefined) return { reason: "open-object", cause: module.at(object.open) };
  const keys = new Map<string, Key>();
  for (const part of object.parts) {
    const names = part.kind === "own" ? [part.name] : keysOf(graph, module, part);
    if (isObstacle(names)) return names;
    for (const name of names) keys.set(name, { name, first: keys.get(name)?.first ?? part, last: part });
  }
  const layout = { ...object, graph, module, keys: [...keys.values()] };
  const displaced = displacedMember(layout) ?? overtakenCopy(layout);
  return displaced
    ? { reason: "member-order", cause: module.at(displaced), details: { name: displaced.name } }
    : layout;
}
