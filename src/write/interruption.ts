import { setImmediate } from "node:timers/promises";

/** A signal arrived while writing, and every file was put back. */
export class Interruption extends Error {
  override readonly name = "Interruption";

  constructor(readonly signal: NodeJS.Signals) {
    super(`Interrupted by ${signal}; every file is as it was`);
  }
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** While `work` runs, a signal aborts it with an `Interruption` instead of ending the process halfway. */
export async function holdingSignals<T>(work: (abort: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (signal: NodeJS.Signals) => controller.abort(new Interruption(signal));
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Lets a pending signal in: its handler only runs between turns of the event loop. */
export async function checkpoint(abort: AbortSignal): Promise<void> {
  await setImmediate();
  abort.throwIfAborted();
}
