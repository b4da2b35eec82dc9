// Which of a module's possible effects are real.
//
// A file alone cannot tell whether a call into another module does anything:
//
//   colors.js   export const hex = (n) => `#${n.toString(16)}`;
//   theme.js    import { hex } from "./colors.js"; export const red = hex(0xff0000);
//
// `facts/side-effects/effects.ts` lists `hex(…)` as an effect unless `hex` is pure. Here the name is followed to its
// declaration, as ResolveExport of the ECMAScript specification does, and found to change nothing. So theme.js has no
// effect, and may be loaded later or not at all. A read of state that another module changes counts as an effect too,
// because its result depends on the order.
import {
  ELEMENT_METHODS,
  isKnownPure,
  PRIMITIVE_METHODS,
  READING_METHODS,
} from "../../facts/side-effects/known-pure.js";
import type { Callee, Definition, Mention } from "../../facts/side-effects/types.js";
import { type Binding, NAMESPACE, type Request, type Span } from "../../facts/types.js";
import { lookUp } from "../exports/lookup.js";
import { type Graph, listsPackage, perGraph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { copiesChangingCommonJs, dependsOnMoment } from "../mutation/shared-state.js";
import { openTargetOf } from "../targets.js";
import { isAssumedPure } from "./assumed-pure.js";
import { definitionOf } from "./definitions.js";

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

/** How many functions deep a call is followed. */
const MAX_DEPTH = 40;

const verdictsOf = perGraph(() => new Map<Definition, boolean>());

function isPureThrough(
  graph: Graph,
  module: Module,
  request: Request,
  path: readonly string[],
  depth: number,
  isDiscarded = false,
): boolean {
  const { specifier } = request;
  if ((!isDiscarded && isKnownPure(specifier, path)) || listsPackage(graph.options.assumePure, specifier)) return true;
  const [name, ...rest] = path;
  const target = openTargetOf(graph, module, request);
  const lookup = target && name !== undefined && depth < MAX_DEPTH ? lookUp(graph, target, name) : undefined;
  if (lookup?.kind !== "found") return false;

  // A barrel may pass on a package's function, or a whole namespace.
  let last = lookup;
  while (last.step && last.next && openTargetOf(graph, last.module, last.step.request)) last = last.next;
  if (last.step) {
    const { request: onward, imported } = last.step;
    return isPureThrough(
      graph,
      last.module,
      onward,
      imported === NAMESPACE ? rest : [imported, ...rest],
      depth + 1,
      isDiscarded,
    );
  }

  const found = definitionOf(graph, lookup);
  if (!found) return false;
  const { plain, from, pureIf } = found.definition;
  const reads = (key: string) => READING_METHODS.has(key) || PRIMITIVE_METHODS.has(key);
  if (plain)
    return (
      rest.length > 0 &&
      rest.every((key) => key === "()" || reads(key)) &&
      !rest.slice(0, -1).some((key) => ELEMENT_METHODS.has(key))
    );
  if (from)
    return isPureCallee(
      graph,
      found.module,
      { request: from.request, path: [...from.path, ...rest] },
      depth + 1,
      isDiscarded,
    );
  if (!pureIf || rest.length > 0) return false;
  const verdicts = verdictsOf(graph);
  if (!verdicts.has(found.definition)) {
    // Functions that call each other across modules are not followed round.
    verdicts.set(found.definition, false);
    verdicts.set(
      found.definition,
      pureIf.every((callee) => isPureCallee(graph, found.module, callee, depth + 1)),
    );
  }
  return verdicts.get(found.definition) === true;
}

function isPureCallee(
  graph: Graph,
  module: Module,
  { request, path }: Callee,
  depth = 0,
  isDiscarded = false,
): boolean {
  return isPureThrough(graph, module, module.facts.requests[request] as Request, path, depth, isDiscarded);
}

/** What a module's own code does, as it loads, that must be neither dropped nor reordered. In source order. */
export const effectsOf = perKey((graph, module: Module): readonly Span[] => {
  if (isAssumedPure(graph, module.path)) return [];
  const { effects, observed } = module.loading;
  const copies = module.facts.requests.filter((request) => copiesChangingCommonJs(graph, module, request));
  if (effects.length + observed.length === 0) return copies;
  const isDeclaredPure = graph.project.isDeclaredPure(module.path);
  const own = effects.filter(
    ({ visible, callee }) =>
      (visible || !isDeclaredPure) && !(callee && isPureCallee(graph, module, callee, 0, visible)),
  );
  const reads = observed.filter((access) => dependsOnMoment(graph, module, access));
  return [...own, ...copies, ...reads.map(({ start }) => ({ start, end: start + 1 }))].sort(
    (a, b) => a.start - b.start,
  );
});
