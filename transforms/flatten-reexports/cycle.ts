// Rewrites inside an import cycle. They move its order, so they are tried by playing it from every entry.

import type { Cycle, CycleDifference, Loadable, Module, Request } from "../../src/sdk/index.js";
import { isObstacle, leave, memoize } from "../../src/sdk/index.js";
import { allowsAnything, isAllowed, keyOfCause, unprovenNotes } from "./allow.js";
import type { LoadContext } from "./effects.js";
import { attemptsFor, type FilePlan, isInCycle } from "./file.js";
import type { Flattening } from "./options.js";
import { cycleObstacle, effectsObstacle, obstaclesByCause } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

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

function obstacleOf(context: Flattening, { module, request }: Rewrite, failure: CycleDifference): FlattenObstacle {
  if ("before" in failure) {
    const { before, after } = failure;
    return effectsObstacle(context, { module, request }, before.commonStartWith(after), before, after);
  }
  return cycleObstacle(context, request, "read" in failure ? failure.read : { reader: module, start: request.start });
}

/** One obstacle for each cause of a difference. */
function causesOf(context: Flattening, rewrite: Rewrite, difference: CycleDifference): FlattenObstacle[] {
  if (!("before" in difference)) return [obstacleOf(context, rewrite, difference)];
  const { before, after } = difference;
  return obstaclesByCause(context, rewrite, before, before, after);
}

export function planCycle(context: Flattening, cycle: Cycle): FilePlan {
  const differenceWith = context.graph.checkerOfCycle(cycle);
  let waived: FlattenObstacle[] = [];
  let taken = new Map<Request, Rewrite>();
  /** Takes these rewrites if, with those taken so far, every entry still works as it did. */
  const take = (rewrites: readonly Rewrite[]): CycleDifference | undefined => {
    const rewritten = new Map([...taken, ...rewrites.map((each) => [each.request, each] as const)]);
    const unproven = new Map<string, FlattenObstacle>();
    const difference = differenceWith({ rewritten }, (found) => {
      const causes = allowsAnything(context) ? causesOf(context, rewrites[0] as Rewrite, found) : [];
      for (const cause of causes) unproven.set(keyOfCause(cause), cause);
      return causes.length > 0 && causes.every((cause) => isAllowed(context, cause));
    });
    if (!difference) [taken, waived] = [rewritten, [...unproven.values()]];
    return difference;
  };
  const plan: FilePlan = { rewrites: [], reports: [] };
  const report = ({ module, request }: Pick<Rewrite, "module" | "request">, obstacle: FlattenObstacle) =>
    plan.reports.push(leave(module.at(request.declarator ?? request), obstacle));

  const proposals: Rewrite[] = [];
  for (const module of [...cycle].sort((a, b) => (a.path < b.path ? -1 : 1))) {
    for (const request of context.canEdit(module) ? module.facts.requests : []) {
      for (const attempt of isInCycle(context, module, request)
        ? attemptsFor(context, module, request, undefined)
        : []) {
        if (isObstacle(attempt)) report({ module, request }, attempt);
        else {
          proposals.push(attempt);
          break;
        }
      }
    }
  }

  /** Most rewrites are fine together, so halving finds the few that are not. */
  const takeSome = (rewrites: readonly Rewrite[]): void => {
    const failure = rewrites.length > 0 ? take(rewrites) : undefined;
    const [only] = rewrites;
    if (!failure || !only) return;
    if (rewrites.length > 1) {
      takeSome(rewrites.slice(0, rewrites.length >> 1));
      takeSome(rewrites.slice(rewrites.length >> 1));
      return;
    }
    const { module, request } = only;
    for (const other of "untried" in failure
      ? []
      : attemptsFor(context, module, request, loadContextWithin(context, module, request))) {
      const isNew =
        !isObstacle(other) &&
        (other.targets.length !== only.targets.length ||
          other.targets.some((target, index) => target !== only.targets[index]));
      if (isNew && !take([other])) return;
    }
    if (!only.isPruning) report(only, obstacleOf(context, only, failure));
  };
  takeSome(proposals);
  // The rewrites of a cycle are judged together, so the first stands for all.
  const [first, ...others] = taken.values();
  if (first) plan.rewrites = [{ ...first, unproven: [...(first.unproven ?? []), ...waived] }, ...others];
  plan.reports.push(...unprovenNotes(context, plan.rewrites));
  return plan;
}
