// Node's lexer stops reading `module.exports = { a: m.a, b: m.b }` at the first member, but reads `{ a: a, b: b }` whole.
import type { Binding, Explorer, Module, Place } from "../../src/sdk/index.js";
import { contains } from "../../src/sdk/index.js";

/** An ES module that would notice if Node found more names in this file once the namespace is gone. */
export function listerOfNewNames(graph: Explorer, module: Module, { uses }: Binding): Place | undefined {
  const members = module.facts.commonjs?.entries.filter((entry) => entry.kind === "member") ?? [];
  if (!members.some((entry) => uses.some((use) => contains(entry, use)))) return undefined;
  if (members.every(({ name }) => graph.lexedNamesOf(module).has(name))) return undefined;
  const star = graph
    .importersOf(module)
    .find((each) => each.request.kind === "star" && each.module.runtime.interop === "node");
  return star ? star.module.at(star.request) : graph.namespaceListerOf(module);
}
