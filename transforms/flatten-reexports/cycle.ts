// Rewrites inside an import cycle. They move its order, so they are tried by playing it from every entry.

import type { Request } from "../../src/facts/types.js";
import { entriesOf } from "../../src/graph/cycle-entries.js";
import { CycleRun } from "../../src/graph/cycle-run.js";
import type { Cycle } from "../../src/graph/cycles.js";
import type { Need } from "../../src/graph/early-needs.js";
import { loadOrderOf, type Order } from "../../src/graph/load-order.js";
import { type Loadable, loadStepsOf } from "../../src/graph/load-steps.js";
import type { Module } from "../../src/plan/change.js";
import { isObstacle, leave } from "../../src/plan/transform.js";
import { memoize } from "../../src/source/memoize.js";
import type { Flattening, Hindrance, Rewrite } from "./contract.js";
import type { Setting } from "./effects.js";
import { attemptsFor, type FilePlan, isInCycle } from "./file.js";
import { cycleHindrance, effectsHindrance } from "./hindrances.js";

/** How many events may be played for one cycle in one round. What is still untried then is left. */
const MAX_EVENTS = 300_000_000;

/** A need that would go unmet, or the effects that an entry has and would have. */
type Failure = { need: Need } | { before: Order; after: Order } | { untried: true };

class Trial {
  readonly taken = new Map<Request, Rewrite>();
  readonly #entries: Module[];
  readonly #movedBy = memoize((rewrite: Rewrite | undefined) => rewrite?.moved?.());
  #events = 0;

  constructor(
    readonly context: Flattening,
    readonly cycle: Cycle,
  ) {
    this.#entries = [...entriesOf(context.graph, cycle).relevant];
  }

  /** Takes these rewrites if, with those taken so far, every entry still works as it did. */
  take(rewrites: readonly Rewrite[]): Failure | undefined {
    const failure = this.#check(new Map([...this.taken, ...rewrites.map((each) => [each.request, each] as const)]));
    if (!failure) for (const rewrite of rewrites) this.taken.set(rewrite.request, rewrite);
    return failure;
  }

  #check(rewrites: ReadonlyMap<Request, Rewrite>): Failure | undefined {
    const { graph } = this.context;
    const order = loadOrderOf(graph);
    const { run: old, needs } = entriesOf(graph, this.cycle);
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
      return index < 0 ? { before, after } : { need: needs[index] as Need };
    }
    return undefined;
  }
}

/** Nothing in or under the cycle cares about order, so its rewrites do not depend on each other. */
export function isFree({ graph }: Flattening, cycle: Cycle): boolean {
  const { needs, run } = entriesOf(graph, cycle);
  return needs.length === 0 && loadOrderOf(graph).of(run.modules[0] as Module).length === 0;
}

/** A request's view of the cycle while its own module is loading: a guess at the bare imports, which the trial checks. */
function settingWithin({ graph }: Flattening, cycle: Cycle, module: Module, request: Request): Setting {
  const order = loadOrderOf(graph);
  const known = new Map<Loadable, Order>([[module, order.empty]]);
  const orderOf = (target: Loadable) => {
    if (target.kind === "leaf" || !cycle.has(target)) return order.of(target);
    if (!known.has(target)) known.set(target, order.within(entriesOf(graph, cycle).run, target, module));
    return known.get(target) as Order;
  };
  const earlier = loadStepsOf(graph, module).filter((step) => step.request.start < request.start);
  return {
    orderOf,
    catchesUp: () => false,
    earlier: () => order.empty.concat(earlier.flatMap(({ targets }) => targets.map(orderOf))),
  };
}

function hindranceOf(context: Flattening, { module, request }: Rewrite, failure: Failure): Hindrance {
  if ("before" in failure) {
    const { before, after } = failure;
    return effectsHindrance(context, { module, request }, before.commonStartWith(after), before, after);
  }
  return cycleHindrance(context, request, "need" in failure ? failure.need : { reader: module, start: request.start });
}

export function planCycle(context: Flattening, cycle: Cycle): FilePlan {
  const trial = new Trial(context, cycle);
  const plan: FilePlan = { rewrites: [], reports: [] };
  const report = ({ module, request }: Pick<Rewrite, "module" | "request">, hindrance: Hindrance) =>
    plan.reports.push(leave(module.at(request.declarator ?? request), hindrance));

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
    if (!only.isPruning) report(only, hindranceOf(context, only, failure));
  };
  takeSome(proposals);
  plan.rewrites.push(...trial.taken.values());
  return plan;
}
