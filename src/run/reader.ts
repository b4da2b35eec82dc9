import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Packed } from "../facts/packing.js";
import { hasAddressSpace } from "../source/parse.js";
import { type Batch, type Reading, readBatch, readingsIn, type Text } from "./read-batch.js";

const BATCH_BYTES = 64_000;

/** A thread takes about as long to start and warm up as this much text takes to read. */
const BYTES_PER_THREAD = 400_000;

/** Batches that wait in each thread, so that it stays busy while this one does a batch of its own. */
const QUEUE_LENGTH = 4;

interface Thread {
  worker: Worker;
  waiting: { resolve(packed: Packed): void; reject(error: unknown): void }[];
}

function* batchesOf<T extends Text>(texts: Iterable<T>): Iterable<{ batch: T[]; bytes: number }> {
  let next = { batch: [] as T[], bytes: 0 };
  for (const text of texts) {
    next.batch.push(text);
    next.bytes += text.text.length + 200;
    if (next.bytes < BATCH_BYTES) continue;
    yield next;
    next = { batch: [], bytes: 0 };
  }
  if (next.batch.length > 0) yield next;
}

/** Turns texts into facts, on this thread and on as many others as the amount of text is worth. */
export class Reader {
  readonly #threads: Thread[] = [];
  readonly #maxThreads: number;
  #bytes = 0;

  constructor(
    jobs: number | undefined,
    readonly withLoading: boolean,
  ) {
    this.#maxThreads = Math.min(jobs ?? Number.POSITIVE_INFINITY, availableParallelism()) - 1;
  }

  #addThreads(): void {
    const wanted = Math.min(this.#maxThreads, Math.floor(this.#bytes / BYTES_PER_THREAD));
    // Under a limit on address space, starting a thread can end the process.
    while (this.#threads.length < wanted && hasAddressSpace()) this.#threads.push(startThread());
  }

  /** `texts` is consumed bit by bit, so that making them overlaps with reading them. Readings come in any order. */
  async read<T extends Text>(texts: Iterable<T>, receive: (text: T, reading: Reading) => void): Promise<void> {
    const pending: Promise<void>[] = [];
    for (const { batch, bytes } of batchesOf(texts)) {
      const message: Batch = { texts: batch.map(({ path, text }) => ({ path, text })), withLoading: this.withLoading };
      const deliver = (packed: Packed) => {
        for (const [index, reading] of readingsIn(packed, batch.length).entries()) receive(batch[index] as T, reading);
      };
      const thread = this.#threads.find(({ waiting }) => waiting.length < QUEUE_LENGTH);
      if (thread) {
        const answer = new Promise<Packed>((resolve, reject) => thread.waiting.push({ resolve, reject })).then(deliver);
        // It is awaited below; until then its failure must not count as unhandled.
        answer.catch(() => {});
        pending.push(answer);
        thread.worker.postMessage(message);
      } else {
        deliver(readBatch(message));
        await nextTurn();
      }
      this.#bytes += bytes;
      this.#addThreads();
    }
    await Promise.all(pending);
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map(({ worker }) => worker.terminate()));
  }
}

function startThread(): Thread {
  const worker = new Worker(new URL("./reader-thread.js", import.meta.url), { execArgv: [] });
  const thread: Thread = { worker, waiting: [] };
  worker.on("message", ([numbers, json]: [Int32Array, string]) =>
    thread.waiting.shift()?.resolve({ numbers, values: JSON.parse(json) }),
  );
  worker.on("error", (error) => {
    for (const { reject } of thread.waiting) reject(error);
  });
  return thread;
}
