import { type Explorer, isObstacle, type Module, type Request, type Span } from "../../src/sdk/index.js";
import type { OwnMember, Spread, SpreadObject } from "./facts/spread-object.js";
import type { ExpandObstacle } from "./reasons.js";
import { keysOf } from "./spread-keys.js";

export type ObjectPart = Spread | OwnMember;

/** A key stands where it first appears, and has the value of the last part that sets it. */
export interface Key {
  name: string;
  first: ObjectPart;
  last: ObjectPart;
}

/** An exported object whose keys are all known. */
export interface ObjectLayout extends SpreadObject {
  graph: Explorer;
  module: Module;
  keys: Key[];
}

export const requestOf = ({ module }: Pick<ObjectLayout, "module">, spread: Spread): Request =>
  module.facts.requests[spread.request] as Request;

/** `...require("./a")`, which will be loaded before the object. */
const isRequiredInPlace = (part: ObjectPart): part is Spread => part.kind === "spread" && !part.local && !part.rest;

/** An own member whose code would be dropped, or would run at another time than the code around it. */
function displacedMember({ parts, keys }: ObjectLayout): OwnMember | undefined {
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
function overtakenCopy(layout: ObjectLayout): (Span & { name: string }) | undefined {
  const { graph, module, parts, keys } = layout;
  const hasEffects = (spread: Spread) =>
    graph.loadOrderOf().hasEffects(graph.loadablesOf(module, requestOf(layout, spread)));
  const end = parts.findLast((part) => isRequiredInPlace(part) && hasEffects(part))?.start ?? 0;
  const key = keys.find(
    ({ name, last }) =>
      last.kind === "spread" && last.start < end && graph.mutationOf(module, requestOf(layout, last), name),
  );
  return key && { ...key.last, name: key.name };
}

export function layoutOf(graph: Explorer, module: Module, object: SpreadObject): ObjectLayout | ExpandObstacle {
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
