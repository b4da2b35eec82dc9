// Rewrites that change what their own module loads, but not what any entry runs.
//
// They count on the rest of the project staying as it is. So they are made only in a round without other rewrites, and
// as one change.
import type { Cycle, Module } from "../../src/sdk/index.js";
import { isObstacle, perRound, perRun } from "../../src/sdk/index.js";
import { unprovenNotes } from "./allow.js";
import { planCycle } from "./cycle.js";
import { attemptsFor, type FilePlan, mayHaveWork, planFile } from "./file.js";
import type { Flattening } from "./options.js";
import type { Rewrite } from "./rewrite.js";
import { admit } from "./together.js";

const NOTHING: FilePlan = { rewrites: [], reports: [] };

const isHeldByOrder = ({ reports }: FilePlan): boolean =>
  reports.some(({ reason }) => reason === "load-effects" || reason === "cycle-order" || reason === "budget-exceeded");

/** The best rewrite of each of a module's steps, with its order not looked at yet. */
function* proposalsOf(context: Flattening, module: Module): Iterable<Rewrite> {
  const { graph } = context;
  for (const { request } of graph.loadStepsOf(module)) {
    const barrel = graph.openTargetOf(module, request);
    // A module that no longer waits for a top-level `await` runs sooner, which no play shows.
    if (!barrel || graph.loadOrderOf().awaits(barrel)) continue;
    for (const attempt of attemptsFor(context, module, request, undefined)) {
      if (isObstacle(attempt) || attempt.isPruning) continue;
      yield { ...attempt, message: `${attempt.message}: no entry depends on what it loads here` };
      break;
    }
  }
}

const roundsOf = perRun((_context: Flattening) => ({ count: 0 }));

/** The plans of one round: those of files and cycles, and if they are all empty, the one that is judged at entries. */
class RoundPlans {
  /** Plans that were made ahead of their turn, or that hold no rewrite and so take little memory. */
  readonly #known = new Map<Module | Cycle, FilePlan>();
  #hasOtherWork = false;
  #atEntries: FilePlan | undefined;
  #isHandedOut = false;

  readonly #isFirstRound: boolean;

  constructor(readonly context: Flattening) {
    this.#isFirstRound = roundsOf(context).count++ === 0;
  }

  /** What a file, or a cycle, can do on its own in this round. */
  of(subject: Module | Cycle): FilePlan {
    const plan = this.#plan(subject);
    if (isHeldByOrder(plan) || this.#waits(plan)) this.#atEntries ??= this.#planAtEntries();
    const isPutOff = this.#waits(plan) && (this.#hasOtherWork || this.#atEntries?.rewrites.length !== 0);
    return isPutOff ? NOTHING : plan;
  }

  /** The rewrites that are judged at entries, once. */
  takeAtEntries(): FilePlan {
    if (!this.#atEntries || this.#isHandedOut) return NOTHING;
    this.#isHandedOut = true;
    return this.#atEntries;
  }

  /**
   * `remove-barrels` writes bare imports last, since the entries may show that they are not needed. After its first
   * round `flatten-reexports` does so too: a module that has gained a bare import can be named by one in turn, and
   * following that from module to module would take a round for each.
   */
  #waits({ rewrites }: FilePlan): boolean {
    const mayWait = this.context.limits !== undefined || !this.#isFirstRound;
    return mayWait && rewrites.some(({ hasBareImports }) => hasBareImports);
  }

  #plan(subject: Module | Cycle, isAhead = false): FilePlan {
    const plan =
      this.#known.get(subject) ??
      ("path" in subject ? planFile(this.context, subject) : planCycle(this.context, subject));
    const isWork = plan.rewrites.length > 0 && !this.#waits(plan);
    if (isAhead || !isWork) this.#known.set(subject, plan);
    this.#hasOtherWork ||= isWork;
    return plan;
  }

  #planAtEntries(): FilePlan {
    const { context } = this;
    const { graph } = context;
    const held: Module[] = [];
    for (const module of graph.modules.values()) {
      if (this.#hasOtherWork) return NOTHING;
      if (!context.canEdit(module) || !mayHaveWork(context, module)) continue;
      const cycle = graph.cycleOf(module);
      const plans = [this.#plan(module, true), ...(cycle ? [this.#plan(cycle, true)] : [])];
      if (plans.some((plan) => isHeldByOrder(plan) || this.#waits(plan))) held.push(module);
    }
    const proposals = this.#hasOtherWork ? [] : held.flatMap((module) => [...proposalsOf(context, module)]);
    if (proposals.length === 0) return NOTHING;
    const edited = proposals.map(({ module }) => module);
    const { rewrites } = admit(context, (tolerates) => graph.checkerOfEntries(edited, tolerates), proposals);
    return { rewrites, reports: [...unprovenNotes(context, rewrites)] };
  }
}

export const plansOf = perRound((context: Flattening) => new RoundPlans(context));
