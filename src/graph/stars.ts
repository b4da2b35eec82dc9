import type { Request } from "../facts/types.js";
import { append } from "../source/collections.js";
import { isDeclarationFile } from "../source/kinds.js";
import { builtinMembers } from "./builtins.js";
import { enumerableMembersOf, lexedNamesOf, membersOf } from "./commonjs.js";
import { type Graph, perGraph, perKey, type Target } from "./graph.js";
import { loadedOf } from "./loaded.js";
import type { Module, Place } from "./module.js";
import { postOrder } from "./post-order.js";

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

export const starsOf = ({ facts }: Module): Request[] => facts.requests.filter(({ kind }) => kind === "star");

export interface Offer {
  names: Iterable<string>;
  /** A star whose names are not all known, or the code that makes it so. */
  open?: Place;
}

/**
 * Barrels with few names are summed up from the bottom, so that a long chain is walked once and not from each of its
 * links. Summing up large ones too would take memory in the square of the chain's length.
 */
const MAX_SUMMED_UP = 64;

/** All that a barrel offers, its stars included; null where it has too many names or reaches a cycle of stars. */
const summariesOf = perGraph(() => new Map<Target, Offer | null>());

const isBarrel = (target: Target): target is Module =>
  target.kind === "module" && target.facts.requests.some(({ kind }) => kind === "star");

function summaryOf(graph: Graph, module: Module): Offer | null {
  const names = new Set(module.facts.exports.map(({ name }) => name));
  let open: Place | undefined;
  for (const request of starsOf(module)) {
    const target = followed(graph, module, request);
    const offer = isBarrel(target) ? summariesOf(graph).get(target) : offeredBy(graph, { target, module, request });
    if (!offer) return null;
    open ??= offer.open;
    for (const name of offer.names) if (names.add(name).size > MAX_SUMMED_UP) return null;
  }
  return { names, open };
}

function sumUpBelow(graph: Graph, start: Module): void {
  const summaries = summariesOf(graph);
  postOrder(
    start,
    (module) =>
      starsOf(module)
        .map((request) => followed(graph, module, request))
        .filter(isBarrel),
    (module) => summaries.set(module, summaryOf(graph, module)),
    (module) => summaries.has(module),
  );
}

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
    const { target } = next;
    if (target.kind === "module" && !stopsAt?.has(target) && !summariesOf(graph).get(target)) enter(target, next);
  }
  return reached;
}

/** The names that a star takes from its target itself, leaving aside the target's own stars. */
export function offeredBy(
  graph: Graph,
  { target, module, request }: Pick<Reached, "target" | "module" | "request">,
): Offer {
  if (target.kind === "builtin") {
    const members = [...builtinMembers(target.name)].filter(([, { enumerable }]) => enumerable);
    return { names: members.map(([name]) => name), open: members.length === 0 ? module.at(request) : undefined };
  }
  const isCode = target.kind === "module";
  if (isCode && !target.facts.commonjs) return { names: target.facts.exports.map(({ name }) => name) };
  const loaded = isCode && isDeclarationFile(target.path) ? undefined : loadedOf(graph, module, request);
  if (loaded) return { names: [...loaded.members].filter(([, { enumerable }]) => enumerable).map(([name]) => name) };
  if (!isCode) return { names: [], open: module.at(request) };

  const { interop } = module.settings;
  if (interop === "node" && !isDeclarationFile(target.path)) return { names: lexedNamesOf(graph, target) };
  const { names: copied, open } = enumerableMembersOf(membersOf(graph, target), target);
  const names = [...copied, ...target.facts.exports.map(({ name }) => name)].filter((name) => name !== "__esModule");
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
  if (!isBarrel(module)) return table;
  sumUpBelow(graph, module);
  for (const reached of reachedFrom(graph, module)) {
    const { names, open } = summariesOf(graph).get(reached.target) ?? offeredBy(graph, reached);
    table.open ??= open;
    for (const name of names) if (name !== "default") append(table.offers, name, reached);
  }
  return table;
});

/** The targets whose `name` arrives in a module through its stars: an explicit export hides those behind it. */
export function providersOf(graph: Graph, module: Module, name: string): Reached[] {
  const offers = starTableOf(graph, module).offers.get(name) ?? [];
  const mayHide = offers.length > 1 && offers.some(({ target }) => isBarrel(target) && !summariesOf(graph).get(target));
  if (!mayHide) return offers;
  const offering = new Set(offers.map(({ target }) => target));
  return reachedFrom(graph, module, offering).filter(({ target }) => offering.has(target));
}
