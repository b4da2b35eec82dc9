import { type Binding, type Export, NAMESPACE, type Request, type Value } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { membersOf } from "./commonjs.js";
import { isDocType, isSameBinding, type Origin } from "./origins.js";
import { followed, providersOf, type StarPath, starTableOf } from "./stars.js";

/** The way from a module's export to its origin, one module at a time. Routes share their tails. */
export interface Route {
  kind: "found";
  module: Module;
  name: string;
  /** The module's own export of that name, unless a star or CommonJS provides it. */
  export?: Export;
  /** The request that leads on, and the name that it asks for there (or `NAMESPACE`). Absent at the declaration. */
  step?: { request: Request; imported: string };
  /** Absent if the origin is reached with this module or its step. */
  next?: Route;
  /** From here on, some step passes the name as a type only. */
  typeOnly: boolean;
  origin: Origin;
}

export type Lookup =
  | Route
  /** `module` has no such name. It may be one further down the chain. */
  | { kind: "missing"; module: Module; name: string }
  | { kind: "unknown"; place: Place }
  /** Stars bring different bindings of this name. */
  | { kind: "ambiguous"; routes: Route[] };

const ownExportsOf = perKey((_graph, { facts }: Module) => {
  const byName = new Map<string, Export>();
  for (const entry of facts.exports) byName.set(entry.name, entry);
  return byName;
});

/** The export of this name that a module spells out itself, rather than gets by a star. */
export function ownExportOf(graph: Graph, module: Module, name: string): Export | undefined {
  const { exports } = module.facts;
  if (exports.length > 16) return ownExportsOf(graph, module).get(name);
  for (const entry of exports) if (entry.name === name) return entry;
  return undefined;
}

/** The binding that an export passes on. */
export function linkOf({ facts }: Module, link: NonNullable<Export["link"]>): { request: Request; binding: Binding } {
  const request = facts.requests[link.request] as Request;
  return { request, binding: request.bindings[link.binding] as Binding };
}

/** Every name that a module exports, types and clashing names included. */
export function namesOf(graph: Graph, module: Module): { names: Set<string>; open?: Place } {
  const own = module.facts.exports.map(({ name }) => name);
  if (module.facts.commonjs) {
    const { providers, open } = membersOf(graph, module);
    return { names: new Set([...providers.keys(), ...own]), open };
  }
  const { candidates, open } = starTableOf(graph, module);
  return { names: new Set([...own, ...candidates.keys()]), open };
}

type Hop = Pick<Route, "module" | "name" | "export" | "typeOnly"> & Required<Pick<Route, "step">>;

const end = (module: Module, name: string, origin: Origin, entry?: Export): Route => ({
  kind: "found",
  module,
  name,
  export: entry,
  step: undefined,
  next: undefined,
  typeOnly: entry?.typeOnly ?? false,
  origin,
});

function hopsThrough(reached: StarPath, name: string): Hop[] {
  const hops: Hop[] = [];
  for (let at: StarPath | undefined = reached; at; at = at.previous) {
    hops.push({
      module: at.module,
      name,
      step: { request: at.request, imported: name },
      typeOnly: at.request.typeOnly,
    });
  }
  return hops.reverse();
}

/** `exports.a = require("./a").a` passes a name on; any other value is the module's own. */
function passedOn({ facts }: Module, value: Value): Route["step"] {
  if (value.kind !== "imported" || value.path.length > 1) return undefined;
  return { request: facts.requests[value.request] as Request, imported: value.path[0] ?? NAMESPACE };
}

function stepInCommonJs(graph: Graph, module: Module, name: string): Hop[][] | Lookup {
  const { providers, open } = membersOf(graph, module);
  const provider = providers.get(name);
  if (!provider) return open ? { kind: "unknown", place: open } : { kind: "missing", module, name };
  if (provider.request)
    return [[{ module, name, step: { request: provider.request, imported: name }, typeOnly: false }]];
  const { entry } = provider;
  const step = entry.reassigned === undefined && !entry.conditional ? passedOn(module, entry.value) : undefined;
  return step ? [[{ module, name, step, typeOnly: false }]] : end(module, name, { kind: "member", module, entry });
}

