// The requests of one file, each tried with what the others load.
import type { Loadable, Module, Report, Request } from "../../src/sdk/index.js";
import { isObstacle, isSkipped, leave, withoutVariants } from "../../src/sdk/index.js";
import { unprovenNotes } from "./allow.js";
import type { LoadContext } from "./effects.js";
import { flatten, trace } from "./flatten.js";
import { beforeObservers } from "./observers.js";
import type { Flattening } from "./options.js";
import { passedOnBy, prune } from "./prune.js";
import type { FlattenObstacle, FlattenReason } from "./reasons.js";
import { isRepointed, repointWhole } from "./repoint-whole.js";
import type { Rewrite } from "./rewrite.js";
import { flattenStar } from "./stars.js";
import { isWorthwhile } from "./worth.js";

/** Most modules, and all of them in the last round, import no barrel: nothing is worked out for those. */
export function mayHaveWork({ graph, options }: Flattening, module: Module): boolean {
  if (options.prune && graph.passesAnythingOn(module)) return true;
  return module.facts.requests.some((request) => {
    const target = graph.openTargetOf(module, request);
    return target !== undefined && graph.passesAnythingOn(target);
  });
}

/** Whether a request leads back to its own module, so that it can only be judged with the whole cycle. */
export function isInCycle({ graph }: Flattening, module: Module, request: Request): boolean {
  const target = graph.openTargetOf(module, request);
  return target !== undefined && graph.cycleOf(module)?.has(target) === true && graph.loads(module, request);
}

/** The ways to rewrite a request, best first, and what speaks against others. */
export function* attemptsFor(
  context: Flattening,
  module: Module,
  request: Request,
  loadContext: LoadContext | undefined,
): Iterable<Rewrite | FlattenObstacle> {
  const { graph, options } = context;
  if (request.attributes || module.isIgnored(request) || isSkipped(context, request.specifier)) return;
  const pruned =
    options.prune && prune(context, module, request, passedOnBy(graph, module).get(request) ?? [], loadContext);
  if (pruned) yield pruned;

  const barrel = graph.openTargetOf(module, request);
  if (!barrel || !graph.passesAnythingOn(barrel) || context.limits?.concerns(module, request, barrel) === false) return;
  if (isRepointed(request)) return yield* repointWhole(context, module, request, barrel, loadContext);
  const star = request.kind === "star" && flattenStar(context, module, request, barrel);
  if (star) yield star;
  const tracing = trace(context, module, request, barrel);
  yield* tracing.obstacles;
  if (!isWorthwhile(context, tracing)) return;
  yield flatten(context, tracing, loadContext);
  const cautious = trace(context, module, request, barrel, true);
  const isOther =
    cautious.groups.length !== tracing.groups.length ||
    cautious.groups.some(({ specifier, moves }, index) => {
      const group = tracing.groups[index];
      return specifier !== group?.specifier || moves.length !== group.moves.length;
    });
  const partial = isOther && isWorthwhile(context, cautious) && flatten(context, cautious, loadContext);
  if (partial && !isObstacle(partial)) yield partial;
}

/** What loads after a statement, with nothing else running in between. */
function loadedRightAfter(context: Flattening, module: Module, request: Request): Loadable[] {
  const { graph } = context;
  if (request.kind === "require") return [];
  const later = graph.loadStepsOf(module).filter((step) => graph.runsBefore(module, request, step.request));
  const effect = graph.effectsOf(module).find(({ start }) => start > request.start)?.start ?? Number.POSITIVE_INFINITY;
  const end = later.findIndex(
    (step) =>
      step.request.start > effect || step.request.kind === "require" || isInCycle(context, module, step.request),
  );
  return later.slice(0, end < 0 ? undefined : end).flatMap(withoutVariants);
}

function loadContextsOf(
  context: Flattening,
  module: Module,
  taken: ReadonlyMap<Request, Rewrite>,
): (request: Request) => LoadContext {
  const { graph } = context;
  const order = graph.loadOrderOf();
  const orderOf = (target: Loadable) => order.of(target);
  const loaded: Loadable[] = [];
  let earlier = order.empty;
  let passed = 0;
  return (request) => ({
    orderOf,
    earlier() {
      const steps = graph.loadStepsOf(module);
      if (!request.topLevel) return order.empty;
      const known = loaded.length;
      for (let step = steps[passed]; step && graph.runsBefore(module, step.request, request); step = steps[++passed]) {
        // A module of the cycle may still be loading, so what it loads cannot be counted on.
        if (!isInCycle(context, module, step.request))
          loaded.push(...(taken.get(step.request)?.targets ?? withoutVariants(step)));
      }
      earlier = order.after(earlier, loaded.slice(known));
      return earlier;
    },
    catchesUp(current, goal, kept) {
      const evensOut = (targets: readonly Loadable[]) => order.after(current, targets) === order.after(goal, targets);
      const later = loadedRightAfter(context, module, request);
      const barrel = graph.openTargetOf(module, request);
      if (!evensOut(later)) return false;
      const { before, isOverBudget } = beforeObservers(graph, later, [...loaded, ...kept], barrel);
      this.isOverBudget ||= isOverBudget;
      return evensOut(before);
    },
  });
}

export interface FilePlan {
  rewrites: Rewrite[];
  reports: Report<FlattenReason>[];
}

/** Each rewrite may count on the ones before it, so they make one change. */
export function planFile(context: Flattening, module: Module): FilePlan {
  const taken = new Map<Request, Rewrite>();
  const reports: Report<FlattenReason>[] = [];
  const loadContextOf = loadContextsOf(context, module, taken);
  for (const request of context.graph.requestsInOrder(module)) {
    if (isInCycle(context, module, request)) continue;
    for (const attempt of attemptsFor(context, module, request, loadContextOf(request))) {
      if (isObstacle(attempt)) reports.push(leave(module.at(request.declarator ?? request), attempt));
      else {
        taken.set(request, attempt);
        break;
      }
    }
  }
  const rewrites = [...taken.values()];
  return { rewrites, reports: [...reports, ...unprovenNotes(context, rewrites)] };
}
