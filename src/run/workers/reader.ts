import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Packed } from "../../facts/transfer/packing.js";
import type { EagerFact } from "../../facts/types.js";
import { parseScript } from "../../source/parse-script.js";
import { spareThreads } from "../../util/threads.js";
import { type Batch, type Reading, readBatch, readingsIn, type Text } from "./read-batch.js";

const BATCH_BYTES = 64_000;

/** A thread takes about as long to start as this much text takes to read. */
const BYTES_PER_THREAD = 400_000;

/**
 * Each thread that reads has V8 compile the parser's code anew, which takes a core for about a second. This thread has
 * other work, so it only joins in when each of the others has this much text waiting.
 */
const BYTES_TO_JOIN_IN = 4_000_000;

/** Batches that wait in each thread, so that it stays busy while this one is. */
const QUEUE_LENGTH = 8;

interface Job {
  batch: Batch;
  bytes: number;
  deliver(packed: Packed): void;
}

interface Thread {
  worker: Worker;
  jobs: Job[];
}

function* batchesOf<T extends Text>(texts: Iterable<T>): Iterable<{ items: T[]; bytes: number }> {
  let next = { items: [] as T[], bytes: 0 };
  for (const text of texts) {
    next.items.push(text);
    next.bytes += text.text.length + 200;
    if (next.bytes < BATCH_BYTES) continue;
    yield next;
    next = { items: [], bytes: 0 };
  }
  if (next.items.length > 0) yield next;
}

/** Turns texts into facts: on this thread if they are few, else on as many others as the amount of text is worth. */
export class Reader {
  readonly #threads: Thread[] = [];
  readonly #backlog: Job[] = [];
  /** What the threads have sent. It is handled within `read`, so that a failure rejects that call. */
  readonly #news: (() => void)[] = [];
  #wake = () => {};
  #bytes = 0;
  #hasJoinedIn = false;

  constructor(
    readonly jobs: number | undefined,
    readonly eager: readonly EagerFact[],
  ) {}

  get hasThreads(): boolean {
    return this.#threads.length > 0;
  }

  /** `texts` is consumed bit by bit, so that making them overlaps with reading them. Readings come in any order. */
  async read<T extends Text>(texts: Iterable<T>, receive: (text: T, reading: Reading) => void): Promise<void> {
    for (const { items, bytes } of batchesOf(texts)) {
      const batch = { texts: items.map(({ path, text }) => ({ path, text })), eager: this.eager };
      const deliver = (packed: Packed) => {
        for (const [index, reading] of readingsIn(packed, items.length).entries()) receive(items[index] as T, reading);
      };
      this.#backlog.push({ batch, bytes, deliver });
      this.#bytes += bytes;
      this.#addThreads();
      await this.#attend();
    }
    const waiting = this.#backlog.reduce((sum, { bytes }) => sum + bytes, 0);
    this.#hasJoinedIn ||= waiting > BYTES_TO_JOIN_IN * this.#threads.length;
    while (this.#backlog.length > 0 || this.#threads.some(({ jobs }) => jobs.length > 0)) {
      const job = this.#hasJoinedIn ? this.#backlog.pop() : undefined;
      if (job) job.deliver(readBatch(job.batch));
      else await new Promise<void>((resolve) => (this.#wake = resolve));
      await this.#attend();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  /** Takes what the threads have read, and hands them more. */
  async #attend(): Promise<void> {
    await nextTurn();
    for (const handle of this.#news.splice(0)) handle();
    for (let length = 0; length < QUEUE_LENGTH; length++) {
      for (const { worker, jobs } of this.#threads) {
        const job = jobs.length === length ? this.#backlog.shift() : undefined;
        if (!job) continue;
        jobs.push(job);
        worker.postMessage(job.batch);
      }
    }
  }

  #addThreads(): void {
    if (this.#bytes < BYTES_PER_THREAD * (this.#threads.length + 1)) return;
    // It shows whether there is address space for a thread.
    if (this.#threads.length === 0) parseScript("probe.js", "");
    if (this.#threads.length < spareThreads(this.jobs)) this.#threads.push(this.#startThread());
  }

  #startThread(): Thread {
    const worker = new Worker(new URL("./reader-thread.js", import.meta.url), { execArgv: [] });
    const jobs: Job[] = [];
    const tell = (handle: () => void) => {
      this.#news.push(handle);
      this.#wake();
    };
    worker.on("message", ([numbers, json]: [Int32Array, string]) =>
      tell(() => jobs.shift()?.deliver({ numbers, values: JSON.parse(json) })),
    );
    worker.on("error", (error) =>
      tell(() => {
        throw error;
      }),
    );
    return { worker, jobs };
  }
}
