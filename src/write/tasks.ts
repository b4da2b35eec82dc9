// What any thread can do to a file. Items, results and failures are plain data.
import { InputError } from "../source/input-error.js";
import { stage, swap } from "./staging.js";

const tasks = { stage, swap };

export type Task = keyof typeof tasks;
export type Item<Name extends Task> = Parameters<(typeof tasks)[Name]>[0];
export type Result<Name extends Task> = ReturnType<(typeof tasks)[Name]>;

export interface Outcome<Name extends Task> {
  /** Those of the items before the failure. */
  results: Result<Name>[];
  failure?: { message: string; path: string | undefined } | { defect: unknown };
}

/** Two threads can share items from both ends: each goes on while `mayTake` says that one is left. */
export function perform<Name extends Task>(
  task: Name,
  items: readonly Item<Name>[],
  mayTake = () => true,
): Outcome<Name> {
  const run = tasks[task] as (item: Item<Name>) => Result<Name>;
  const results: Result<Name>[] = [];
  try {
    while (results.length < items.length && mayTake()) results.push(run(items[results.length] as Item<Name>));
    return { results };
  } catch (error) {
    const failure = error instanceof InputError ? { message: error.message, path: error.path } : { defect: error };
    return { results, failure };
  }
}
