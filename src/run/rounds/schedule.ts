import type { Transform } from "../../sdk/contract/transform.js";
import { InputError } from "../../util/input-error.js";
import { type CustomStep, isCustom } from "../custom/step.js";
import { isDefined, neverSettles } from "../defined/step.js";

export type Step = Transform | CustomStep;

/** Transforms that undo each other would never end. */
const MAX_ROUNDS = 200;

/**
 * Asks for rounds until none of our transforms has a change left. Those before a custom one settle before it runs, and
 * again at the end. `run` does one round, and says whether it changed anything.
 */
export async function schedule(steps: readonly Step[], run: (step: Step) => Promise<boolean>): Promise<void> {
  const settled = new Set<Step>();
  let rounds = 0;

  async function settle(ours: readonly Step[], first: number): Promise<void> {
    for (let turn = first; ours.some((step) => !settled.has(step)); turn++) {
      const step = ours[turn % ours.length] as Step;
      if (settled.has(step)) continue;
      while (await run(step)) {
        settled.clear();
        if (++rounds <= MAX_ROUNDS) continue;
        if (ours.length === 1) throw new InputError(neverSettles(step.name));
        const names = ours.map(({ name }) => name).join(", ");
        throw new InputError(`${names} keep changing the same code: run them one at a time`);
      }
      settled.add(step);
    }
  }

  const ours: Step[] = [];
  let first = 0;
  for (const step of steps) {
    if (!isCustom(step)) {
      ours.push(step);
      continue;
    }
    await settle(ours, first);
    first = ours.length;
    if (await run(step)) settled.clear();
  }
  await settle(ours, first);
}

/** The next step, if its changes may be made in the rounds of this one. */
export function batchedWith(steps: readonly Step[], primary: Step): Transform | undefined {
  const next = steps[steps.indexOf(primary) + 1];
  // A mistake in the round of someone else's transform has to be its own.
  return next && !isDefined(primary) && !isCustom(next) && next.sharesRounds ? next : undefined;
}
