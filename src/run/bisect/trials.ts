// The runs of `--verify` in one bisection. Between two of them, every file is as it was before the first.
import { createHash } from "node:crypto";
import type { Changeset } from "../../source/revision.js";
import { DEFAULT_BISECT_RUNS } from "../catalog.js";
import type { MigrationRequest } from "../options/request.js";
import { FailedVerification, type Manner, writeAndVerify } from "../save.js";

/** Ends the search when only the run for the final state is left. */
export class OutOfRuns extends Error {}

const NOTHING: Changeset = { revisions: [] };

function digestOf({ revisions, renames = [] }: Changeset): string {
  const hash = createHash("sha256");
  for (const { path, after } of revisions) hash.update(JSON.stringify([path, after]));
  return hash.update(JSON.stringify(renames)).digest("hex");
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
    await this.#run(NOTHING, "the untouched project", { consequence });
    this.#passes.set(digestOf(NOTHING), true);
  }

  /** Leaves the changes on disk if they pass. */
  async tryAll(changeset: Changeset): Promise<boolean> {
    return this.#attempt(changeset, "all changes", false);
  }

  /** With `isDecisive`, an earlier failure does not count: it may have been bad luck. */
  async passes(changeset: Changeset, what: string, isDecisive: boolean): Promise<boolean> {
    const known = this.#passes.get(digestOf(changeset));
    if (known || (known === false && !isDecisive)) return known;
    if (this.#runs >= this.limit - 1) throw new OutOfRuns();
    return this.#attempt(changeset, what, true);
  }

  /** Writes for good what has passed before, and rejects unless it passes again. */
  async finish(changeset: Changeset): Promise<void> {
    const consequence = "on files that had passed before, so --bisect cannot rely on it and every file was put back";
    await this.#run(changeset, "what passed, once more", { consequence });
  }

  async #attempt(changeset: Changeset, what: string, isTrial: boolean): Promise<boolean> {
    let passes = true;
    try {
      await this.#run(changeset, what, { isTrial });
    } catch (error) {
      if (!(error instanceof FailedVerification)) throw error;
      passes = false;
    }
    this.#passes.set(digestOf(changeset), passes);
    return passes;
  }

  async #run(changeset: Changeset, what: string, how: Manner): Promise<void> {
    this.request.onProgress?.({ phase: "bisecting", done: this.#runs++, total: this.limit, detail: what });
    await writeAndVerify(this.request, changeset, { ...how, verifiesUnchanged: true });
  }
}
