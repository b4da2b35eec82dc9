import { lateWritesIn } from "../../facts/exports/late-writes.js";
import { type Export, NAMESPACE, type Request, type Use } from "../../facts/types.js";
import { builtinMembers } from "../exports/builtins.js";
import { aliasesOf } from "../exports/commonjs.js";
import { lookUp, type Route } from "../exports/lookup.js";
import { declaredBy, entryOf } from "../exports/origins.js";
import { runtimeExportsOf } from "../exports/runtime-exports.js";
import { type Graph, listsPackage, perGraph, perKey, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { importersOf } from "../references/importers.js";
import { unparsedUserOf } from "../references/unseen-users.js";

/** A value can change after its module has loaded; `cause` is the code that may do it, where there is a file. */
export interface Mutation {
  cause?: Place;
}

interface Patches {
  byName: Map<string, Place>;
  /** Code that may replace any member. */
  any?: Place;
  /** The object is stored somewhere, so a write to a member of that name on anything may reach it. */
  escapes: boolean;
}

/** These are also globals, or keep their state in their own members. */
const STATEFUL_BUILTINS = new Set(["node:process", "node:console", "node:cluster", "node:module", "node:domain"]);

/** The uses of the object that a request yields; for CommonJS, the default import is that object too. */
export function usesOfWhole(request: Request, target: Target): Use[] {
  const isEsm = target.kind === "module" && !target.facts.commonjs;
  const whole = request.bindings.filter(({ imported }) => imported === NAMESPACE || (imported === "default" && !isEsm));
  return [...whole.flatMap(({ uses }) => uses), ...(request.use ? [request.use] : [])];
}

/** What the project's files do to the object that a target exports. */
const patchesOf = perKey((graph, target: Target): Patches => {
  const patches: Patches = { byName: new Map(), escapes: false };
  const same = new Set([target]);
  for (const each of same) {
    if (each.kind === "module") {
      patches.any ??= unparsedUserOf(graph, each);
      for (const { name, start } of each.facts.commonjs?.lateWrites ?? []) patches.byName.set(name, each.at(start));
      for (const request of aliasesOf(each)) same.add(graph.targetOf(each, request));
    }
    for (const { module, request } of importersOf(graph, each)) {
      if (aliasesOf(module).includes(request)) same.add(module);
      patches.escapes ||= request.kind === "path" || request.kind === "reexport";
      for (const use of usesOfWhole(request, each)) {
        if (use.member?.role === "write") patches.byName.set(use.member.name, module.at(use));
        else if (use.role === "patch" || use.role === "argument") patches.any ??= module.at(use);
        else if (use.member?.name === "default") patches.escapes = true;
        else patches.escapes ||= use.role === "read" || use.role === "shorthand" || use.role === "export";
      }
    }
  }
  return patches;
});

const ASSIGNS = String.raw`\s*(?:\+\+|--|(?:[-+*/%^|&?]{0,2}|<<|>>>?)=(?![=>]))`;

/** Each captures the member's name. */
const MEMBER_WRITE = new RegExp(
  [
    String.raw`(?<!\bthis|\bexports)\.([\w$]+)${ASSIGNS}`,
    String.raw`\[["']([^"'\n]+)["']\]${ASSIGNS}`,
    String.raw`(?:\bdelete\s+|\+\+|--)(?:[\w$]+\.)+([\w$]+)`,
    String.raw`(?:spyOn|stub|spy|replace\w*|method|defineProperty|Reflect\.set)\((?!exports,)[^()]*?,\s*["'\x60]([\w$]+)`,
  ].join("|"),
  "g",
);

/** Where the project writes a member of each name, on whatever object. */
const memberWritesOf = perGraph((graph) => {
  const writes = new Map<string, Place>();
  for (const module of graph.modules.values()) {
    for (const match of module.text.matchAll(MEMBER_WRITE))
      writes.set(match.findLast(Boolean) as string, module.at(match.index));
  }
  return writes;
});

/** Code in the project that may replace a member of a target's object, such as a spy. */
export function patchOf(graph: Graph, target: Target, name: string): Place | undefined {
  const { byName, any, escapes } = patchesOf(graph, target);
  return byName.get(name) ?? any ?? (escapes ? memberWritesOf(graph).get(name) : undefined);
}

/** `var Color; (…)(Color || (Color = {}))` is settled by the time its module has loaded. */
function lateWriteOf(module: Module, { local, reassigned }: Export): number | undefined {
  if (reassigned === undefined || local === undefined || module.facts.dynamicScope !== undefined) return reassigned;
  return module.read(lateWritesIn).get(local);
}

function alongRoute(graph: Graph, route: Route): Mutation | undefined {
  for (let at: Route | undefined = route; at; at = at.next) {
    const { module, name } = at;
    const { commonjs } = module.facts;
    if (commonjs?.volatile !== undefined) return { cause: module.at(commonjs.volatile) };
    // An ES module's namespace can be spied on once it is compiled, but handing it to a function is no sign of that.
    const cause = commonjs ? patchOf(graph, module, name) : spyOf(graph, module);
    if (cause) return { cause };
  }
  const { origin } = route;
  if (origin.kind === "namespace") return undefined;
  if (origin.kind === "outside") return inTarget(graph, origin.target, origin.name);
  const reassigned = origin.kind === "export" ? lateWriteOf(origin.module, origin.export) : origin.entry.reassigned;
  return reassigned === undefined ? undefined : { cause: origin.module.at(reassigned) };
}

/** `jest.spyOn(namespace, …)` and the like. */
export const spyOf = perKey((graph, module: Module): Place | undefined => {
  for (const { module: importer, request } of importersOf(graph, module)) {
    if (!request.use && request.bindings.every(({ imported }) => imported !== NAMESPACE && imported !== "default"))
      continue;
    const spy = usesOfWhole(request, module).find(({ role, member }) => role === "patch" || member?.role === "write");
    if (spy) return importer.at(spy);
  }
  return undefined;
});

function inTarget(graph: Graph, target: Target, name: string): Mutation | undefined {
  if (target.kind === "module") {
    const lookup = lookUp(graph, target, name);
    if (lookup.kind === "found") return alongRoute(graph, lookup);
    return { cause: lookup.kind === "unknown" ? lookup.place : undefined };
  }
  const cause = patchOf(graph, target, name);
  if (cause || target.kind !== "builtin") return { cause };
  const isAccessor = builtinMembers(target.name).get(name)?.isAccessor && name !== "promises";
  return isAccessor || STATEFUL_BUILTINS.has(target.name) ? {} : undefined;
}

/** Why a copy of a member, taken once its module has loaded, may come to differ from the member. */
export function mutationOf(graph: Graph, importer: Module, request: Request, name: string): Mutation | undefined {
  const target = graph.targetOf(importer, request);
  if (name === "default" && target.kind === "module" && target.facts.commonjs && request.kind !== "require")
    return undefined;
  // A vouched-for package keeps its functions; only the project may still replace them.
  const loaded = runtimeExportsOf(graph, importer, request)?.members.get(name);
  if (loaded?.isFunction || listsPackage(graph.options.trust, request.specifier)) {
    const origin = target.kind === "module" ? declaredBy(lookUp(graph, target, name)) : undefined;
    const reassigned = origin && entryOf(origin).reassigned;
    const cause = patchOf(graph, target, name);
    if (cause || reassigned === undefined) return cause && { cause };
  }
  // What a variant lacks stays `undefined`.
  const variants = graph
    .variantsOf(importer, request)
    .filter((each) => each.kind !== "module" || lookUp(graph, each, name).kind === "found");
  return [target, ...variants].map((each) => inTarget(graph, each, name)).find(Boolean);
}

/** The same for a member of the default export, which for CommonJS is the module's own object. */
export function memberMutationOf(graph: Graph, importer: Module, request: Request, name: string): Mutation | undefined {
  const target = graph.targetOf(importer, request);
  if (target.kind !== "module" || target.facts.commonjs) return mutationOf(graph, importer, request, name);
  const lookup = lookUp(graph, target, "default");
  if (lookup.kind !== "found" || lookup.origin.kind !== "export") return {};
  const { module, export: exported } = lookup.origin;
  const entry = exported.shape?.entries.findLast((each) => each.kind === "member" && each.name === name);
  const offset = exported.reassigned ?? exported.shape?.volatile ?? (entry?.kind === "member" ? entry.reassigned : 0);
  // Any file may hold the object, so any write to a member of that name counts.
  const cause = offset === undefined ? memberWritesOf(graph).get(name) : module.at(offset);
  return cause && { cause };
}
