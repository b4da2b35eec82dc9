import { type Binding, type Export, type MemberEntry, NAMESPACE, type Request, type Value } from "../facts/types.js";
import { membersOf } from "./commonjs.js";
import { type Graph, perKey, type Target } from "./graph.js";
import type { Module, Place } from "./module.js";
import { followed, providersOf, type Reached, starTableOf } from "./stars.js";

/** Where an exported name ends. */
export type Origin =
  | { kind: "export"; module: Module; export: Export }
  /** A member of `module.exports`. */
  | { kind: "member"; module: Module; entry: MemberEntry }
  /** A whole module: `export * as`, or the default of a CommonJS module. */
  | { kind: "namespace"; target: Target }
  /** A name of something that cannot be looked into: a built-in, an asset, a package that is not installed. */
  | { kind: "outside"; target: Target; name: string };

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

const ownExportsOf = perKey((_graph, { facts }: Module) => new Map(facts.exports.map((entry) => [entry.name, entry])));

function ownExportOf(graph: Graph, module: Module, name: string): Export | undefined {
  const { exports } = module.facts;
  return exports.length > 16 ? ownExportsOf(graph, module).get(name) : exports.find((entry) => entry.name === name);
}

/** Every name that a module exports, types and clashing names included. */
export function namesOf(graph: Graph, module: Module): { names: Set<string>; open?: Place } {
  const own = module.facts.exports.map(({ name }) => name);
  if (module.facts.commonjs) {
    const { providers, open } = membersOf(graph, module);
    return { names: new Set([...providers.keys(), ...own]), open };
  }
  const { offers, open } = starTableOf(graph, module);
  return { names: new Set([...own, ...offers.keys()]), open };
}

export function isSameOrigin(a: Origin, b: Origin): boolean {
  if (a.kind === "export" && b.kind === "export") {
    // `export { x, x as y }` is one binding; `export default x` is a copy of it.
    const isCopy = (a.export.name === "default" && !a.export.list) || (b.export.name === "default" && !b.export.list);
    return a.export === b.export || (a.module === b.module && !isCopy && a.export.local === b.export.local);
  }
  if (a.kind === "member" && b.kind === "member") return a.entry === b.entry;
  if (a.kind === "outside" && b.kind === "outside") return a.target === b.target && a.name === b.name;
  return a.kind === "namespace" && b.kind === "namespace" && a.target === b.target;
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

function hopsThrough(reached: Reached, name: string): Hop[] {
  const hops: Hop[] = [];
  for (let at: Reached | undefined = reached; at; at = at.previous) {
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

function stepInCommonJs(graph: Graph, module: Module, name: string): Hop[] | Lookup {
  const { providers, open } = membersOf(graph, module);
  const provider = providers.get(name);
  if (!provider) return open ? { kind: "unknown", place: open } : { kind: "missing", module, name };
  if (provider.request) return [{ module, name, step: { request: provider.request, imported: name }, typeOnly: false }];
  const { entry } = provider;
  const step = entry.reassigned === undefined && !entry.conditional ? passedOn(module, entry.value) : undefined;
  return step ? [{ module, name, step, typeOnly: false }] : end(module, name, { kind: "member", module, entry });
}

/** The next hops, or the answer. */
function stepOf(graph: Graph, module: Module, name: string): Hop[] | Lookup {
  const entry = ownExportOf(graph, module, name);
  if (entry?.link) {
    const request = module.facts.requests[entry.link.request] as Request;
    const { imported } = request.bindings[entry.link.binding] as Binding;
    return [{ module, name, export: entry, step: { request, imported }, typeOnly: entry.typeOnly }];
  }
  if (entry) return end(module, name, { kind: "export", module, export: entry }, entry);
  if (module.facts.commonjs) return stepInCommonJs(graph, module, name);

  const providers = providersOf(graph, module, name);
  if (providers.length === 1) return hopsThrough(providers[0] as Reached, name);
  const found = providers.map((reached) => travel(graph, hopsThrough(reached, name)));
  const routes = found.filter((each) => each.kind === "found");
  const [first] = routes;
  if (first)
    return routes.every(({ origin }) => isSameOrigin(origin, first.origin)) ? first : { kind: "ambiguous", routes };
  const place = name === "default" ? undefined : starTableOf(graph, module).open;
  return found[0] ?? (place ? { kind: "unknown", place } : { kind: "missing", module, name });
}

/** Whether a step to `default` yields the whole `module.exports`. */
export function defaultIsWhole(graph: Graph, importer: Module, request: Request, target: Module): boolean {
  if (!target.facts.commonjs || request.kind === "require" || request.kind === "import-equals") return false;
  return importer.settings.interop === "node" || !membersOf(graph, target).providers.has("__esModule");
}

const lookupsIn = perKey((_graph, _module: Module) => new Map<string, Lookup>());

/** Follows hops to their end in a loop, and then builds the route backwards. */
function travel(graph: Graph, hops: Hop[]): Lookup {
  let result: Lookup | Origin | undefined;
  const asked = new Set<Hop>();
  while (!result) {
    const { module, step } = hops.at(-1) as Hop;
    const { request, imported: name } = step;
    const target = followed(graph, module, request);
    if (name === NAMESPACE) result = { kind: "namespace", target };
    else if (target.kind !== "module" || request.attributes) result = { kind: "outside", target, name };
    else if (name === "default" && defaultIsWhole(graph, module, request, target))
      result = { kind: "namespace", target };
    else {
      const lookups = lookupsIn(graph, target);
      result = lookups.get(name);
      if (result) break;
      // A chain that comes back here exports nothing.
      lookups.set(name, { kind: "missing", module: target, name });
      const next = stepOf(graph, target, name);
      if (Array.isArray(next)) {
        asked.add(next[0] as Hop);
        for (const hop of next) hops.push(hop);
      } else {
        result = next;
        lookups.set(name, next);
      }
    }
  }
  for (const hop of hops.reverse()) {
    result = prepend(hop, result);
    if (asked.has(hop)) lookupsIn(graph, hop.module).set(hop.name, result);
  }
  return result as Lookup;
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

/** The language's own export lookup: an explicit export beats a star, stars skip `default`, cycles end. */
export function lookUp(graph: Graph, module: Module, name: string): Lookup {
  const lookups = lookupsIn(graph, module);
  let result = lookups.get(name);
  if (!result) {
    lookups.set(name, { kind: "missing", module, name });
    const next = stepOf(graph, module, name);
    result = Array.isArray(next) ? travel(graph, next) : next;
    lookups.set(name, result);
  }
  return result;
}
