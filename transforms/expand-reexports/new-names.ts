// Spelled out, a CommonJS object shows Node names that it did not find before. Who would notice?
import type { Module } from "../../src/sdk/index.js";
import type { ObjectLayout } from "./layout.js";
import type { ExpandObstacle } from "./reasons.js";

const isNative = ({ runtime }: Module): boolean => runtime.interop === "node";

function clashOver({ graph, module }: ObjectLayout, name: string): ExpandObstacle | undefined {
  const reached = new Set([module]);
  for (const each of reached) {
    for (const { module: barrel, request } of graph.starsPassingOn(each, name)) {
      if (each === module && !isNative(barrel)) continue;
      if (graph.lookUp(barrel, name).kind === "found")
        return { reason: "new-names", cause: barrel.at(request), details: { name, effect: "two stars would clash" } };
      reached.add(barrel);
    }
  }
  return undefined;
}

export function obstacleToNewNames(layout: ObjectLayout): ExpandObstacle | undefined {
  const { graph, module, keys } = layout;
  const names = keys
    .map(({ name }) => name)
    .filter((name) => name !== "default" && !graph.lexedNamesOf(module).has(name));
  for (const name of names) {
    const clash = clashOver(layout, name);
    if (clash) return clash;
  }
  const [name] = names;
  const cause = name === undefined ? undefined : graph.namespaceListerOf(module);
  return cause && { reason: "new-names", cause, details: { name, effect: "its namespace is listed" } };
}
