import type { Request } from "../facts/types.js";
import { isDeclarationFile } from "../source/kinds.js";
import { builtinMembers } from "./builtins.js";
import { lexedNamesOf, membersOf } from "./commonjs.js";
import { type Graph, perKey, type Target } from "./graph.js";
import { loadedOf } from "./loaded.js";
import type { Module, Place } from "./module.js";

/** A target that a module reaches through stars alone, and the last star on the way there. */
export interface Reached {
  target: Target;
  module: Module;
  request: Request;
  previous: Reached | undefined;
  typeOnly: boolean;
}

/** The target of a request in this file; declaration files lead to declaration files. */
export function followed(graph: Graph, module: Module, request: Request): Target {
  return (isDeclarationFile(module.path) && graph.declarationsOf(module, request)) || graph.targetOf(module, request);
}

const starsOf = (module: Module): Request[] => module.facts.requests.filter(({ kind }) => kind === "star");

/** Depth first, as the language does it; what only `export type *` reaches comes last. */
function reachedFrom(graph: Graph, start: Module, stopsAt?: ReadonlySet<Target>): Reached[] {
  const reached: Reached[] = [];
  const seen = new Set<Target>([start]);
  const pending: Reached[] = [];
  const typeOnly: Reached[] = [];
  const enter = (module: Module, previous?: Reached) => {
    for (const request of starsOf(module).reverse()) {
      const isType = request.typeOnly || previous?.typeOnly === true;
      (isType ? typeOnly : pending).push({
        target: followed(graph, module, request),
        module,
        request,
        previous,
        typeOnly: isType,
      });
    }
  };
  enter(start);
  for (let next = pending.pop() ?? typeOnly.pop(); next; next = pending.pop() ?? typeOnly.pop()) {
    if (seen.has(next.target)) continue;
    seen.add(next.target);
    reached.push(next);
    if (next.target.kind === "module" && !stopsAt?.has(next.target)) enter(next.target, next);
  }
  return reached;
}

/** The names that a star takes from its target itself, leaving aside the target's own stars. */
function offeredBy(graph: Graph, { target, module, request }: Reached): { names: Iterable<string>; open?: Place } {
  if (target.kind === "builtin") {
    const members = [...builtinMembers(target.name)].filter(([, { enumerable }]) => enumerable);
    return { names: members.map(([name]) => name), open: members.length === 0 ? module.at(request) : undefined };
  }
  const isCode = target.kind === "module";
  if (isCode && !target.facts.commonjs) return { names: target.facts.exports.map(({ name }) => name) };
  const loaded = loadedOf(graph, module, request);
  if (loaded) return { names: [...loaded.members].filter(([, { enumerable }]) => enumerable).map(([name]) => name) };
  if (!isCode) return { names: [], open: module.at(request) };

  const { interop } = module.settings;
  if (interop === "node" && !isDeclarationFile(target.path)) return { names: lexedNamesOf(graph, target) };
  const { providers, open } = membersOf(graph, target);
  const names = [...providers.keys(), ...target.facts.exports.map(({ name }) => name)].filter(
    (name) => name !== "__esModule",
  );
  if (interop !== "unclear") return { names, open };
  const seen = names.filter((name) => lexedNamesOf(graph, target).has(name));
  return { names: seen, open: open ?? (seen.length < names.length ? module.at(request) : undefined) };
}

export interface StarTable {
  /** For each name, the targets that offer it. One may hide another; see `providersOf`. */
  offers: Map<string, Reached[]>;
  /** A star whose names are not all known, or the code that makes it so. */
  open?: Place;
}

export const starTableOf = perKey((graph, module: Module): StarTable => {
  const table: StarTable = { offers: new Map() };
  for (const reached of reachedFrom(graph, module)) {
    const { names, open } = offeredBy(graph, reached);
    table.open ??= open;
    for (const name of names) {
      const known = table.offers.get(name);
      if (known) known.push(reached);
      else if (name !== "default") table.offers.set(name, [reached]);
    }
  }
  return table;
});

/** The targets whose `name` arrives in a module through its stars: an explicit export hides those behind it. */
export function providersOf(graph: Graph, module: Module, name: string): Reached[] {
  const offers = starTableOf(graph, module).offers.get(name) ?? [];
  const mayHide =
    offers.length > 1 && offers.some(({ target }) => target.kind === "module" && starsOf(target).length > 0);
  if (!mayHide) return offers;
  const offering = new Set(offers.map(({ target }) => target));
  return reachedFrom(graph, module, offering).filter(({ target }) => offering.has(target));
}
