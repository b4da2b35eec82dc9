// `--bisect`: when verification fails, find what is at fault and keep the rest.
import { pathsOf } from "../../source/revision.js";
import { checkpoint, holdingSignals } from "../../write/interruption.js";
import type { MigrationRequest } from "../options/request.js";
import { type Planned, withoutGraph } from "../outcome.js";
import { plannerFor } from "../planner.js";
import { requireCommitted } from "../save.js";
import type { Readings } from "./caching-reader.js";
import { Search } from "./search.js";
import { Trials } from "./trials.js";
import { Withholding } from "./withholding.js";

export interface Bisection {
  /** The plan with nothing withheld. */
  whole: Planned;
  /** Returns the plan that is on disk, and has been verified there. If it rejects, every file is as it was. */
  write(): Promise<Planned>;
}

export async function prepareBisection(request: MigrationRequest): Promise<Bisection> {
  const plan = await plannerFor(request);
  const readings: Readings = new Map();
  const nothing = new Withholding(new Map());
  const whole = withoutGraph(await plan({ readings, withholding: nothing }));
  const part = new Set(pathsOf(whole));

  async function bisect(abort: AbortSignal): Promise<Planned> {
    const planAgain = async (withholding: Withholding) => {
      const onProgress: MigrationRequest["onProgress"] = (progress) => {
        abort.throwIfAborted();
        request.onProgress?.(progress);
      };
      // What a custom transform prints has been shown once.
      const planned = await plan({ readings, withholding, part, onProgress, onOutput: undefined });
      await checkpoint(abort);
      return withoutGraph(planned);
    };
    requireCommitted(request, whole);
    const trials = new Trials(request);
    await trials.requireUntouchedToPass();
    await checkpoint(abort);
    if (await trials.tryAll(whole)) return whole;
    const final = await planAgain(await new Search(nothing, planAgain, trials).run());
    await trials.finish(final);
    return final;
  }

  // Signals are held between two runs as well, or one that arrives as a run ends could be lost.
  return { whole, write: () => holdingSignals(bisect) };
}
