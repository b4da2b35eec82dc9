// The runs of `--verify` in one bisection. Between two of them, every file is as it was before the first.
import { createHash } from "node:crypto";
import type { Revision } from "../../source/revision.js";
import { DEFAULT_BISECT_RUNS } from "../catalog.js";
import type { MigrationRequest } from "../options/request.js";
import { FailedVerification, type Manner, writeAndVerify } from "../save.js";

/** Ends the search when only the run for the final state is left. */
export class OutOfRuns extends Error {}

function digestOf(revisions: readonly Revision[]): string {
  const hash = createHash("sha256");
  for (const { path, after } of revisions) hash.update(JSON.stringify([path, after]));
  return hash.digest("hex");
}

export class Trials {
  readonly limit: number;
  /** By the state of the files: different plans often come to the same one. */
  readonly #passes = new Map<string, boolean>();
  #runs = 0;

  constructor(readonly request: MigrationRequest) {
    this.limit = request.options.bisectRuns ?? DEFAULT_BISECT_RUNS;
  }

  /** Rejects unless the project passes as it is. */
  async requireUntouchedToPass(): Promise<void> {
    const consequence = "on the untouched project, so --bisect has nothing to go by and nothing was written";
    await this.#run([], "the untouched project", { consequence });
    this.#passes.set(digestOf([]), true);
  }

  /** Leaves the revisions on disk if they pass. */
  async tryAll(revisions: readonly Revision[]): Promise<boolean> {
    return this.#attempt(revisions, "all changes", false);
  }

  /** With `isDecisive`, an earlier failure does not count: it may have been bad luck. */
  async passes(revisions: readonly Revision[], what: string, isDecisive: boolean): Promise<boolean> {
    const known = this.#passes.get(digestOf(revisions));
    if (known || (known === false && !isDecisive)) return known;
    if (this.#runs >= this.limit - 1) throw new OutOfRuns();
    return this.#attempt(revisions, what, true);
  }

  /** Writes for good what has passed before, and rejects unless it passes again. */
  async finish(revisions: readonly Revision[]): Promise<void> {
    const consequence = "on files that had passed before, so --bisect cannot rely on it and every file was put back";
    await this.#run(revisions, "what passed, once more", { consequence });
  }

  async #attempt(revisions: readonly Revision[], what: string, isTrial: boolean): Promise<boolean> {
    let passes = true;
    try {
      await this.#run(revisions, what, { isTrial });
    } catch (error) {
      if (!(error instanceof FailedVerification)) throw error;
      passes = false;
    }
    this.#passes.set(digestOf(revisions), passes);
    return passes;
  }

  async #run(revisions: readonly Revision[], what: string, how: Manner): Promise<void> {
    this.request.onProgress?.({ phase: "bisecting", done: this.#runs++, total: this.limit, detail: what });
    await writeAndVerify(this.request, revisions, { ...how, verifiesUnchanged: true });
  }
}