/** The ways that lead on, or the answer. */
function stepOf(graph: Graph, module: Module, name: string): Hop[][] | Lookup {
  const entry = ownExportOf(graph, module, name);
  if (entry?.link) {
    const { request, binding } = linkOf(module, entry.link);
    const step = { request, imported: binding.imported };
    return [[{ module, name, export: entry, step, typeOnly: entry.typeOnly }]];
  }
  if (entry) return end(module, name, { kind: "export", module, export: entry }, entry);
  if (module.facts.commonjs) return stepInCommonJs(graph, module, name);

  const providers = providersOf(graph, module, name);
  if (providers.length > 0) return providers.map((reached) => hopsThrough(reached, name));
  const place = name === "default" ? undefined : starTableOf(graph, module).open;
  return place ? { kind: "unknown", place } : { kind: "missing", module, name };
}

/** What a name is, given what each of its ways leads to. */
function settle(results: readonly Lookup[]): Lookup {
  if (results.length === 1) return results[0] as Lookup;
  const found = results.filter((each) => each.kind === "found");
  const routes = found.filter(({ origin }) => !isDocType(origin));
  const first = routes.find(({ typeOnly }) => !typeOnly) ?? routes[0];
  if (first && !routes.every((route) => isSameBinding(route, first))) return { kind: "ambiguous", routes };
  const withKind = (kind: Lookup["kind"]) => results.find((each) => each.kind === kind);
  return withKind("ambiguous") ?? first ?? found[0] ?? withKind("unknown") ?? (results[0] as Lookup);
}

/** Whether a step to `default` yields the whole `module.exports`. */
export function defaultIsWhole(graph: Graph, importer: Module, request: Request, target: Module): boolean {
  if (!target.facts.commonjs || request.kind === "require" || request.kind === "import-equals") return false;
  return importer.runtime.interop === "node" || !membersOf(graph, target).providers.has("__esModule");
}

const lookupsIn = perKey((_graph, _module: Module) => new Map<string, Lookup>());

/** `export { T } from "pkg"` can name a type, which the declarations have and the JavaScript has not. */
function declarationsFor(graph: Graph, { module, step, typeOnly }: Hop, target: Module): Module | undefined {
  const declarations = module.facts.language === "ts" ? graph.declarationsOf(module, step.request) : undefined;
  if (!declarations || declarations === target || lookUp(graph, target, step.imported).kind === "found")
    return undefined;
  const declared = lookUp(graph, declarations, step.imported);
  if (declared.kind !== "found") return undefined;
  const isErased = declared.origin.kind === "export" && declared.origin.export.meaning !== "value";
  return typeOnly || declared.typeOnly || isErased ? declarations : undefined;
}

/** The module in which a hop's name is looked up next, or else the origin. */
function beyond(graph: Graph, hop: Hop): Module | Origin {
  const { module } = hop;
  const { request, imported: name } = hop.step;
  const target = followed(graph, module, request);
  if (name === NAMESPACE) return { kind: "namespace", target };
  if (target.kind !== "module" || request.attributes) return { kind: "outside", target, name };
  if (name === "default" && defaultIsWhole(graph, module, request, target)) return { kind: "namespace", target };
  return declarationsFor(graph, hop, target) ?? target;
}

function prepend(hop: Hop, rest: Lookup | Origin): Lookup {
  if (rest.kind === "missing" || rest.kind === "unknown" || rest.kind === "ambiguous") return rest;
  const next = rest.kind === "found" ? rest : undefined;
  const { module, name, step } = hop;
  const origin = rest.kind === "found" ? rest.origin : rest;
  return {
    kind: "found",
    module,
    name,
    export: hop.export,
    step,
    next,
    typeOnly: hop.typeOnly || next?.typeOnly === true,
    origin,
  };
}

