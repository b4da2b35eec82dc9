// Rewriting one request so that its names come from where they are declared.

import type { Edit, Module, NewRequest, Request, Route } from "../../src/sdk/index.js";
import { isObstacle, repoint, repointAccess } from "../../src/sdk/index.js";
import { type Address, addressOfRequest } from "./address.js";
import { isAllowed } from "./allow.js";
import type { Wanted } from "./destination.js";
import { type Destination, destinationOf } from "./destination.js";
import type { Arrangement } from "./effects.js";
import { keepEffects, type LoadContext, type NewStatement } from "./effects.js";
import { type BarrelNames, type Name, namesOf } from "./names.js";
import type { Flattening } from "./options.js";
import { DEFAULT_BARE_IMPORTS } from "./options.js";
import { cycleObstacle } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Hop } from "./reexport-chain.js";
import type { Rewrite } from "./rewrite.js";

interface AllowedDestination extends Destination {
  unproven?: readonly FlattenObstacle[];
}

/** The names that go to one module. */
interface Group extends NewStatement {
  route: Route;
  moves: { name: Name; destination: AllowedDestination }[];
}

/** A request whose names have been traced, before its effects are looked at. */
export interface Tracing {
  module: Module;
  request: Request;
  barrel: Module;
  groups: Group[];
  staying: Name[];
  namespace: BarrelNames["namespace"];
  /** Why names stay, once for each reason. */
  obstacles: FlattenObstacle[];
  isCautious: boolean;
}

/** The order in which the barrel, and the barrels under it, list two names. */
function compareRoutes(first: Route, second: Route): number {
  let a: Route | undefined = first;
  let b: Route | undefined = second;
  while (a?.step && b?.step && a.step.request === b.step.request) {
    a = a.next;
    b = b.next;
  }
  return (a?.step?.request.start ?? Number.MAX_SAFE_INTEGER) - (b?.step?.request.start ?? Number.MAX_SAFE_INTEGER);
}

/** `destinationOf`, but it enters a cycle at an unsafe module if `--allow` covers each read that may then fail. */
function allowedDestinationOf(
  context: Flattening,
  wanted: Wanted,
  isCautious: boolean,
): AllowedDestination | FlattenObstacle | undefined {
  const { graph } = context;
  const proven = destinationOf(context, wanted, isCautious);
  const obstacle = proven && (isObstacle(proven) ? proven : proven.shortfall);
  if (obstacle?.reason !== "cycle-order" || !isAllowed(context, obstacle)) return proven;
  // No cycle is in the way of a name that loads nothing.
  const unchecked = destinationOf(context, { ...wanted, loads: false }, isCautious);
  if (!unchecked || isObstacle(unchecked)) return proven;
  const target = graph.openTargetOf(unchecked.hop.module, unchecked.hop.request);
  const reads = target ? graph.dangersOfEntering(target) : [];
  const causes = reads.length > 0 ? reads.map((read) => cycleObstacle(context, wanted.request, read)) : [obstacle];
  if (!causes.every((cause) => isAllowed(context, cause))) return proven;
  return { ...unchecked, unproven: [...((unchecked as AllowedDestination).unproven ?? []), ...causes] };
}

export function trace(
  context: Flattening,
  module: Module,
  request: Request,
  barrel: Module,
  isCautious = false,
): Tracing {
  const { graph } = context;
  const { names, namespace, obstacle } = namesOf(context, module, request, barrel);
  const groups = new Map<string, Group>();
  const staying: Name[] = [];
  const obstacles = new Map(obstacle && [[obstacle.reason, obstacle]]);
  const addresses = new Map<Request, Address | undefined>();
  const addressOf = (hop: Hop) => {
    if (!addresses.has(hop.request)) addresses.set(hop.request, addressOfRequest(context, module, request, hop));
    return addresses.get(hop.request);
  };
  const traced = names.map((name) => {
    const wanted = { module, request, barrel, name: name.binding.imported, loads: name.loads, addressOf };
    return { name, destination: allowedDestinationOf(context, wanted, isCautious) };
  });
  // A namespace is only taken apart if that brings half of its members to their declarations.
  const members = traced.filter(({ name }) => namespace && name.source === namespace.binding);
  const arrived = members.filter(({ destination }) => destination && "hop" in destination && !destination.shortfall);
  const isSplit = arrived.length > 0 && arrived.length * 2 >= members.length && !isCautious;
  for (const each of isSplit ? [] : members) {
    if (each.destination && "hop" in each.destination) each.destination = each.destination.shortfall;
  }

  for (const { name, destination } of traced) {
    if (!destination || "reason" in destination) {
      staying.push(name);
      if (destination && !obstacles.has(destination.reason)) obstacles.set(destination.reason, destination);
      continue;
    }
    const { specifier, target, subpath, route, hop } = destination;
    const group = groups.get(specifier) ?? { specifier, target, subpath, route, targets: [], moves: [] };
    groups.set(specifier, group);
    group.moves.push({ name, destination });
    if (name.loads && !hop.typeOnly) {
      const open = graph.openTargetOf(hop.module, hop.request);
      group.targets = graph.loadablesOf(hop.module, hop.request);
      group.observes = open
        ? graph.loadOrderOf().observes(open)
        : graph.resolutionOf(hop.module, hop.request).kind !== "builtin";
    }
  }
  const sorted = [...groups.values()].sort((a, b) => compareRoutes(a.route, b.route));
  return {
    module,
    request,
    barrel,
    groups: sorted,
    staying: staying.filter(({ source }) => isSplit || !namespace || source !== namespace.binding),
    namespace: isSplit ? namespace : undefined,
    obstacles: [...obstacles.values()],
    isCautious,
  };
}

