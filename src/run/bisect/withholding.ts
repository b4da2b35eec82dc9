// One plan of a bisection: it leaves some suspects out, and tells which others it came to.
import type { Change, Place } from "../../sdk/contract/change.js";
import { type Context, isObstacle, type Obstacle, type Report, type Transform } from "../../sdk/contract/transform.js";
import type { Draft } from "../draft.js";
import type { Round } from "../rounds/apply.js";
import { reportsFor } from "../rounds/plan.js";
import type { Step } from "../rounds/schedule.js";
import { combined, type FailureDetails } from "./explanations.js";

/** What may make verification fail: a cause that `--allow` overruled, or a change. */
export interface Suspect {
  kind: "cause" | "change";
  /** The same in every round and in every plan. */
  key: string;
  /** As reports show it. */
  file: string;
}

/** Offsets move as the cause's file is edited, so all causes of one reason in one file count as one. */
const keyOfCause = ({ reason, cause }: Obstacle): string => `cause\0${reason}\0${cause?.path}`;

export class Withholding {
  /** The suspects that this plan has made use of, in the order of its rounds. */
  readonly used = new Map<string, Suspect>();
  /** By the conversions of a change, which a copy of it shares. */
  readonly #planned = new WeakMap<Change["conversions"], Suspect>();
  /** The places that its changes convert, in the files as they were read. */
  readonly #converted = new Set<string>();
  /** The withheld causes that a transform has asked about, each at its latest place. */
  readonly #refused = new Map<string, Obstacle>();

  /** `withheld` goes by the keys of suspects. `whole` has been through the plan with nothing withheld. */
  constructor(
    readonly withheld: ReadonlyMap<string, FailureDetails>,
    readonly whole?: Withholding,
  ) {}

  readonly isWithheld = (obstacle: Obstacle): boolean => {
    const key = keyOfCause(obstacle);
    if (this.withheld.has(key)) this.#refused.set(key, obstacle);
    return this.withheld.has(key);
  };

  /** The transform for one round, with findings in place of the changes that are withheld. */
  restrict(transform: Transform, draft: Draft, { show, options }: Context): Transform {
    const trace = draft.tracer();
    const keyOfPlace = (at: Place) => {
      const { path, start } = trace(at);
      return `${transform.name}\0${path}\0${start}`;
    };
    const allowed = [options.allow].flat();
    const wasOverruled = ({ at, reason }: Report) =>
      this.whole !== undefined && allowed.includes(reason) && this.whole.#converted.has(keyOfPlace(at));
    this.#refused.clear();
    const restricted = (item: Change | Report): (Change | Report)[] => {
      if (isObstacle(item)) return [this.#review(item, wasOverruled(item), show)];
      for (const { at } of item.conversions) this.#converted.add(keyOfPlace(at));
      const at = item.conversions[0]?.at ?? item.edits[0]?.module.at(0);
      if (!at) return [item];
      const key = `change\0${keyOfPlace(at)}`;
      return this.#findingsInsteadOf(item, { kind: "change", key, file: show(at.path) }) ?? [item];
    };
    return {
      ...transform,
      plan: (module, context) => [...(transform.plan?.(module, context) ?? [])].flatMap(restricted),
      planProject: (context) => [...(transform.planProject?.(context) ?? [])].flatMap(restricted),
    };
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
      const suspect = this.#planned.get(change.conversions);
      if (suspect) this.used.set(suspect.key, suspect);
    }
  }

  /** Undefined if the change may be made. */
  #findingsInsteadOf(change: Change, suspect: Suspect): Report[] | undefined {
    this.#planned.set(change.conversions, suspect);
    const details = this.withheld.get(suspect.key);
    return details && reportsFor(change, { reason: "failed-verification", details });
  }

  /** A finding that a withheld cause brings about would advise `--allow`, which has been tried. */
  #review(report: Report, wasOverruled: boolean, show: Context["show"]): Report {
    const { kind, at, overrules } = report;
    if (overrules) {
      const key = keyOfCause(overrules);
      this.used.set(key, { kind: "cause", key, file: show((overrules.cause ?? at).path) });
    }
    if (kind === "note") return report;
    // A finding names one of an import's causes, which need not be the withheld one. Any that was refused may then be.
    const causes = this.withheld.has(keyOfCause(report)) ? [report] : wasOverruled ? [...this.#refused.values()] : [];
    if (causes.length === 0) return report;
    const details = combined(causes.map((each) => this.withheld.get(keyOfCause(each)) as FailureDetails));
    const cause = causes.length === 1 ? causes[0]?.cause : undefined;
    return { kind, at, cause, reason: "failed-verification", details };
  }
}
