// System calls take most of the time of writing, so a large write shares them among threads.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { InputError } from "../source/input-error.js";
import { spareThreads } from "../source/threads.js";
import { type Item, type Outcome, perform, type Result, type Task } from "./tasks.js";

/** A thread takes about as long to start as so many files take to write. */
const FILES_PER_THREAD = 500;

/** The file system's own locks leave nothing for more threads to gain. */
const MAX_HELPERS = 3;

/** The states of a helper, in memory that it shares with this thread. */
export const [STARTING, READY, BUSY] = [0, 1, 2];

export interface Helper {
  port: MessagePort;
  state: Int32Array;
}

function startHelper(): Helper & { worker: Worker } {
  const { port1, port2: port } = new MessageChannel();
  const state = new Int32Array(new SharedArrayBuffer(4));
  const options = { execArgv: [], workerData: { port, state }, transferList: [port] };
  const worker = new Worker(new URL("./crew-thread.js", import.meta.url), options);
  // One that fails to start never gets ready, and so is given no work.
  worker.on("error", () => {});
  return { worker, port: port1, state };
}

function outcomeFrom<Name extends Task>({ port, state }: Helper): Outcome<Name> {
  Atomics.wait(state, 0, BUSY);
  return receiveMessageOnPort(port)?.message;
}

export class Crew {
  readonly #helpers: (Helper & { worker: Worker })[];

  constructor(files: number, jobs: number | undefined) {
    const length = Math.min(spareThreads(jobs), MAX_HELPERS, Math.floor(files / FILES_PER_THREAD));
    this.#helpers = Array.from({ length }, startHelper);
  }

  /**
   * Does a task for each item, and tells `done` of each success before it throws the first failure. It blocks until
   * every thread has finished, so that no handler of a signal or an exit meets work under way.
   */
  run<Name extends Task>(
    task: Name,
    items: readonly Item<Name>[],
    done: (result: Result<Name>, index: number) => void,
  ): void {
    const ready = this.#helpers.filter(({ state }) => Atomics.load(state, 0) === READY);
    // Each thread gets a stretch of its own, since calls in one folder wait for each other.
    const length = Math.ceil(items.length / (ready.length + 1));
    for (const [index, { port, state }] of ready.entries()) {
      Atomics.store(state, 0, BUSY);
      port.postMessage([task, items.slice(length * (index + 1), length * (index + 2))]);
    }
    const outcomes = [perform(task, items.slice(0, length)), ...ready.map(outcomeFrom<Name>)];
    for (const [stretch, { results }] of outcomes.entries()) {
      for (const [index, result] of results.entries()) done(result, stretch * length + index);
    }
    const failure = outcomes.find((outcome) => outcome.failure)?.failure;
    if (failure) throw "defect" in failure ? failure.defect : new InputError(failure.message, failure.path);
  }

  dismiss(): void {
    for (const { worker } of this.#helpers.splice(0)) void worker.terminate();
  }
}
