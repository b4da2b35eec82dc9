// Can an exported value change after its module has loaded? Its own module may assign it, and any other may replace it
// on an object that it passes through.
import type { Export, Request } from "../../facts/types.js";
import { builtinMembers } from "../exports/builtins.js";
import { lookUp, type Route } from "../exports/lookup.js";
import { declaredBy, entryOf } from "../exports/origins.js";
import { runtimeExportsOf } from "../exports/runtime-exports.js";
import { type Graph, listsPackage, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { covers, standInsOf } from "../references/mocks.js";
import { patchOf, spyOf, writeOfKey } from "./writes.js";

/** A value can change after its module has loaded; `cause` is the code that may do it, where there is a file. */
export interface Mutation {
  cause?: Place;
}

/** These are also globals, or keep their state in their own members. */
const STATEFUL_BUILTINS = new Set(["node:process", "node:console", "node:cluster", "node:module", "node:domain"]);

/** `var Color; (…)(Color || (Color = {}))` is settled by the time its module has loaded. */
const lateWriteOf = ({ facts }: Module, { reassigned, reassignedLater }: Export): number | undefined =>
  facts.dynamicScope === undefined ? reassignedLater : reassigned;

/** A test may change the object that it has put in a module's place: `stub.send = other`. */
function inStub(graph: Graph, importer: Module, request: Request, name: string): Mutation | undefined {
  const stubs = standInsOf(graph, graph.targetOf(importer, request), importer);
  const stub = stubs.find((each) => each.mock.mayChange && covers(each, name));
  return stub && { cause: stub.place };
}

function alongRoute(graph: Graph, route: Route): Mutation | undefined {
  for (let at: Route | undefined = route; at; at = at.next) {
    const { module, name } = at;
    const { commonjs } = module.facts;
    if (commonjs?.volatile !== undefined) return { cause: module.at(commonjs.volatile) };
    // An ES module's namespace can be spied on once it is compiled, but handing it to a function is no sign of that.
    const cause = commonjs ? patchOf(graph, module, name) : spyOf(graph, module, name);
    if (cause) return { cause };
    const stub = at.step && inStub(graph, module, at.step.request, at.step.imported);
    if (stub) return stub;
  }
  const { origin } = route;
  if (origin.kind === "namespace") return undefined;
  if (origin.kind === "outside") return mutationIn(graph, origin.target, origin.name);
  const reassigned = origin.kind === "export" ? lateWriteOf(origin.module, origin.export) : origin.entry.reassigned;
  return reassigned === undefined ? undefined : { cause: origin.module.at(reassigned) };
}

/** Why an export of a target may change after it has loaded, whoever imports it. */
export function mutationIn(graph: Graph, target: Target, name: string): Mutation | undefined {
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
  const stub = inStub(graph, importer, request, name);
  if (stub) return stub;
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
  return [target, ...variants].map((each) => mutationIn(graph, each, name)).find(Boolean);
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
  const cause = offset === undefined ? writeOfKey(graph, name) : module.at(offset);
  return cause && { cause };
}
