// The public types name `Buffer` and signals, also for a consumer whose tsconfig lists no `types`.
/// <reference types="node" preserve="true" />
import { pathsOf, type Rename, type Revision } from "../source/revision.js";
import { InputError } from "../util/input-error.js";
import { isWithin, pathFrom } from "../util/paths.js";
import { repositoryOf } from "../write/git.js";
import { type Recovery, recover, requireNoInterruptedRun } from "../write/recovery.js";
import { type MigrateOptions, type MigrationRequest, type ResolvedOptions, resolveRequest } from "./options/request.js";
import { type Outcome, type RunRequest, withoutGraph } from "./outcome.js";
import { plannerFor } from "./planner.js";
import type { Finding, Location, Result } from "./result.js";
import { toRunError } from "./run-error.js";
import { failuresOf, type Manner, writeAndVerify } from "./save.js";

/** A run that has been worked out in memory. */
export interface Migration {
  /** What writing would do. With `bisect`, this and `revisions` shrink to what `write` has kept. */
  readonly result: Result;
  readonly revisions: readonly Revision[];
  /** The files that get another path. A revision of such a file has its old one. */
  readonly renames: readonly Rename[];
  readonly options: ResolvedOptions;
  /** Where its patch applies: the top of the git repository, else the working folder if that holds every change. */
  readonly base: string;
  /** Writes all changes or none; under `dryRun` or `check`, none. A failure is in the result's `errors`. */
  write(): Promise<Result>;
}

/** Runs transforms on a project. It rejects with an `InputError` if the run cannot start. */
export async function migrate(options: MigrateOptions): Promise<Result> {
  return (await prepare(options)).write();
}

/** The first half of `migrate`, for looking at the changes before they are written. */
export async function prepare(given: MigrateOptions): Promise<Migration> {
  const request = resolveRequest(given);
  const { root, cwd, options } = request;

  if (options.bisect && !options.verify?.trim()) {
    throw new InputError('--bisect needs a command that decides what is kept, as in --verify "npm test"');
  }
  const isReadOnly = options.dryRun || options.check;
  if (isReadOnly) requireNoInterruptedRun(root);
  const recovery = isReadOnly ? undefined : recover(root, cwd);

  const bisects = options.bisect && !isReadOnly;
  const bisection = bisects ? await (await import("./bisect/bisection.js")).prepareBisection(request) : undefined;
  let planned = bisection?.whole ?? withoutGraph(await transform(request));
  const addNotes = ({ notes, files: [first] }: Result) => {
    if (recovery) notes.unshift(recoveryNote(recovery, cwd));
    if (options.bisect && isReadOnly && first) notes.push(notBisectedNote(first.file));
  };
  addNotes(planned.result);

  async function write(): Promise<void> {
    if (planned.result.files.length === 0) return writeAndVerify(request, planned, recovery && RETRY);
    if (!bisection) return writeAndVerify(request, planned);
    planned = await bisection.write();
    if (planned !== bisection.whole) addNotes(planned.result);
  }

  let base: string | undefined;
  return {
    options,
    get result() {
      return planned.result;
    },
    get revisions() {
      return planned.revisions;
    },
    get renames() {
      return planned.renames;
    },
    get base() {
      const paths = () => [...pathsOf(planned), ...planned.renames.map(({ to }) => to)];
      base ??= repositoryOf(cwd) ?? (paths().every((path) => isWithin(cwd, path)) ? cwd : root);
      return base;
    },
    async write() {
      if (isReadOnly) return planned.result;
      const failures = await failuresOf(write);
      const { result, findingsAfter, barrelsAfter } = planned;
      if (failures.length > 0) {
        return { ...result, errors: [...result.errors, ...failures.map((failure) => toRunError(failure, cwd))] };
      }
      const summary = { ...result.summary, written: true };
      return {
        ...result,
        findings: findingsAfter,
        notes: notesAfter(result),
        ...(barrelsAfter && { barrels: barrelsAfter }),
        summary,
      };
    },
  };
}

/** A note about a file that has moved names it by its new path. */
function notesAfter({ files, notes }: Result): Finding[] {
  const moves = new Map(files.map(({ file, renamedTo }) => [file, renamedTo]));
  const placed = <At extends Location>(at: At): At => ({ ...at, file: moves.get(at.file) ?? at.file });
  return notes.map((note) => placed(note.cause ? { ...note, cause: placed(note.cause) } : note));
}

/** The retry of a killed run may find nothing left to change, and must still not pass unverified. */
const RETRY: Manner = {
  verifiesUnchanged: true,
  consequence: "and this run has no change to put back: check the files of the interrupted one",
};

/** Works a request out in memory. */
export async function transform(request: MigrationRequest, onRead?: RunRequest["onRead"]): Promise<Outcome> {
  return (await plannerFor(request, onRead))();
}

const notBisectedNote = (file: string): Finding => ({
  transform: "import-codemods",
  reason: "not-bisected",
  file,
  line: 1,
  column: 1,
  message: "Nothing is written, so nothing was verified: --bisect may leave some of these changes out",
  wayOut: "Run without --dry-run and --check to find out which",
});

function recoveryNote({ action, files }: Recovery, cwd: string): Finding {
  return {
    transform: "import-codemods",
    reason: "interrupted-run",
    file: pathFrom(cwd, files[0] as string),
    line: 1,
    column: 1,
    message: `An earlier run was interrupted while writing, and has been ${action} (files: ${files.length})`,
    wayOut: action === "finished" ? "Edits made since build on it. Its --format and --verify did not complete" : "",
  };
}
