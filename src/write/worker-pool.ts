// System calls take most of the time of writing, so a large write shares them among threads.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { InputError } from "../util/input-error.js";
import { spareThreads } from "../util/threads.js";
import { perform, type TaskItem, type TaskOutcome, type TaskResult, type WriteTask } from "./tasks.js";

/** A thread takes about as long to start as so many files take to write. */
const FILES_PER_THREAD = 500;

/** The file system's own locks leave nothing for more threads to gain. */
const MAX_HELPERS = 3;

export const [STARTING, READY, BUSY] = [0, 1, 2];

/** Its numbers are in memory that it shares with this thread. */
export interface Helper {
  port: MessagePort;
  state: Int32Array;
  /** How many items of its stretch no thread has taken. */
  left: Int32Array;
}

export const takeFrom =
  ({ left }: Helper) =>
  (): boolean =>
    Atomics.sub(left, 0, 1) > 0;

const sharedNumber = () => new Int32Array(new SharedArrayBuffer(4));

function startHelper(): Helper & { worker: Worker } {
  const { port1, port2: port } = new MessageChannel();
  const [state, left] = [sharedNumber(), sharedNumber()];
  const options = { execArgv: [], workerData: { port, state, left }, transferList: [port] };
  const worker = new Worker(new URL("./writer-thread.js", import.meta.url), options);
  // One that fails to start never gets ready, and so is given no work.
  worker.on("error", () => {});
  return { worker, port: port1, state, left };
}

function outcomeFrom<Name extends WriteTask>({ port, state }: Helper): TaskOutcome<Name> {
  Atomics.wait(state, 0, BUSY);
  return receiveMessageOnPort(port)?.message;
}

export class WorkerPool {
  readonly #helpers: (Helper & { worker: Worker })[];

  constructor(files: number, jobs: number | undefined) {
    const length = Math.min(spareThreads(jobs), MAX_HELPERS, Math.floor(files / FILES_PER_THREAD));
    this.#helpers = Array.from({ length }, startHelper);
  }

  /**
   * Does a task for each item, and tells `done` of each success before it throws the first failure. It blocks until
   * every thread has finished, so that no handler of a signal or an exit meets work under way.
   */
  run<Name extends WriteTask>(
    task: Name,
    items: readonly TaskItem<Name>[],
    done: (result: TaskResult<Name>, index: number) => void,
  ): void {
    const ready = this.#helpers.filter(({ state }) => Atomics.load(state, 0) === READY);
    // Each helper gets a stretch of its own, since calls in one folder wait for each other. This thread keeps a shorter
    // one, and then works through theirs from the end.
    const length = Math.floor(items.length / (ready.length + 0.5));
    const own = items.length - length * ready.length;
    const stretches = ready.map((helper, index) => {
      const start = own + length * index;
      const stretch = items.slice(start, start + length);
      Atomics.store(helper.left, 0, length);
      Atomics.store(helper.state, 0, BUSY);
      helper.port.postMessage([task, stretch]);
      return { helper, start, stretch };
    });
    const results: TaskResult<Name>[] = new Array(items.length);
    let failure: TaskOutcome<Name>["failure"];
    const take = (outcome: TaskOutcome<Name>, first: number, step: number) => {
      for (const [index, result] of outcome.results.entries()) results[first + step * index] = result;
      failure ??= outcome.failure;
    };
    take(perform(task, items.slice(0, own)), 0, 1);
    for (const { helper, start, stretch } of stretches) {
      if (!failure) take(perform(task, stretch.reverse(), takeFrom(helper)), start + length - 1, -1);
    }
    for (const { helper, start } of stretches) take(outcomeFrom(helper), start, 1);
    // It skips the holes that a failure leaves.
    results.forEach(done);
    if (failure) throw "defect" in failure ? failure.defect : new InputError(failure.message, failure.path);
  }

  dismiss(): void {
    for (const { worker } of this.#helpers.splice(0)) void worker.terminate();
  }
}
