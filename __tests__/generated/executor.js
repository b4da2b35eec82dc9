import { fork } from "node:child_process";

/** Node never forgets an ES module, so the child is replaced after this many entries. */
const MAX_ENTRIES = 3000;

export class Executor {
  #child;
  #served = 0;

  /** What each `{ folder, name, probe, isCommonJs }` prints and exports when it is the first file to load, or its `error`. */
  async run(entries) {
    if (this.#served > MAX_ENTRIES) this.close();
    this.#child ??= fork(new URL("./executor-child.js", import.meta.url), {
      execArgv: ["--no-warnings"],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.#served += entries.length;
    const child = this.#child;
    return new Promise((resolve, reject) => {
      const fail = (status) => reject(new Error(`The process that runs the programs ended with ${status}`));
      child.once("exit", fail);
      child.once("message", (outcomes) => {
        child.off("exit", fail);
        resolve(outcomes);
      });
      child.send(entries);
    });
  }

  close() {
    this.#child?.disconnect();
    this.#child = undefined;
    this.#served = 0;
  }
}
