// How far a name can be followed before something must not be skipped.
import type { Explorer, Module, Place, Request, Route } from "../../src/sdk/index.js";
import { isRelative, isRequire, NAMESPACE, perRound } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";

/** A module passes a name on from a request. */
export interface Hop {
  module: Module;
  /** What the module exports it as. */
  name: string;
  request: Request;
  imported: string;
  /** The route in the module that the request leads to, if that is one we look into. */
  next: Route | undefined;
  /** The name is passed on as a type only, here or earlier. */
  typeOnly: boolean;
}

export function routeOf(graph: Explorer, module: Module | undefined, name: string): Route | undefined {
  const lookup = module && name !== NAMESPACE ? graph.lookUp(module, name) : undefined;
  return lookup?.kind === "found" ? lookup : undefined;
}

/** `import Button from "./Button"; export default Button;` passes the name on as well, as a copy. */
export function copiedImportOf({ facts }: Module, entry: Route["export"]): Route["step"] {
  if (entry?.name !== "default" || entry.value.kind !== "imported" || entry.local === undefined) return undefined;
  const request = facts.requests[entry.value.request] as Request;
  const binding = request.kind === "import" ? request.bindings.find(({ local }) => local === entry.local) : undefined;
  return binding && { request, imported: binding.imported };
}

export function hasOwnVariants(graph: Explorer, module: Module, request: Request): boolean {
  const resolution = graph.resolutionOf(module, request);
  return (
    resolution.kind === "file" && !!resolution.variants?.length && graph.openTargetOf(module, request) !== undefined
  );
}

/** The hop out of a route's module; undefined at the declaration. */
function hopFrom({ graph, show, limits }: Flattening, route: Route): Hop | FlattenObstacle | undefined {
  const { module, name } = route;
  const step = route.step ?? copiedImportOf(module, route.export);
  if (!step || step.request.attributes || limits?.maySkip(module) === false) return undefined;
  const { request, imported } = step;
  const stop = (reason: FlattenObstacle["reason"], cause = module.at(request)): FlattenObstacle => ({
    reason,
    cause,
    details: { name, barrel: show(module.path) },
  });

  const boundary = graph.wholeBoundaryOf(module);
  if (boundary) return stop(boundary.kind, boundary.place);
  const rule = graph.ruleOnSpelling(module, request);
  if (rule) return stop("configured", rule);
  if (hasOwnVariants(graph, module, request)) return stop("conditional-source");
  if (route.export?.merged) return stop("untraceable", module.at(route.export));
  const target = graph.openTargetOf(module, request);
  const hazard = (!route.step || module.facts.commonjs) && graph.copyHazardOf(module, request, [imported]);
  if (hazard) return stop("copied-value", hazard.kind === "changes" ? hazard.cause : undefined);
  const isWhole = route.step !== undefined && !route.next;
  const next = !target || isWhole ? undefined : (route.next ?? routeOf(graph, target, imported));
  return { module, name, request, imported, next, typeOnly: request.typeOnly || route.export?.typeOnly === true };
}

/** Between ES modules of one package, an importer that may reach the last of them has no use for the others. */
function isPlain(graph: Explorer, { module, request, next }: Hop): boolean {
  // Whether a mock or an augmentation is in the way depends on the importer.
  if (graph.boundaryOf(module)) return false;
  if (!next || !module.isOwn || module.facts.commonjs || next.module.facts.commonjs || isRequire(request)) return false;
  return module.package === next.module.package && !graph.declarationsOf(module, request);
}

const leapsOf = perRound((_context: Flattening) => new Map<Route, Hop>());

/** The last hop of the plain run that starts with this one. It is remembered, so that a long chain is walked once. */
function leapFrom(context: Flattening, route: Route, first: Hop): Hop {
  const leaps = leapsOf(context);
  const run: [Route, Hop][] = [];
  let last: Hop | undefined;
  for (
    let at = route, hop: ReturnType<typeof hopFrom> = first;
    hop && "request" in hop && isPlain(context.graph, hop);
  ) {
    last = leaps.get(at);
    if (last) break;
    run.push([at, hop]);
    at = hop.next as Route;
    hop = hopFrom(context, at);
  }
  for (const [at, hop] of run.reverse()) {
    last = !last ? hop : hop.typeOnly && !last.typeOnly ? { ...last, typeOnly: true } : last;
    leaps.set(at, last);
  }
  return last ?? first;
}

/** A config's rule for a barrel's alias or package name does not concern a request by its path. */
function ruleOnEntry({ graph, options }: Flattening, specifier: string, barrel: Module): Place | undefined {
  if (isRelative(specifier)) return undefined;
  return graph.ruleOnNameOf(barrel) ?? (options.addExports ? graph.ruleAgainstNewSubpaths(barrel) : undefined);
}

/**
 * The hops whose targets could serve an importer, nearest first, and what stands in the way of the next one.
 * With `leaps`, only the last of each plain run is listed.
 */
export function reexportChainOf(
  context: Flattening,
  specifier: string,
  start: Route,
  leaps: (hop: Hop) => boolean,
): { hops: Hop[]; obstacle?: FlattenObstacle } {
  const hops: Hop[] = [];
  for (let route: Route | undefined = start; route; ) {
    const found = hopFrom(context, route);
    if (!found || "reason" in found) return { hops, obstacle: found };
    const cause = ruleOnEntry(context, hops.at(-1)?.request.specifier ?? specifier, route.module);
    const details = cause && { name: route.name, barrel: context.show(route.module.path) };
    if (details) return { hops, obstacle: { reason: "configured", cause, details } };
    const hop: Hop = leaps(found) ? leapFrom(context, route, found) : found;
    hops.push(hops.at(-1)?.typeOnly ? { ...hop, typeOnly: true } : hop);
    route = hop.next;
  }
  return { hops };
}
