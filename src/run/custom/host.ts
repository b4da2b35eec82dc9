import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { killTree } from "../../write/processes.js";
import type { Answer, LoadMessage, VisitMessage } from "./messages.js";

export interface HostSettings {
  cwd: string;
  /** For each question. */
  seconds: number;
  abort: AbortSignal;
  onOutput?: (text: string) => void;
}

const GRACE_MS = 1000;

/** The process of one custom transform. Whatever goes wrong in it becomes an answer with a `failure`. */
export class Host {
  readonly #child: ChildProcess;
  readonly #ended: Promise<unknown>;
  #failure: Answer | undefined;
  #settle: ((answer: Answer) => void) | undefined;
  readonly #kill = (): void => {
    if (this.#child.pid !== undefined) killTree(this.#child.pid);
  };

  constructor(readonly settings: HostSettings) {
    const { cwd, abort, onOutput } = settings;
    const child = fork(new URL("./child.js", import.meta.url), {
      cwd,
      execArgv: [],
      detached: process.platform !== "win32",
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    this.#child = child;
    const streams = [child.stdout, child.stderr] as Readable[];
    this.#ended = Promise.allSettled([once(child, "exit"), ...streams.map((stream) => once(stream, "close"))]);
    // Our standard output is for the patch or the report alone.
    for (const stream of streams) stream.setEncoding("utf8").on("data", (text) => onOutput?.(text));
    child.on("message", (answer: Answer) => (answer.failure ? this.#fail(answer.failure) : this.#settle?.(answer)));
    child.on("error", ({ message }) => this.#fail(message));
    child.on("exit", (code, signal) =>
      this.#fail(signal ? `it was ended by ${signal}` : `it exited with code ${code}`),
    );
    abort.addEventListener("abort", () => this.#fail("it was interrupted"));
    process.on("exit", this.#kill);
  }

  #fail(failure: string): void {
    this.#failure ??= { failure };
    this.#settle?.(this.#failure);
  }

  async ask(question: LoadMessage | VisitMessage): Promise<Answer> {
    const { seconds, abort } = this.settings;
    const timer = setTimeout(
      () => this.#fail(`it did not finish within ${seconds} s (--transform-timeout allows more)`),
      Math.min(seconds * 1000, 2 ** 31 - 1),
    );
    const answer =
      this.#failure ??
      (await new Promise<Answer>((resolve) => {
        this.#settle = resolve;
        // If it cannot be sent the process has ended, and `exit` says how.
        this.#child.send(question, () => {});
      }));
    clearTimeout(timer);
    abort.throwIfAborted();
    return answer;
  }

  /** Ends the process and all that it started. */
  async close(): Promise<void> {
    const child = this.#child;
    process.off("exit", this.#kill);
    // Left to end by itself, it runs its `exit` handlers, where transforms print their totals.
    if (!this.#failure && child.connected) {
      child.disconnect();
      await this.#awaitEnd();
    }
    this.#kill();
    await this.#awaitEnd();
    child.stdout?.destroy();
    child.stderr?.destroy();
  }

  /** A daemon that it started may hold its output open for ever. */
  #awaitEnd(): Promise<unknown> {
    return Promise.race([this.#ended, delay(GRACE_MS, undefined, { ref: false })]);
  }
}
