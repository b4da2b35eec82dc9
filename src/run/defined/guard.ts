// Someone else's `defineTransform` as a step of a run. It takes part in the rounds as ours do, but nothing that it yields is
// trusted, and whatever goes wrong becomes an `InputError` before anything is written.
import type { Change, Module } from "../../sdk/contract/change.js";
import {
  type Context,
  defineTransform,
  perRun,
  type Report,
  type Review,
  type Transform,
} from "../../sdk/contract/transform.js";
import { positionsIn } from "../../source/position.js";
import { InputError } from "../../util/input-error.js";
import { describeFailure } from "../custom/failure.js";
import type { Round } from "../rounds/apply.js";
import { type Confinement, confined } from "./confine.js";
import { brief, problemInItem } from "./item-checks.js";
import { Settling } from "./settling.js";
import type { DefinedStep } from "./step.js";
import { neverSettles } from "./step.js";

/** A generator that never ends would fill the memory before its time is up. */
const MAX_ITEMS = 1_000_000;

/** The first question of a round may make the graph look at the whole project, so the time limit grows with that. */
const MODULES_PER_LIMIT = 1000;

function itemsOf(result: unknown): unknown[] {
  const { then, [Symbol.iterator]: iterator, [Symbol.asyncIterator]: asyncIterator } = Object(result);
  // Its rejection would otherwise end the process.
  if (typeof then === "function") Promise.resolve(result).catch(() => {});
  if (then || asyncIterator) throw new Error("it is asynchronous, but a transform does no I/O, and plans at once");
  if (typeof result !== "object" || typeof iterator !== "function")
    throw new Error(`it returned ${brief(result)}; write it as a generator, *plan() { yield … }, or return a list`);
  const items: unknown[] = [];
  for (const item of result as Iterable<unknown>)
    if (items.push(item) > MAX_ITEMS) throw new Error("it never stops yielding");
  return items;
}

export function guarded(definition: Transform, definedIn: string | undefined, confinement: Confinement): DefinedStep {
  const transform = defineTransform(definition);
  const { name, summary, unit, options, operands, examples, reasons, readsAhead } = transform;
  const settlingOf = perRun(() => new Settling());

  function attempt<T>(path: string | undefined, { graph }: Context, work: () => T): T {
    const seconds = confinement.seconds * Math.ceil((graph.modules.size + 1) / MODULES_PER_LIMIT);
    try {
      return confined({ ...confinement, seconds }, work);
    } catch (error) {
      // That is how a transform refuses its input.
      if (error instanceof InputError) throw error;
      throw new InputError(
        `${name} failed${path ? " on this file" : ""}: ${describeFailure(error)}`,
        path ?? definedIn,
      );
    }
  }

  function checked(plan: () => unknown, context: Context, module?: Module): (Change | Report)[] {
    const items = attempt(module?.path, context, () => itemsOf(plan()));
    for (const item of items) {
      const problem = problemInItem(item, transform, context);
      if (problem)
        throw new InputError(
          `${name} made a mistake${module ? " on this file" : ""}: ${problem}`,
          module?.path ?? definedIn,
        );
      const restless = (item as Change).kind === "change" && settlingOf(context).restlessIn(item as Change);
      if (restless) throw new InputError(neverSettles(name), restless.path);
    }
    return items as (Change | Report)[];
  }

  function review(left: readonly Report[], context: Context): Review {
    const result = attempt(undefined, context, () => transform.review?.(left, context));
    const reports = checked(() => result?.left, context) as Report[];
    checked(() => result?.barrels.map(({ report }) => report), context);
    return { left: reports, barrels: result?.barrels ?? [] };
  }

  return {
    ...{ name, summary, unit, options, operands, examples, reasons, readsAhead, definedIn },
    plan: (module, context) =>
      transform.plan && module.path !== definedIn
        ? checked(() => transform.plan?.(module, context), context, module)
        : [],
    planProject: (context) => (transform.planProject ? checked(() => transform.planProject?.(context), context) : []),
    review: transform.review && review,
  };
}

/**
 * One of our transforms loses only the change that fails a check. In someone else's, that is a mistake which its author has
 * to hear of, and the rest may be no better.
 */
export async function strictly<R extends Round>(step: DefinedStep, { graph }: Context, round: Promise<R>): Promise<R> {
  const made = await round.catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${step.name} made an edit that cannot be printed: ${(error as Error).message}`,
      step.definedIn,
    );
  });
  const failed = made.reports.find(({ reason }) => reason === "failed-check");
  if (!failed) return made;
  const { path, start } = failed.at;
  const text = graph.modules.get(path)?.text;
  const position = text === undefined ? undefined : positionsIn(text)(start);
  throw new InputError(`${step.name} made a bad edit here: ${failed.details?.problem}`, path, position);
}