const isGroup = (part: NewStatement): part is Group => "moves" in part;

function statementOf(context: Flattening, { module, request }: Tracing, part: NewStatement): NewRequest {
  const { specifier, target, targets, observes } = part;
  if (!isGroup(part))
    return { kind: request.kind === "require" ? "require" : "import", specifier, target, bindings: [] };
  const bindings = part.moves.map(({ name: { binding }, destination: { hop } }) => {
    // A namespace's uses refer to this very object.
    const moved = binding.replaces ? { ...binding } : binding;
    moved.imported = hop.imported;
    moved.typeOnly ||= request.typeOnly || hop.typeOnly;
    return moved;
  });
  const order = context.graph.loadOrderOf();
  return {
    kind: request.kind as NewRequest["kind"],
    specifier,
    target,
    bindings,
    typeOnly: bindings.every(({ typeOnly }) => typeOnly),
    elided: !part.moves.some(({ name }) => name.loads),
    floats: !observes && !context.graph.cycleOf(module) && !order.hasEffects(targets),
  };
}

/** `require("./index").a` becomes `require("./a").a`, or `require("./a")` where that is the value. */
function retarget({ module, request }: Tracing, { specifier, target, moves }: Group): Edit[] {
  const { imported } = (moves[0] as Group["moves"][number]).destination.hop;
  const member = request.use?.member;
  const access = member && imported !== member.name ? repointAccess(module, request, [imported]) : undefined;
  return [repoint(module, request, { specifier, target }), ...(access ? [access] : [])];
}

/** Without a load context, effects are left for the caller to check. */
export function flatten(
  context: Flattening,
  tracing: Tracing,
  loadContext: LoadContext | undefined,
): Rewrite | FlattenObstacle {
  const { graph, options } = context;
  const { module, request, barrel, groups, staying, namespace, isCautious } = tracing;
  const dropped = new Set<Name["source"]>();
  for (const { moves } of groups) for (const { name } of moves) dropped.add(name.source);
  const kept = request.bindings.filter((binding) => !dropped.has(binding));
  const isLoaded = graph.loads(module, request);
  const hasUnlisted =
    kept.length > 0 &&
    kept.length > new Set(staying.map(({ source }) => source).filter((source) => source && !dropped.has(source))).size;
  const staysLoaded =
    isLoaded &&
    (staying.some((name) => name.loads) || (hasUnlisted && graph.loads(module, { ...request, bindings: kept })));

  const canAddStatements = request.kind !== "require" || request.declarator?.statement !== undefined;
  const task = loadContext && {
    module,
    request,
    barrel,
    loadContext,
    maxBare: canAddStatements && !isCautious ? (options.bareImports ?? DEFAULT_BARE_IMPORTS) : 0,
  };
  const arrangement = task && isLoaded && !staysLoaded ? keepEffects(context, task, groups) : { parts: groups };
  if (isObstacle(arrangement)) return arrangement;
  const { parts, unproven = [] }: Arrangement = arrangement;

  const moved = () =>
    new Map(
      groups
        .flatMap(({ moves }) => moves)
        .map(({ name, destination: { hop } }) => [name.binding.imported, graph.openTargetOf(hop.module, hop.request)]),
    );
  const edits = (): Edit[] => {
    if (request.use) return retarget(tracing, groups[0] as Group);
    // Where imports are never dropped, `import { type T }` would go on loading the barrel.
    const isRetyped = isLoaded && !staysLoaded && !module.runtime.elidesImports;
    const restated = staying
      .filter(({ source }) => isRetyped || source === namespace?.binding)
      .map(({ binding }) => binding);
    const rest = {
      kind: request.kind as NewRequest["kind"],
      specifier: request.specifier,
      bindings: restated,
      typeOnly: isRetyped || request.typeOnly,
      elided: !staysLoaded,
    };
    const add = [...(restated.length > 0 ? [rest] : []), ...parts.map((part) => statementOf(context, tracing, part))];
    const drop = request.bindings.filter((binding) => isRetyped || dropped.has(binding));
    return [{ kind: "relink", module, request, drop, add }, ...(namespace?.edits ?? [])];
  };
  const targets: Rewrite["targets"] = staysLoaded ? [barrel] : [];
  const subpaths: Rewrite["subpaths"] = [];
  for (const part of parts) {
    targets.push(...part.targets);
    if (part.subpath) subpaths.push(part.subpath);
  }
  return {
    module,
    request,
    message: `${JSON.stringify(request.specifier)} is skipped`,
    edits,
    targets,
    moved,
    subpaths,
    hasBareImports: parts.length > groups.length,
    unproven: [
      ...groups.flatMap(({ moves }) => moves.flatMap(({ destination }) => destination.unproven ?? [])),
      ...unproven,
    ],
  };
}
