import type { MemberEntry, Request, Shape, ShapeEntry } from "../../facts/types.js";
import { library } from "../../util/library.js";
import { postOrder } from "../../util/post-order.js";
import { type Graph, perGraph, perKey, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { builtinMembers } from "./builtins.js";
import { namesOf } from "./lookup.js";

/** Where a member of an object comes from: its own entry, or another module that is spread into it or stands for it. */
export type Provider = { entry: MemberEntry; request?: undefined } | { entry?: ShapeEntry; request: Request };

export interface Members {
  providers: Map<string, Provider>;
  /** Code that may add members that are not listed. */
  open?: Place;
}

/** The requests whose object `module.exports` may be, as in `module.exports = require("./impl")`. */
export function aliasesOf({ facts }: Module, shape = facts.commonjs): Request[] {
  return (shape?.bases ?? []).flatMap((base) =>
    base.kind === "imported" && base.path.length === 0 ? (facts.requests[base.request] as Request) : [],
  );
}

const answersOf = perGraph(() => new Map<Module, Members>());

/** What a spread or a compiled star copies. A member that only some paths set makes the set an open one. */
export function enumerableMembersOf({ providers, open }: Members, module: Module): { names: string[]; open?: Place } {
  const listed = [...providers].filter(([, { entry }]) => entry?.kind !== "member" || entry.enumerable);
  const uncertain = listed.find(([, { entry }]) => entry?.kind === "member" && entry.conditional)?.[1].entry;
  return { names: listed.map(([name]) => name), open: open ?? (uncertain && module.at(uncertain)) };
}

/** The names that `module.exports` gets by being a target, or by copying it. */
function copiedFrom(
  graph: Graph,
  module: Module,
  request: Request,
  isCopy = false,
): { names: Iterable<string>; open?: Place } {
  const target = graph.targetOf(module, request);
  if (target.kind === "builtin") return { names: builtinMembers(target.name).keys() };
  if (target.kind !== "module") return { names: [], open: module.at(request) };
  if (!target.facts.commonjs) return namesOf(graph, target);
  // In a cycle the other module is not finished, and what it has by then depends on the entry.
  const members = answersOf(graph).get(target);
  if (!members) return { names: [], open: module.at(request) };
  return isCopy ? enumerableMembersOf(members, target) : { names: members.providers.keys(), open: members.open };
}

/** The members of an object of this module. The modules that it spreads are worked out first. */
export function membersOfShape(graph: Graph, module: Module, shape: Shape): Members {
  for (const source of sourcesOf(graph, module, shape)) if (shape !== module.facts.commonjs) membersOf(graph, source);
  const providers = new Map<string, Provider>();
  const aliases = aliasesOf(module, shape);
  const isListed = shape.bases.every(
    ({ kind }) => kind === "object" || kind === "function" || kind === "class" || kind === "primitive",
  );
  const isOpen = !isListed && aliases.length < shape.bases.length;
  let open = shape.open !== undefined || isOpen ? module.at(shape.open ?? shape) : undefined;

  // Where a condition picks one of several modules, only what all of them have is certain.
  const arms = aliases.map((request) => copiedFrom(graph, module, request));
  const [first, ...others] = arms.map(({ names }) => new Set(names));
  for (const name of arms.length === shape.bases.length && first ? first : []) {
    if (others.every((names) => names.has(name))) providers.set(name, { request: aliases[0] as Request });
  }
  open ??= arms.find((arm) => arm.open)?.open ?? (shape.bases.length > 1 ? module.at(shape) : undefined);

  for (const entry of shape.entries) {
    if (entry.kind === "member") {
      providers.set(entry.name, { entry });
      continue;
    }
    const request = module.facts.requests[entry.request] as Request;
    const copied = copiedFrom(graph, module, request, true);
    open ??= copied.open;
    // What is not listed may overwrite what is.
    if (copied.open && !entry.star) providers.clear();
    for (const name of copied.names) {
      const isSkipped = entry.star ? name === "default" || providers.has(name) : entry.omit.includes(name);
      if (!isSkipped && name !== "__esModule") providers.set(name, { entry, request });
    }
  }
  return { providers, open };
}

function sourcesOf(graph: Graph, module: Module, shape: Shape): Module[] {
  const spread = shape.entries.flatMap((entry) =>
    entry.kind === "spread" ? (module.facts.requests[entry.request] as Request) : [],
  );
  return [...aliasesOf(module, shape), ...spread]
    .map((request) => graph.targetOf(module, request))
    .filter((target): target is Module => target.kind === "module" && target.facts.commonjs !== undefined);
}

/** The members of a CommonJS module's `module.exports`. */
export function membersOf(graph: Graph, module: Module): Members {
  const answers = answersOf(graph);
  postOrder(
    module,
    (each) => sourcesOf(graph, each, each.facts.commonjs as Shape),
    (each) => answers.set(each, membersOfShape(graph, each, each.facts.commonjs as Shape)),
    (each) => answers.has(each),
  );
  return answers.get(module) as Members;
}

type Lexer = { parse(text: string): { exports: string[]; reexports: string[] } };

// The `require` build is plain JavaScript; the other one reserves gigabytes for WebAssembly.
const lexer = library<Lexer>("cjs-module-lexer");

/** What Node's lexer finds in a text. */
function lex(text: string): ReturnType<Lexer["parse"]> {
  const { parse } = lexer();
  try {
    return parse(text);
  } catch {
    return { exports: [], reexports: [] };
  }
}

/** The names that a native ES module can import from a CommonJS module, besides `default`. */
export const lexedNamesOf = perKey((graph, module: Module): ReadonlySet<string> => {
  const names = new Set<string>();
  const reached = new Set<Target>([module]);
  for (const each of reached) {
    if (each.kind !== "module") continue;
    // Node is given the compiler's output, where `export =` has become an assignment.
    const { exports, reexports } = lex(
      each.facts.language === "ts" ? each.text.replace(/^export\s*=/m, "module.exports =") : each.text,
    );
    for (const name of exports) names.add(name);
    for (const request of each.facts.requests) {
      if (reexports.includes(request.specifier)) reached.add(graph.targetOf(each, request));
    }
  }
  return names;
});
