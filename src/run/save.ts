import { atNewPaths, type Changeset, pathsOf } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { runCommand, type UserCommand } from "../write/commands.js";
import { uncommittedAmong } from "../write/git.js";
import { holdingSignals } from "../write/interruption.js";
import { writeRevisions } from "../write/transaction.js";
import { formattingOf } from "./formatting.js";
import type { MigrationRequest } from "./options/request.js";

/** `--verify` ran and did not pass. */
export class FailedVerification extends InputError {}

export interface Manner {
  /** The old texts come back even if all goes well. */
  isTrial?: boolean;
  /** `--verify` runs even if there is nothing to write. */
  verifiesUnchanged?: boolean;
  /** What a failure of `--verify` leads to, for its message. */
  consequence?: string;
}

/** Guards, writes, formats and verifies. If it rejects, every file is as it was. */
export async function writeAndVerify(
  request: MigrationRequest,
  { revisions, renames = [] }: Changeset,
  { isTrial, verifiesUnchanged, consequence }: Manner = {},
): Promise<void> {
  const { root, cwd, options, onProgress } = request;
  const [format, verify] = [commandOf(request, "format"), commandOf(request, "verify")];
  const confirm = verify && ((abort: AbortSignal) => runVerification({ ...verify, consequence }, abort));
  if (confirm && revisions.length + renames.length === 0 && verifiesUnchanged) await holdingSignals(confirm);
  requireCommitted(request, { revisions, renames });
  // A file that only moves keeps every byte.
  const remaining = atNewPaths({ revisions, renames })
    .filter(({ after }) => after !== null)
    .map(({ path }) => path);
  await writeRevisions({
    root,
    cwd,
    revisions,
    renames,
    jobs: options.jobs,
    format: format && formattingOf(format, remaining, cwd),
    confirm,
    isTrial,
    onProgress: (done, total) => onProgress?.({ phase: "writing", done, total }),
  });
}

/** Throws an error for each file whose text git could not bring back, unless `--force` is given. */
export function requireCommitted({ root, options }: MigrationRequest, changeset: Changeset): void {
  const files = pathsOf(changeset);
  const errors = (options.force ? [] : uncommittedAmong(files, root)).map(
    (file) => new InputError("has uncommitted edits; commit or stash them, or pass --force", file),
  );
  if (errors.length > 0) throw new AggregateError(errors);
}

/** The failures of writing that belong in a result. Any other is passed on. */
export async function failuresOf(write: () => Promise<void>): Promise<InputError[]> {
  try {
    await write();
    return [];
  } catch (error) {
    const errors: unknown[] = error instanceof AggregateError ? error.errors : [error];
    if (errors.every((each) => each instanceof InputError)) return errors;
    throw error;
  }
}

async function runVerification(command: UserCommand, abort: AbortSignal): Promise<void> {
  try {
    await runCommand(command, abort);
  } catch (error) {
    throw error instanceof InputError ? new FailedVerification(error.message) : error;
  }
}

function commandOf(request: MigrationRequest, name: "format" | "verify"): UserCommand | undefined {
  const line = request.options[name]?.trim();
  return line ? { flag: `--${name}`, line, cwd: request.folderOf(name), onOutput: request.onOutput } : undefined;
}
