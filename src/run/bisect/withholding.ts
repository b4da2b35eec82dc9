// One plan of a bisection: it leaves some suspects out, and tells which others it came to.
import type { Change } from "../../sdk/contract/change.js";
import { type Context, isObstacle, type Obstacle, type Report, type Transform } from "../../sdk/contract/transform.js";
import type { Draft } from "../draft.js";
import type { Round } from "../rounds/apply.js";
import { reportsFor } from "../rounds/plan.js";
import type { Step } from "../rounds/schedule.js";

/** What may make verification fail: a cause that `--allow` overruled, or a change. */
export interface Suspect {
  kind: "cause" | "change";
  /** The same in every round and in every plan. */
  key: string;
  /** As reports show it. */
  file: string;
}

/** Why a suspect is left out: the placeholders of `failed-verification`. */
export type Explanation = Record<"problem" | "remedy", string>;

/** Offsets move as the cause's file is edited, so all causes of one reason in one file count as one. */
const keyOfCause = ({ reason, cause }: Obstacle): string => `cause\0${reason}\0${cause?.path}`;

export class Withholding {
  /** The suspects that this plan has made use of, in the order of its rounds. */
  readonly used = new Map<string, Suspect>();
  readonly #planned = new WeakMap<Change, Suspect>();

  /** `withheld` goes by the keys of suspects. */
  constructor(readonly withheld: ReadonlyMap<string, Explanation>) {}

  readonly isWithheld = (obstacle: Obstacle): boolean => this.withheld.has(keyOfCause(obstacle));

  /** The transform for one round, with findings in place of the changes that are withheld. */
  restrict(transform: Transform, draft: Draft, { show }: Context): Transform {
    const trace = draft.tracer();
    const restricted = (item: Change | Report): (Change | Report)[] => {
      if (isObstacle(item)) return [this.#review(item, show)];
      const at = item.conversions[0]?.at ?? item.edits[0]?.module.at(0);
      if (!at) return [item];
      // A change is known by where it is in the file as it was read.
      const key = `change\0${transform.name}\0${at.path}\0${trace(at).start}`;
      return this.#findingsInsteadOf(item, { kind: "change", key, file: show(at.path) }) ?? [item];
    };
    return { ...transform, plan: (module, context) => [...transform.plan(module, context)].flatMap(restricted) };
  }

  /** The round of a custom transform, less the files that are withheld. It has one change for each file. */
  restrictCustom({ name }: Step, round: Round, { show }: Context): Round {
    const reports = [...round.reports];
    const paths = new Set<string>();
    const applied = round.applied.filter((change) => {
      const path = change.conversions[0]?.at.path as string;
      const key = `change\0${name}\0${path}`;
      const findings = this.#findingsInsteadOf(change, { kind: "change", key, file: show(path) });
      if (findings) reports.push(...findings);
      else paths.add(path);
      return !findings;
    });
    return { applied, updates: round.updates.filter(({ path }) => paths.has(path)), reports };
  }

  addApplied(changes: readonly Change[]): void {
    for (const change of changes) {
      const suspect = this.#planned.get(change);
      if (suspect) this.used.set(suspect.key, suspect);
    }
  }

  /** Undefined if the change may be made. */
  #findingsInsteadOf(change: Change, suspect: Suspect): Report[] | undefined {
    this.#planned.set(change, suspect);
    const details = this.withheld.get(suspect.key);
    return details && reportsFor(change, { reason: "failed-verification", details });
  }

  /** A finding about a withheld cause would advise `--allow`, which has been tried. */
  #review(report: Report, show: Context["show"]): Report {
    const { kind, at, cause, overrules } = report;
    if (overrules) {
      const key = keyOfCause(overrules);
      this.used.set(key, { kind: "cause", key, file: show((overrules.cause ?? at).path) });
    }
    const details = kind !== "note" && this.withheld.get(keyOfCause(report));
    return details ? { kind, at, cause, reason: "failed-verification", details } : report;
  }
}
