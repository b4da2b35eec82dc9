// Which suspects to leave out. Every attempt is planned anew, so that what builds on a withheld change, such as the
// deletion of a barrel, is left out with it.
import type { Changeset } from "../../source/revision.js";
import { explainCulprit, explainUndecided, type FailureDetails } from "./explanations.js";
import { halve } from "./halving.js";
import { OutOfRuns, type Trials } from "./trials.js";
import { type Suspect, Withholding } from "./withholding.js";

type Kind = Suspect["kind"];

export class Search {
  readonly #suspects: Map<string, Suspect>;
  readonly #culprits = new Map<string, FailureDetails>();
  /** What the last plan that passed left out. Until there is one, only the untouched project has passed. */
  #passing: ReadonlySet<string> | undefined;

  /** `whole` has been through the plan that failed. */
  constructor(
    readonly whole: Withholding,
    readonly plan: (withholding: Withholding) => Promise<Changeset>,
    readonly trials: Trials,
  ) {
    this.#suspects = new Map(whole.used);
  }

  /** Returns what to withhold from the final plan. */
  async run(): Promise<Withholding> {
    try {
      // Causes are the likely culprits, as all else was proved safe. But they can only be tried on changes that pass.
      const { passes } = await this.#attempt("cause", new Set(), false);
      if (!passes) await this.#halve("change");
      await this.#halve("cause");
    } catch (error) {
      if (!(error instanceof OutOfRuns)) throw error;
    }
    // The plan without any change takes no run: it leaves the project as it has passed.
    if (!this.#passing) await this.#attempt("change", new Set(), false);
    return this.#withholding(this.#passing as ReadonlySet<string>);
  }

  #keysOf(kind: Kind): string[] {
    return [...this.#suspects.values()].filter((suspect) => suspect.kind === kind).map(({ key }) => key);
  }

  #halve(kind: Kind): Promise<void> {
    return halve({
      suspects: () => this.#keysOf(kind),
      attempt: (allowed, isDecisive) => this.#attempt(kind, allowed, isDecisive),
      blame: (culprit, together) =>
        this.#culprits.set(culprit, explainCulprit(together.map((key) => this.#suspects.get(key) as Suspect))),
    });
  }

  /** Tries these suspects of one kind: changes without any cause, and causes with every change that is no culprit. */
  async #attempt(kind: Kind, allowed: ReadonlySet<string>, isDecisive: boolean) {
    const isLeftOut = (suspect: Suspect) =>
      this.#culprits.has(suspect.key) || (!allowed.has(suspect.key) && (suspect.kind === kind || kind === "change"));
    for (;;) {
      const withheld = new Set([...this.#suspects.values()].filter(isLeftOut).map(({ key }) => key));
      const withholding = this.#withholding(withheld);
      const changeset = await this.plan(withholding);
      // Without one change, a transform may plan another that was not seen before. It has to wait for its turn.
      const unknown = [...withholding.used.values()].filter(({ key }) => !this.#suspects.has(key));
      for (const suspect of unknown) this.#suspects.set(suspect.key, suspect);
      if (unknown.some(isLeftOut)) continue;

      const keys = this.#keysOf(kind);
      const passes = await this.trials.passes(changeset, `${allowed.size} of ${keys.length} ${kind}s`, isDecisive);
      if (passes) this.#passing = withheld;
      return { passes, used: new Set(keys.filter((key) => withholding.used.has(key))) };
    }
  }

  #withholding(keys: ReadonlySet<string>): Withholding {
    const undecided = explainUndecided(this.trials.limit);
    return new Withholding(new Map([...keys].map((key) => [key, this.#culprits.get(key) ?? undecided])), this.whole);
  }
}
