import type { Explorer, Module, Request, Route, Target, Use } from "../../src/sdk/index.js";
import { isCall, membersReadBy, NAMESPACE, perGraph, perKey } from "../../src/sdk/index.js";

/** Which exports and stars of the project something asks for. */
export interface Reached {
  /** Modules of which every export may be used. */
  whole: Set<Target>;
  /** `Export`s, and the `Request`s of stars. */
  parts: Set<object>;
}

/** Undefined if the request may use any export. */
export function namesAskedBy(graph: Explorer, module: Module, request: Request): string[] | undefined {
  const { kind, bindings, use } = request;
  if (kind === "mock" || kind === "path" || kind === "augment") return undefined;
  const wholes = bindings.filter(({ imported }) => imported === NAMESPACE);
  if (wholes.length > 0 && (kind === "reexport" || module.facts.dynamicScope !== undefined)) return undefined;
  if (wholes.some(({ local }) => module.runtime.jsxFactories.includes(local))) return undefined;
  const uses: Use[] = [...wholes.flatMap((binding) => binding.uses), ...(use ? [use] : [])];
  // A method that is called on the namespace may reach its siblings through `this`.
  const needsAll = ({ member, pattern }: Use) =>
    member ? isCall(member.role) && graph.readsReceiver(module, request, [member.name]) : !pattern;
  if (uses.some(needsAll)) return undefined;
  return [...bindings.flatMap(({ imported }) => (imported === NAMESPACE ? [] : imported)), ...membersReadBy(uses)];
}

function standInsOf(graph: Explorer, module: Module, request: Request): Target[] {
  const declarations = graph.declarationsOf(module, request);
  return [...graph.variantsOf(module, request), ...(declarations ? [declarations] : [])];
}

export const passesAnythingOn = perKey(
  (_graph, { facts }: Module): boolean =>
    facts.requests.some(({ kind }) => kind === "star") ||
    facts.exports.some(({ link, name, value }) => link ?? (name === "default" && value.kind === "imported")) ||
    facts.commonjs !== undefined,
);

export const reachedOf = perGraph((graph: Explorer): Reached => {
  const whole = new Set<Target>();
  const parts = new Set<object>();
  const walked = new Set<Route>();
  const ask = (module: Module, name: string) => {
    const lookup = graph.lookUp(module, name);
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
    if (graph.unseenUserOf(module)) whole.add(module);
    for (const { module: importer, request } of graph.importersOf(module)) {
      const names = namesAskedBy(graph, importer, request);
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
