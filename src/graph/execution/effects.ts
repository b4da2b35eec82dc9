// Which of a module's possible effects are real.
//
// A file alone cannot tell whether a call into another module does anything:
//
//   colors.js   export const hex = (n) => `#${n.toString(16)}`;
//   theme.js    import { hex } from "./colors.js"; export const red = hex(0xff0000);
//
// `facts/side-effects/effects.ts` lists `hex(…)` as an effect unless `hex` is pure. `callees.ts` follows the name to its
// declaration, as ResolveExport of the ECMAScript specification does, and `purity.ts` finds that it changes nothing. So theme.js has no
// effect, and may be loaded later or not at all. A read of state that another module changes counts as an effect too,
// because its result depends on the order.
import type { Mention } from "../../facts/side-effects/types.js";
import { type Binding, NAMESPACE, type Request, type Span } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { copiesChangingCommonJs, dependsOnMoment } from "../mutation/shared-state.js";
import { isAssumedPure } from "./assumed-pure.js";
import { holds } from "./purity.js";

const bindingsOf = perKey((_graph, { facts }: Module) => {
  const imports = facts.requests.filter(({ kind }) => kind !== "reexport");
  return new Map(
    imports.flatMap((request) => request.bindings.map((binding) => [binding.local, { request, binding }])),
  );
});

/** The import that a mention is about, and the name that it takes from that module. */
export function importBehind(
  graph: Graph,
  module: Module,
  mention: Mention,
): { request: Request; binding: Binding; name: string } | undefined {
  const [local = "", member] = mention.split(".", 2);
  const found = bindingsOf(graph, module).get(local);
  return (
    found && { ...found, name: found.binding.imported === NAMESPACE ? (member ?? NAMESPACE) : found.binding.imported }
  );
}

/** What a module's own code does, as it loads, that must be neither dropped nor reordered. In source order. */
export const effectsOf = perKey((graph, module: Module): readonly Span[] => {
  if (isAssumedPure(graph, module.path)) return [];
  const { effects, observed } = module.loading;
  const copies = module.facts.requests.filter((request) => copiesChangingCommonJs(graph, module, request));
  if (effects.length + observed.length === 0) return copies;
  const isDeclaredPure = graph.project.isDeclaredPure(module.path);
  const own = effects.filter(
    ({ visible, unless }) => (visible || !isDeclaredPure) && !(unless && holds(graph, module, unless)),
  );
  const reads = observed.filter((access) => dependsOnMoment(graph, module, access));
  return [...own, ...copies, ...reads.map(({ start }) => ({ start, end: start + 1 }))].sort(
    (a, b) => a.start - b.start,
  );
});
