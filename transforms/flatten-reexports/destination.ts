import type { Explorer, LoadTimeRead, Module, Request, Route } from "../../src/sdk/index.js";
import { isRequire, NAMESPACE, packageNameOf } from "../../src/sdk/index.js";
import type { Address } from "./address.js";
import { isAllowed } from "./allow.js";
import { lostAugmentationsOf } from "./augmenters.js";
import { mocksAtEndOf, openHopsOf } from "./held-names.js";
import { errorInLinkedComponent } from "./linked-components.js";
import { unnameableTypeOf } from "./nameable-types.js";
import { notExposed } from "./not-exposed.js";
import type { Flattening } from "./options.js";
import { cycleObstacle } from "./order-obstacles.js";
import { seesAlike } from "./other-view.js";
import { withPlatformHop } from "./platform-hop.js";
import type { FlattenObstacle } from "./reasons.js";
import { type Hop, hasOwnVariants, reexportChainOf } from "./reexport-chain.js";
import { rivalStarOf } from "./star-rivals.js";

/** Where a name can be imported from instead. */
export interface Destination extends Address {
  hop: Hop;
  /** The name's route from the barrel. */
  route: Route;
  /** Why it is another barrel, if it is. */
  shortfall?: FlattenObstacle;
  /** What would have kept it from there without `--allow`. */
  unproven?: readonly FlattenObstacle[];
}

/** One name that a request takes from a barrel. */
export interface Wanted {
  module: Module;
  request: Request;
  barrel: Module;
  name: string;
  /** It exists at run time. */
  loads: boolean;
  /** The names of one request often take the same hop. */
  addressOf(hop: Hop): Address | undefined;
}

/** What may be read too early if `module` starts the cycle of `target` there. Within one cycle, all is played through instead. */
export function dangerOfImporting(
  graph: Explorer,
  module: Module,
  target: Module,
): Pick<LoadTimeRead, "reader" | "start"> | undefined {
  if (graph.loadOrderOf().isInRacingCycle(target)) return { reader: target, start: 0 };
  return graph.cycleOf(module)?.has(target) ? undefined : graph.dangerOfEntering(target);
}

/** A namespace, a copy, and under Node each name of a CommonJS module is a variable of the module that passes it on. */
function isOtherVariable(module: Module, route: Route, hop: Hop): boolean {
  for (let at: Route | undefined = route; at; at = at.next) {
    if (!at.step || (at.module.facts.commonjs && module.runtime.interop === "node")) return true;
    if (at.step.request === hop.request && at.step.imported === hop.imported) break;
  }
  return hop.imported === NAMESPACE;
}

function reach(context: Flattening, wanted: Wanted, route: Route, hop: Hop): Destination | FlattenObstacle {
  const { graph, show } = context;
  const { module, request, barrel, name } = wanted;
  const target = graph.openTargetOf(hop.module, hop.request);
  if (target === module) return cycleObstacle(context, request, { reader: module, start: request.start });
  const cause = hop.module.at(hop.request);
  const address = wanted.addressOf(hop);
  if (!address) return notExposed(context, wanted, hop);
  const isType =
    hop.typeOnly || request.typeOnly || request.bindings.some((each) => each.imported === name && each.typeOnly);
  const use = { specifier: address.specifier, target: address.target, name: hop.imported, isType };
  const restriction = graph.project.houseStyleOf(module.path).restrictionOn(use);
  if (restriction) {
    const { rule, path, start } = restriction;
    return {
      reason: "restricted",
      cause: { path, start },
      details: { rule, specifier: JSON.stringify(address.specifier) },
    };
  }
  if (!seesAlike(graph, wanted, hop, address))
    return { reason: "other-view", cause, details: { name, barrel: show(barrel.path) } };
  const unnameable = unnameableTypeOf(graph, wanted, hop);
  if (unnameable) return { reason: "names-type", cause: unnameable, details: { name, barrel: show(barrel.path) } };
  const comment = errorInLinkedComponent(graph, module, address);
  if (comment)
    return { reason: "linked-component", cause: comment, details: { specifier: JSON.stringify(address.specifier) } };
  const rival = isOtherVariable(module, route, hop) && rivalStarOf(graph, module, request, name);
  if (rival) return { reason: "rival-star", cause: rival, details: { name, barrel: show(barrel.path) } };
  const doubts = mocksAtEndOf(context, { module, request, route }, hop, address.specifier);
  for (const augmentation of lostAugmentationsOf(graph, module, barrel, target))
    doubts.push({ reason: "brings-augmentation", cause: augmentation, details: { barrel: show(barrel.path) } });
  const doubt = doubts.find((each) => !isAllowed(context, each));
  if (doubt) return doubt;
  const danger = target && wanted.loads ? dangerOfImporting(graph, module, target) : undefined;
  if (danger) return cycleObstacle(context, request, danger);
  return {
    hop,
    route,
    specifier: address.specifier,
    target: address.target,
    subpath: address.subpath,
    shortfall: undefined,
    unproven: doubts,
  };
}

