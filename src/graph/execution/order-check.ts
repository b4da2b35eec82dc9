// Which of many rewrites can be made together without changing what some entries do.
//
// Trying them one by one, or by halves, fails twice over: each try plays every entry, and a cycle through a barrel often
// works only once nearly all of its imports are direct. So all are made at once. Where an entry then differs, the play
// shows which request led there. That rewrite is withdrawn, and only this entry is played again.
import type { Request } from "../../facts/types.js";
import type { Module } from "../module.js";
import type { Comparison, OrderDifference } from "./comparison.js";
import { PLAY_BUDGET } from "./cycle-entries.js";
import type { RewrittenRequest } from "./moments.js";

export interface ProposedRewrite extends RewrittenRequest {
  module: Module;
  request: Request;
}

/** An entry, and the view of the program in which it is played. */
export interface EntryTrial {
  entry: Module;
  comparison: Comparison;
}

/** Why a rewrite was withdrawn. */
export type Rejection = { difference: OrderDifference; trial: EntryTrial } | "over-budget";

/** Whether a difference may stay. */
export type Tolerance = (difference: OrderDifference, entry: Module) => boolean;

/** Plays some entries with rewrites that are not written yet, and withdraws those that change what an entry does. */
export class OrderCheck {
  readonly #rewritten = new Map<Request, RewrittenRequest>();
  readonly #trials: readonly EntryTrial[];
  readonly #comparisons: ReadonlySet<Comparison>;
  readonly #tolerates: Tolerance;

  constructor(trialsWith: (rewritten: ReadonlyMap<Request, RewrittenRequest>) => EntryTrial[], tolerates: Tolerance) {
    this.#trials = trialsWith(this.#rewritten);
    this.#comparisons = new Set(this.#trials.map(({ comparison }) => comparison));
    this.#tolerates = tolerates;
  }

  /** Adds as many of these as it can to the rewrites that were admitted before, and returns the others. */
  admit<T extends ProposedRewrite>(proposals: readonly T[]): Map<T, Rejection> {
    const pending = new Map(proposals.map((proposal) => [proposal.request, proposal]));
    const rejected = new Map<T, Rejection>();
    const reject = (proposal: T, rejection: Rejection) => {
      rejected.set(proposal, rejection);
      pending.delete(proposal.request);
      this.#set(proposal, undefined);
    };
    for (const proposal of proposals) this.#set(proposal, proposal);

    // Withdrawing a rewrite can spoil an entry that had passed, so this goes round until all pass in a row.
    for (let index = 0, passed = 0; passed < this.#trials.length && pending.size > 0; ) {
      if (this.#isOverBudget()) {
        for (const proposal of pending.values()) reject(proposal, "over-budget");
        break;
      }
      const trial = this.#trials[index % this.#trials.length] as EntryTrial;
      const divergence = this.#divergenceAt(trial);
      if (!divergence) {
        [index, passed] = [index + 1, passed + 1];
        continue;
      }
      const suspect = divergence.suspects.find((request) => pending.has(request));
      const culprit = suspect ? (pending.get(suspect) as T) : this.#anyCulprit(trial, [...pending.values()]);
      reject(culprit, { difference: divergence.difference, trial });
      passed = 0;
    }
    return rejected;
  }

  /** Whether a rewrite, alone with the admitted ones, passes the entry that a rejection came from. That is one play. */
  deservesRetry(proposal: ProposedRewrite, rejection: Rejection): boolean {
    if (rejection === "over-budget" || this.#isOverBudget()) return false;
    this.#set(proposal, proposal);
    const divergence = this.#divergenceAt(rejection.trial);
    this.#set(proposal, undefined);
    return !divergence;
  }

  /** Where the way to a difference holds no rewrite, halving at this one entry finds a rewrite that brings one about. */
  #anyCulprit<T extends ProposedRewrite>(trial: EntryTrial, pending: readonly T[]): T {
    const applyFirst = (count: number) => {
      for (const [index, each] of pending.entries()) this.#set(each, index < count ? each : undefined);
    };
    let [passing, failing] = [0, pending.length];
    while (failing - passing > 1) {
      const middle = (passing + failing) >> 1;
      applyFirst(middle);
      if (this.#divergenceAt(trial)) failing = middle;
      else passing = middle;
    }
    applyFirst(pending.length);
    return pending[failing - 1] as T;
  }

  #divergenceAt({ comparison, entry }: EntryTrial) {
    return comparison.divergenceAt(entry, (difference) => this.#tolerates(difference, entry));
  }

  #set({ module, request }: ProposedRewrite, rewritten: RewrittenRequest | undefined): void {
    if (this.#rewritten.get(request) === rewritten) return;
    if (rewritten) this.#rewritten.set(request, rewritten);
    else this.#rewritten.delete(request);
    for (const comparison of this.#comparisons) comparison.refresh(module, request);
  }

  #isOverBudget(): boolean {
    let work = 0;
    for (const comparison of this.#comparisons) work += comparison.work;
    return work > PLAY_BUDGET;
  }
}
