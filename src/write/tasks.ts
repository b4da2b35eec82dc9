// What any thread can do to a file. Items, results and failures are plain data.
import { InputError } from "../util/input-error.js";
import { stage, swap } from "./staging.js";

const tasks = { stage, swap };

export type WriteTask = keyof typeof tasks;
export type TaskItem<Name extends WriteTask> = Parameters<(typeof tasks)[Name]>[0];
export type TaskResult<Name extends WriteTask> = ReturnType<(typeof tasks)[Name]>;

export interface TaskOutcome<Name extends WriteTask> {
  /** Those of the items before the failure. */
  results: TaskResult<Name>[];
  failure?: { message: string; path: string | undefined } | { defect: unknown };
}

/** Two threads can share items from both ends: each goes on while `mayTake` says that one is left. */
export function perform<Name extends WriteTask>(
  task: Name,
  items: readonly TaskItem<Name>[],
  mayTake = () => true,
): TaskOutcome<Name> {
  const run = tasks[task] as (item: TaskItem<Name>) => TaskResult<Name>;
  const results: TaskResult<Name>[] = [];
  try {
    while (results.length < items.length && mayTake()) results.push(run(items[results.length] as TaskItem<Name>));
    return { results };
  } catch (error) {
    const failure = error instanceof InputError ? { message: error.message, path: error.path } : { defect: error };
    return { results, failure };
  }
}
