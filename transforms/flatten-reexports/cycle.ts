// Rewrites inside an import cycle. They move its order, so they are tried by playing it from every entry.

import type { Cycle, Loadable, Module, OrderDifference, Request } from "../../src/sdk/index.js";
import { isObstacle, leave, memoize } from "../../src/sdk/index.js";
import { despite, isAllowed, unprovenNotes } from "./allow.js";
import type { LoadContext } from "./effects.js";
import { attemptsFor, type FilePlan, isInCycle } from "./file.js";
import type { Flattening } from "./options.js";
import { cycleObstacle } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";
import { admit, obstacleOfRejection } from "./together.js";

/** A request's view of the cycle while its own module is loading: a guess at the bare imports, which is then checked by playing. */
function loadContextWithin({ graph }: Flattening, module: Module, request: Request): LoadContext {
  const order = graph.loadOrderOf();
  const orderOf = memoize((target: Loadable) => order.of(target, module));
  const earlier = graph.loadStepsOf(module).filter((step) => graph.runsBefore(module, step.request, request));
  return {
    orderOf,
    catchesUp: () => false,
    earlier: () => order.empty.concat(earlier.flatMap(({ targets }) => targets.map(orderOf))),
  };
}

/** Bare imports are only looked for where they have a chance: for a few effects, which start outside the cycle. */
const MAX_LOST_EFFECTS = 100;

/** Other ways to rewrite a request: with bare imports, or less deep. */
function alternativesTo(context: Flattening, cycle: Cycle, proposal: Rewrite, difference: OrderDifference): Rewrite[] {
  const { module, request, targets } = proposal;
  const mayKeepEffects =
    "before" in difference &&
    difference.before.length - difference.after.length <= MAX_LOST_EFFECTS &&
    !cycle.has(difference.before[0] as Module);
  const loadContext = mayKeepEffects ? loadContextWithin(context, module, request) : undefined;
  return [...attemptsFor(context, module, request, loadContext)].filter(
    (other): other is Rewrite =>
      !isObstacle(other) &&
      (other.targets.length !== targets.length || other.targets.some((target, index) => target !== targets[index])),
  );
}

/** The best rewrite of each request that stays within the cycle, with its order not looked at yet. */
function proposalsIn(context: Flattening, cycle: Cycle): FilePlan {
  const plan: FilePlan = { rewrites: [], reports: [] };
  for (const module of [...cycle].sort((a, b) => (a.path < b.path ? -1 : 1))) {
    for (const request of context.canEdit(module) ? module.facts.requests : []) {
      if (!isInCycle(context, module, request)) continue;
      for (const attempt of attemptsFor(context, module, request, undefined)) {
        if (isObstacle(attempt)) plan.reports.push(leave(module.at(request.declarator ?? request), attempt));
        else {
          plan.rewrites.push(attempt);
          break;
        }
      }
    }
  }
  return plan;
}

/** What keeps a whole cycle from being played. */
function obstacleToPlaying(context: Flattening, cycle: Cycle, rewrite: Rewrite): FlattenObstacle | undefined {
  const { graph } = context;
  const { module, request } = rewrite;
  if (graph.isOrderFree(cycle)) return undefined;
  if (graph.isTooLarge(cycle)) return obstacleOfRejection(context, rewrite, "over-budget");
  const isRacing = graph.loadOrderOf().isInRacingCycle(module);
  return isRacing ? cycleObstacle(context, request, { reader: module, start: request.start }) : undefined;
}

/** After so many hopes that were too high, every read that works by chance keeps its modules in place. */
const MAX_TRIES = 3;

export function planCycle(context: Flattening, cycle: Cycle): FilePlan {
  const { rewrites: candidates, reports } = proposalsIn(context, cycle);
  const report = ({ module, request, isPruning }: Rewrite, obstacle: FlattenObstacle) => {
    if (!isPruning) reports.push(leave(module.at(request.declarator ?? request), obstacle));
  };
  const proposals: Rewrite[] = [];
  for (const candidate of candidates) {
    const obstacle = obstacleToPlaying(context, cycle, candidate);
    if (!obstacle) proposals.push(candidate);
    else if (isAllowed(context, obstacle)) proposals.push(despite(candidate, [obstacle]));
    else report(candidate, obstacle);
  }
  if (proposals.length === 0) return { rewrites: [], reports };

  // A read that works only by chance holds its modules in place, unless the rewrites that are taken make it sure.
  const securedBy = (rewrites: readonly Rewrite[]) =>
    context.graph.readsSecuredBy(cycle, { rewritten: new Map(rewrites.map((each) => [each.request, each])) });
  let secured = securedBy(proposals);
  for (let tries = 1; ; tries++) {
    const { rewrites, rejected } = admit(
      context,
      (tolerates) => context.graph.checkerOfCycle(cycle, secured, tolerates),
      proposals,
      (proposal, difference) => alternativesTo(context, cycle, proposal, difference),
    );
    const isWhole = rejected.size === 0 && rewrites.every((each, index) => each.targets === proposals[index]?.targets);
    const kept = isWhole || secured.size === 0 ? secured : securedBy(rewrites);
    const stillSecured = [...secured].filter((read) => kept.has(read));
    if (stillSecured.length < secured.size) {
      secured = new Set(tries < MAX_TRIES ? stillSecured : []);
      continue;
    }
    for (const [proposal, rejection] of rejected) report(proposal, obstacleOfRejection(context, proposal, rejection));
    return { rewrites, reports: [...reports, ...unprovenNotes(context, rewrites)] };
  }
}
