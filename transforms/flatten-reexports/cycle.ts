// Rewrites inside an import cycle. They move its order, so they are tried by playing it from every entry.

import type { Cycle, CycleDifference, Loadable, Module, Request } from "../../src/sdk/index.js";
import { isObstacle, leave, memoize } from "../../src/sdk/index.js";
import type { LoadContext } from "./effects.js";
import { attemptsFor, type FilePlan, isInCycle } from "./file.js";
import type { Flattening } from "./options.js";
import { cycleObstacle, effectsObstacle } from "./order-obstacles.js";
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

export function planCycle(context: Flattening, cycle: Cycle): FilePlan {
  const differenceWith = context.graph.checkerOfCycle(cycle);
  let taken = new Map<Request, Rewrite>();
  /** Takes these rewrites if, with those taken so far, every entry still works as it did. */
  const take = (rewrites: readonly Rewrite[]): CycleDifference | undefined => {
    const rewritten = new Map([...taken, ...rewrites.map((each) => [each.request, each] as const)]);
    const difference = differenceWith({ rewritten });
    if (!difference) taken = rewritten;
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
  plan.rewrites.push(...taken.values());
  return plan;
}