/** What a way leads to, given what lies beyond its last hop. */
function along(graph: Graph, way: readonly Hop[], beyondIt: Lookup | Origin): Lookup {
  const { module, step, export: entry } = way.at(-1) as Hop;
  // `export type { T } from` exports a type, also where its declaration cannot be found.
  const isLost = entry?.typeOnly && (beyondIt.kind === "missing" || beyondIt.kind === "unknown");
  let rest: Lookup | Origin = isLost
    ? { kind: "outside", target: followed(graph, module, step.request), name: step.imported }
    : beyondIt;
  for (let index = way.length - 1; index >= 0; index--) rest = prepend(way[index] as Hop, rest);
  return rest as Lookup;
}

/** Nearly every name has one short way, which needs no guard against cycles. Undefined for the others. */
function resolveDirectly(graph: Graph, module: Module, name: string, steps: number): Lookup | undefined {
  const lookups = lookupsIn(graph, module);
  const known = lookups.get(name);
  if (known) return known;
  let answer = stepOf(graph, module, name);
  if (Array.isArray(answer)) {
    if (answer.length > 1 || steps === 0) return undefined;
    const way = answer[0] as Hop[];
    const last = way.at(-1) as Hop;
    const next = beyond(graph, last);
    const rest = next.kind === "module" ? resolveDirectly(graph, next, last.step.imported, steps - 1) : next;
    if (!rest) return undefined;
    answer = along(graph, way, rest);
  }
  lookups.set(name, answer);
  return answer;
}

/** One name of one module, while its ways are being followed. */
interface Question {
  module: Module;
  name: string;
  ways: Hop[][];
  results: Lookup[];
  /** A way came back to an open question, so the answer may lack what that one finds later. */
  isPartial: boolean;
}

/** Depth first, with a stack of its own: chains can be thousands deep. */
function resolveExport(graph: Graph, start: Module, startName: string): Lookup {
  const stack: Question[] = [];
  const partial = new Map<Module, Map<string, Lookup>>();
  const notePartial = (module: Module, name: string, lookup: Lookup) =>
    partial.set(module, (partial.get(module) ?? new Map()).set(name, lookup));

  /** Undefined if a question had to be opened. */
  function ask(module: Module, name: string): Lookup | undefined {
    const known = lookupsIn(graph, module).get(name);
    if (known) return known;
    const sofar = partial.get(module)?.get(name);
    if (sofar) {
      (stack.at(-1) as Question).isPartial = true;
      return sofar;
    }
    const ways = stepOf(graph, module, name);
    if (!Array.isArray(ways)) {
      lookupsIn(graph, module).set(name, ways);
      return ways;
    }
    // A chain that comes back here exports nothing.
    notePartial(module, name, { kind: "missing", module, name });
    stack.push({ module, name, ways, results: [], isPartial: false });
    return undefined;
  }

  let answer: Lookup | Origin | undefined = ask(start, startName);
  for (let question = stack.at(-1); question; question = stack.at(-1)) {
    const { module, name, ways, results } = question;
    const way = ways[results.length] as Hop[];
    const last = way.at(-1) as Hop;
    if (!answer) {
      const next = beyond(graph, last);
      answer = next.kind === "module" ? ask(next, last.step.imported) : next;
      continue;
    }
    results.push(along(graph, way, answer));
    answer = results.length === ways.length ? settle(results) : undefined;
    if (!answer) continue;
    stack.pop();
    const asker = stack.at(-1);
    if (asker && question.isPartial) {
      asker.isPartial = true;
      notePartial(module, name, answer);
    } else lookupsIn(graph, module).set(name, answer);
  }
  return answer as Lookup;
}

/** The language's own export lookup: an explicit export beats a star, stars skip `default`, cycles end. */
export function lookUp(graph: Graph, module: Module, name: string): Lookup {
  return resolveDirectly(graph, module, name, 6) ?? resolveExport(graph, module, name);
}
