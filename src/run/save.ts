import type { Revision } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { runCommand, runOnFiles, type UserCommand } from "../write/commands.js";
import { uncommittedAmong } from "../write/git.js";
import { writeRevisions } from "../write/transaction.js";
import type { MigrationRequest } from "./options/request.js";
import type { Result } from "./result.js";
import { toRunError } from "./run-error.js";

/** Guards, writes, formats and verifies, and returns the result with what came of that. */
export async function save(request: MigrationRequest, revisions: readonly Revision[], result: Result): Promise<Result> {
  const failures = await tryToWrite(request, revisions);
  return {
    ...result,
    errors: [...result.errors, ...failures.map((failure) => toRunError(failure, request.cwd))],
    summary: { ...result.summary, written: failures.length === 0 },
  };
}

async function tryToWrite(request: MigrationRequest, revisions: readonly Revision[]): Promise<InputError[]> {
  const { root, cwd, options, onProgress } = request;
  try {
    const files = revisions.map(({ path }) => path);
    const uncommitted = options.force ? [] : uncommittedAmong(files, root);
    if (uncommitted.length > 0) {
      return uncommitted.map(
        (file) => new InputError("has uncommitted edits; commit or stash them, or pass --force", file),
      );
    }
    await writeRevisions({
      root,
      cwd,
      revisions,
      jobs: options.jobs,
      confirm: (abort) => formatAndVerify(request, revisions, abort),
      onProgress: (done, total) => onProgress?.({ phase: "writing", done, total }),
    });
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error];
    throw error;
  }
}

async function formatAndVerify(
  request: MigrationRequest,
  revisions: readonly Revision[],
  abort: AbortSignal,
): Promise<void> {
  const [format, verify] = (["format", "verify"] as const).map((name): UserCommand | undefined => {
    const line = request.options[name]?.trim();
    return line ? { flag: `--${name}`, line, cwd: request.folderOf(name), onOutput: request.onOutput } : undefined;
  });
  const remaining = revisions.filter(({ after }) => after !== null).map(({ path }) => path);
  if (format) await runOnFiles(format, remaining, abort);
  if (verify) await runCommand(verify, abort);
}
