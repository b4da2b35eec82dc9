// Spelled out, a CommonJS object shows Node names that it did not find before. Who would notice?
import { lexedNamesOf } from "../../src/graph/commonjs.js";
import { lookUp } from "../../src/graph/exports.js";
import { importersOf } from "../../src/graph/importers.js";
import { isRequire } from "../../src/graph/member.js";
import { namespaceUsesOf, starsPassingOn } from "../../src/graph/name-users.js";
import type { Module } from "../../src/plan/change.js";
import type { Layout } from "./layout.js";
import type { Hindrance } from "./reasons.js";

const isNative = ({ settings }: Module): boolean => settings.interop === "node";

function clashOver({ graph, module }: Layout, name: string): Hindrance | undefined {
  const reached = new Set([module]);
  for (const each of reached) {
    for (const { module: barrel, request } of starsPassingOn(graph, each, name)) {
      if (each === module && !isNative(barrel)) continue;
      if (lookUp(graph, barrel, name).kind === "found")
        return { reason: "new-names", cause: barrel.at(request), details: { name, effect: "two stars would clash" } };
      reached.add(barrel);
    }
  }
  return undefined;
}

export function hindranceToNewNames(layout: Layout): Hindrance | undefined {
  const { graph, module, keys } = layout;
  const names = keys
    .map(({ name }) => name)
    .filter((name) => name !== "default" && !lexedNamesOf(graph, module).has(name));
  for (const name of names) {
    const clash = clashOver(layout, name);
    if (clash) return clash;
  }
  const [name] = names;
  for (const { module: user, request } of name === undefined ? [] : importersOf(graph, module)) {
    const uses = namespaceUsesOf(request);
    const listing = isNative(user) && !isRequire(request) && uses.find(({ role }) => role === "inspect");
    if (listing)
      return { reason: "new-names", cause: user.at(listing), details: { name, effect: "its namespace is listed" } };
  }
  return undefined;
}
