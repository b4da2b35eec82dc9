import type { Revision } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { runCommand, runOnFiles, type UserCommand } from "../write/commands.js";
import { uncommittedAmong } from "../write/git.js";
import { holdingSignals } from "../write/interruption.js";
import { writeRevisions } from "../write/transaction.js";
import type { MigrationRequest } from "./options/request.js";
import type { Result } from "./result.js";
import { toRunError } from "./run-error.js";

/** Guards, writes, formats and verifies, and returns the result with what came of that. */
export async function save(request: MigrationRequest, revisions: readonly Revision[], result: Result): Promise<Result> {
  const isRetry = result.notes.some(({ reason }) => reason === "interrupted-run");
  const failures = await tryToWrite(request, revisions, isRetry);
  return {
    ...result,
    errors: [...result.errors, ...failures.map((failure) => toRunError(failure, request.cwd))],
    summary: { ...result.summary, written: failures.length === 0 },
  };
}

async function tryToWrite(
  request: MigrationRequest,
  revisions: readonly Revision[],
  isRetry: boolean,
): Promise<InputError[]> {
  const { root, cwd, options, onProgress } = request;
  const [format, verify] = [commandOf(request, "format"), commandOf(request, "verify")];
  try {
    // The retry of a killed run may find nothing left to change, and must still not pass unverified.
    if (verify && revisions.length === 0 && isRetry) {
      const consequence = "and this run has no change to put back: check the files of the interrupted one";
      await holdingSignals((abort) => runCommand({ ...verify, consequence }, abort));
    }
    const files = revisions.map(({ path }) => path);
    const uncommitted = options.force ? [] : uncommittedAmong(files, root);
    if (uncommitted.length > 0) {
      return uncommitted.map(
        (file) => new InputError("has uncommitted edits; commit or stash them, or pass --force", file),
      );
    }
    const remaining = revisions.filter(({ after }) => after !== null).map(({ path }) => path);
    await writeRevisions({
      root,
      cwd,
      revisions,
      jobs: options.jobs,
      format: format && ((abort) => runOnFiles(format, remaining, abort)),
      confirm: verify && ((abort) => runCommand(verify, abort)),
      onProgress: (done, total) => onProgress?.({ phase: "writing", done, total }),
    });
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error];
    throw error;
  }
}

function commandOf(request: MigrationRequest, name: "format" | "verify"): UserCommand | undefined {
  const line = request.options[name]?.trim();
  return line ? { flag: `--${name}`, line, cwd: request.folderOf(name), onOutput: request.onOutput } : undefined;
}
