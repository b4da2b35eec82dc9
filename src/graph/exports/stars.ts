import type { Request } from "../../facts/types.js";
import { isDeclarationFile, isPage } from "../../source/kinds.js";
import { append } from "../../util/collections.js";
import { postOrder } from "../../util/post-order.js";
import { type Graph, perGraph, perKey, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { builtinMembers } from "./builtins.js";
import { enumerableMembersOf, lexedNamesOf, membersOf } from "./commonjs.js";
import { runtimeExportsOf } from "./runtime-exports.js";

/** A target that a module reaches through stars alone, and the last star on the way there. */
export interface StarPath {
  target: Target;
  module: Module;
  request: Request;
  previous: StarPath | undefined;
  typeOnly: boolean;
}

/** The target of a request in this file; declaration files lead to declaration files. */
export function followed(graph: Graph, module: Module, request: Request): Target {
  return (isDeclarationFile(module.path) && graph.declarationsOf(module, request)) || graph.targetOf(module, request);
}

/** A module's `export * from` statements. */
export const starsOf = ({ facts }: Module): Request[] => facts.requests.filter(({ kind }) => kind === "star");

/** The names that a star brings. */
export interface StarNames {
  names: Iterable<string>;
  /** A star whose names are not all known, or the code that makes it so. */
  open?: Place;
}

/**
 * Barrels with few names are summed up from the bottom, so that a long chain is walked once and not from each of its
 * links. Summing up large ones too would take memory in the square of the chain's length.
 */
const MAX_SUMMED_UP = 64;

/** All that a barrel exports, its stars included; null where it has too many names or reaches a cycle of stars. */
const summariesOf = perGraph(() => new Map<Target, StarNames | null>());

const isBarrel = (target: Target): target is Module =>
  target.kind === "module" && target.facts.requests.some(({ kind }) => kind === "star");

/** Astro and the plug-ins of MDX add exports that the text does not show, such as `frontmatter` and `toc`. */
const addedExportsOf = (module: Module): Place | undefined => (isPage(module.path) ? module.at(0) : undefined);

function summaryOf(graph: Graph, module: Module): StarNames | null {
  const names = new Set(module.facts.exports.map(({ name }) => name));
  let open = addedExportsOf(module);
  for (const request of starsOf(module)) {
    const target = followed(graph, module, request);
    const brings = isBarrel(target) ? summariesOf(graph).get(target) : starNamesOf(graph, { target, module, request });
    if (!brings) return null;
    open ??= brings.open;
    for (const name of brings.names) if (names.add(name).size > MAX_SUMMED_UP) return null;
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
function reachedFrom(graph: Graph, start: Module, stopsAt?: ReadonlySet<Target>): StarPath[] {
  const reached: StarPath[] = [];
  const seen = new Set<Target>([start]);
  const pending: StarPath[] = [];
  const typeOnly: StarPath[] = [];
  const enter = (module: Module, previous?: StarPath) => {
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
export function starNamesOf(
  graph: Graph,
  { target, module, request }: Pick<StarPath, "target" | "module" | "request">,
): StarNames {
  if (target.kind === "builtin") {
    const members = [...builtinMembers(target.name)].filter(([, { enumerable }]) => enumerable);
    return { names: members.map(([name]) => name), open: members.length === 0 ? module.at(request) : undefined };
  }
  const isCode = target.kind === "module";
  if (isCode && !target.facts.commonjs)
    return { names: target.facts.exports.map(({ name }) => name), open: addedExportsOf(target) };
  const loaded = isCode && isDeclarationFile(target.path) ? undefined : runtimeExportsOf(graph, module, request);
  if (loaded) return { names: [...loaded.members].filter(([, { enumerable }]) => enumerable).map(([name]) => name) };
  if (!isCode) return { names: [], open: module.at(request) };

  const { interop } = module.runtime;
  if (interop === "node" && !isDeclarationFile(target.path)) return { names: lexedNamesOf(graph, target) };
  const { names: copied, open } = enumerableMembersOf(membersOf(graph, target), target);
  const names = [...copied, ...target.facts.exports.map(({ name }) => name)].filter((name) => name !== "__esModule");
  if (interop !== "unclear") return { names, open };
  const seen = names.filter((name) => lexedNamesOf(graph, target).has(name));
  return { names: seen, open: open ?? (seen.length < names.length ? module.at(request) : undefined) };
}

export interface StarTable {
  /** For each name, the targets that bring it. One may hide another; see `providersOf`. */
  candidates: Map<string, StarPath[]>;
  /** A star whose names are not all known, or the code that makes it so. */
  open?: Place;
}

/** The names that a module's stars bring, and the modules that they come from. */
export const starTableOf = perKey((graph, module: Module): StarTable => {
  const table: StarTable = { candidates: new Map(), open: addedExportsOf(module) };
  if (!isBarrel(module)) return table;
  sumUpBelow(graph, module);
  for (const reached of reachedFrom(graph, module)) {
    const { names, open } = summariesOf(graph).get(reached.target) ?? starNamesOf(graph, reached);
    table.open ??= open;
    for (const name of names) if (name !== "default") append(table.candidates, name, reached);
  }
  return table;
});

/** The targets whose `name` arrives in a module through its stars: an explicit export hides those behind it. */
export function providersOf(graph: Graph, module: Module, name: string): StarPath[] {
  const candidates = starTableOf(graph, module).candidates.get(name) ?? [];
  const mayHide =
    candidates.length > 1 && candidates.some(({ target }) => isBarrel(target) && !summariesOf(graph).get(target));
  if (!mayHide) return candidates;
  const bringing = new Set(candidates.map(({ target }) => target));
  return reachedFrom(graph, module, bringing).filter(({ target }) => bringing.has(target));
}