/** The hops that skip the barrel, and then only modules that add no effect to what follows them. */
function cautious(graph: Explorer, hops: readonly Hop[]): Hop[] {
  const order = graph.loadOrderOf();
  const adds = ({ module, next }: Hop, index: number) =>
    index > 0 && order.of(module) !== (next ? order.of(next.module) : order.empty);
  const end = hops.findIndex(adds);
  return hops.slice(0, end < 0 ? undefined : end);
}

/** The deepest place that a name can come from; undefined if it is there already. */
export function destinationOf(
  context: Flattening,
  wanted: Wanted,
  isCautious: boolean,
): Destination | FlattenObstacle | undefined {
  const { graph, show } = context;
  const { module, request, barrel, name } = wanted;
  if (graph.targetOf(module, request) !== barrel) return undefined;
  const route = graph.lookUp(barrel, name);
  if (
    route.kind === "missing" ||
    (route.kind === "unknown" && barrel.facts.commonjs && route.place.path === barrel.path)
  )
    return undefined;
  if (route.kind !== "found")
    return { reason: "untraceable", cause: route.kind === "unknown" ? route.place : barrel.at(0), details: { name } };
  if (name === "default" && barrel.facts.commonjs && !isRequire(request)) return undefined;

  const plain = reexportChainOf(
    context,
    request.specifier,
    route,
    (hop) => !isCautious && hop.module.package === module.package,
  );
  const chain = withPlatformHop(context, wanted, route, plain);
  const arrives = (hop: Hop) => !("reason" in reach(context, wanted, route, hop));
  const { overruled, obstacle = chain.obstacle } = openHopsOf(context, { module, request, route }, chain.hops, arrives);
  const hops = [...overruled.keys()];
  if (hops.length === 0) return obstacle;
  const stop = (reason: FlattenObstacle["reason"], cause = barrel.at(0)): FlattenObstacle => ({
    reason,
    cause,
    details: { name, barrel: show(barrel.path) },
  });
  if (hasOwnVariants(graph, module, request)) return stop("conditional-source");
  // The error that the comment hides may belong to one name, and an unused `@ts-expect-error` is an error itself.
  if (request.unchecked === "line" && module.facts.language === "ts") return stop("type-error", module.at(request));
  if (isRequire(request) || hops.some((hop) => hop.module.facts.commonjs)) {
    const hazard = graph.copyHazardOf(module, request, [name]);
    if (hazard || graph.copiesChangingCommonJs(module, request))
      return stop("copied-value", hazard?.kind === "changes" ? hazard.cause : undefined);
  }

  let deepest: FlattenObstacle | undefined;
  for (const hop of (isCautious ? cautious(graph, hops) : hops).reverse()) {
    const result = reach(context, wanted, route, hop);
    if ("reason" in result) deepest ??= result;
    else {
      result.shortfall = deepest ?? obstacle;
      result.unproven = (overruled.get(hop) ?? []).concat(result.unproven ?? []);
      return result;
    }
  }
  // Nobody can add a subpath to an installed package: "icons/star" is as deep as that name goes.
  const isAtSubpath = !barrel.isOwn && packageNameOf(request.specifier) !== request.specifier;
  return isAtSubpath && deepest?.reason === "not-exposed" ? undefined : deepest;
}
