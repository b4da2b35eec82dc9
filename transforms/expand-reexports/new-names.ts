// Spelled out, a CommonJS object shows Node names that it did not find before. Who would notice?
import type { Module } from "../../src/sdk/index.js";
import { isRequire, NAMESPACE } from "../../src/sdk/index.js";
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
  const listing = graph
    .accessesTo(module)
    .find(
      ({ module: user, request, use }) =>
        use.role === "inspect" &&
        isNative(user) &&
        !isRequire(request) &&
        request.bindings.some(({ imported }) => imported === NAMESPACE),
    );
  if (!listing || name === undefined) return undefined;
  return {
    reason: "new-names",
    cause: listing.module.at(listing.use),
    details: { name, effect: "its namespace is listed" },
  };
}
