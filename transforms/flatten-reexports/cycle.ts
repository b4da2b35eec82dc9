// Rewrites inside an import cycle. They move its order, so they are tried by playing it from every entry.

import type { Cycle, Loadable, LoadTimeRead, Module, Order, Request } from "../../src/sdk/index.js";
import { CycleRun, isObstacle, leave, memoize } from "../../src/sdk/index.js";
import type { Setting } from "./effects.js";
import { attemptsFor, type FilePlan, isInCycle } from "./file.js";
import type { Flattening } from "./options.js";
import { cycleObstacle, effectsObstacle } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

/** How many events may be played for one cycle in one round. What is still untried then is left. */
const MAX_EVENTS = 300_000_000;

/** A need that would go unmet, or the effects that an entry has and would have. */
type Failure = { need: LoadTimeRead } | { before: Order; after: Order } | { untried: true };

class Trial {
  readonly taken = new Map<Request, Rewrite>();
  readonly #entries: Module[];
  readonly #movedBy = memoize((rewrite: Rewrite | undefined) => rewrite?.moved?.());
  #events = 0;

  constructor(
    readonly context: Flattening,
    readonly cycle: Cycle,
  ) {
    this.#entries = [...context.graph.entriesOf(cycle).relevant];
  }

  /** Takes these rewrites if, with those taken so far, every entry still works as it did. */
  take(rewrites: readonly Rewrite[]): Failure | undefined {
    const failure = this.#check(new Map([...this.taken, ...rewrites.map((each) => [each.request, each] as const)]));
    if (!failure) for (const rewrite of rewrites) this.taken.set(rewrite.request, rewrite);
    return failure;
  }

  #check(rewrites: ReadonlyMap<Request, Rewrite>): Failure | undefined {
    const { graph } = this.context;
    const order = graph.loadOrderOf();
    const { run: old, needs } = graph.entriesOf(this.cycle);
    if (isFree(this.context, this.cycle)) return undefined;
    if (this.#events > MAX_EVENTS || order.isInRacingCycle(old.modules[0] as Module)) return { untried: true };
    const run = new CycleRun(graph, this.cycle, ({ request, targets }) => rewrites.get(request)?.targets ?? targets);
    const wasMet = old.watch(needs);
    const isMet = run.watch(needs, (request, name) => {
      const moved = this.#movedBy(rewrites.get(request));
      return moved?.has(name) ? { to: moved.get(name) } : undefined;
    });
    const cost = run.marks.length * 2 + needs.length;
    this.#events += cost * 50;

    for (const [position, entry] of this.#entries.entries()) {
      this.#events += cost;
      const before = order.of(entry);
      if (before.length === 0) run.play(entry);
      const after = before.length > 0 ? order.within(run, entry) : before;
      let isPlayed = false;
      const index = needs.findIndex((_, at) => {
        if (isMet(at)) return false;
        if (!isPlayed) old.play(entry);
        isPlayed = true;
        return wasMet(at);
      });
      if (index < 0 && after === before) continue;
      // An entry that failed once is likely to fail again.
      this.#entries.unshift(...this.#entries.splice(position, 1));
      return index < 0 ? { before, after } : { need: needs[index] as LoadTimeRead };
    }
    return undefined;
  }
}

/** Nothing in or under the cycle cares about order, so its rewrites do not depend on each other. */
export function isFree({ graph }: Flattening, cycle: Cycle): boolean {
  const { needs, run } = graph.entriesOf(cycle);
  return needs.length === 0 && graph.loadOrderOf().of(run.modules[0] as Module).length === 0;
}

/** A request's view of the cycle while its own module is loading: a guess at the bare imports, which the trial checks. */
function settingWithin({ graph }: Flattening, cycle: Cycle, module: Module, request: Request): Setting {
  const order = graph.loadOrderOf();
  const known = new Map<Loadable, Order>([[module, order.empty]]);
  const orderOf = (target: Loadable) => {
    if (target.kind === "leaf" || !cycle.has(target)) return order.of(target);
    if (!known.has(target)) known.set(target, order.within(graph.entriesOf(cycle).run, target, module));
    return known.get(target) as Order;
  };
  const earlier = graph.loadStepsOf(module).filter((step) => step.request.start < request.start);
  return {
    orderOf,
    catchesUp: () => false,
    earlier: () => order.empty.concat(earlier.flatMap(({ targets }) => targets.map(orderOf))),
  };
}

function obstacleOf(context: Flattening, { module, request }: Rewrite, failure: Failure): FlattenObstacle {
  if ("before" in failure) {
    const { before, after } = failure;
    return effectsObstacle(context, { module, request }, before.commonStartWith(after), before, after);
  }
  return cycleObstacle(context, request, "need" in failure ? failure.need : { reader: module, start: request.start });
}

export function planCycle(context: Flattening, cycle: Cycle): FilePlan {
  const trial = new Trial(context, cycle);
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
    const failure = rewrites.length > 0 ? trial.take(rewrites) : undefined;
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
      : attemptsFor(context, module, request, settingWithin(context, cycle, module, request))) {
      const isNew =
        !isObstacle(other) &&
        (other.targets.length !== only.targets.length ||
          other.targets.some((target, index) => target !== only.targets[index]));
      if (isNew && !trial.take([other])) return;
    }
    if (!only.isPruning) report(only, obstacleOf(context, only, failure));
  };
  takeSome(proposals);
  plan.rewrites.push(...trial.taken.values());
  return plan;
}
