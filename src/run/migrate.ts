// The public types name `Buffer` and signals, also for a consumer whose tsconfig lists no `types`.
/// <reference types="node" preserve="true" />
import type { Revision } from "../source/revision.js";
import { isWithin, pathFrom } from "../util/paths.js";
import { repositoryOf } from "../write/git.js";
import { type Recovery, recover, requireNoInterruptedRun } from "../write/recovery.js";
import { type MigrateOptions, type MigrationRequest, type ResolvedOptions, resolveRequest } from "./options/request.js";
import type { Outcome, RunRequest } from "./outcome.js";
import type { Finding, Result } from "./result.js";
import { save } from "./save.js";

/** A run that has been worked out in memory. */
export interface Migration {
  /** What writing would do. */
  readonly result: Result;
  readonly revisions: readonly Revision[];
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

  const isReadOnly = options.dryRun || options.check;
  if (isReadOnly) requireNoInterruptedRun(root);
  const recovery = isReadOnly ? undefined : recover(root, cwd);

  const { revisions, result, findingsAfter, barrelsAfter } = await transform(request);
  if (recovery) result.notes.unshift(recoveryNote(recovery, cwd));

  let base: string | undefined;
  return {
    result,
    revisions,
    options,
    get base() {
      base ??= repositoryOf(cwd) ?? (revisions.every(({ path }) => isWithin(cwd, path)) ? cwd : root);
      return base;
    },
    async write() {
      if (isReadOnly) return result;
      const saved = await save(request, revisions, result);
      return saved.summary.written
        ? { ...saved, findings: findingsAfter, ...(barrelsAfter && { barrels: barrelsAfter }) }
        : saved;
    },
  };
}

/** Works a request out in memory. */
export async function transform(
  { cwd, steps, options, onProgress, onOutput }: MigrationRequest,
  onRead?: RunRequest["onRead"],
): Promise<Outcome> {
  // `--help` and a usage error need neither the parser nor the resolver.
  const [{ openProject }, { runPipeline }, { setAsideNotes }] = await Promise.all([
    import("../project/project.js"),
    import("./pipeline.js"),
    import("./set-aside-notes.js"),
  ]);
  const { alias, interop, breaking, ignore } = options;
  const paths = options.paths?.length ? options.paths : ["."];
  const project = openProject({ cwd, alias, interop, breaking, public: options.public });
  const targets = project.select(paths, ignore ?? []);
  let notes: Finding[] = [];
  const afterReading: RunRequest["onRead"] = (graph) => {
    notes = setAsideNotes(graph, { cwd, targets, paths });
    onRead?.(graph, targets);
  };
  const request = { project, cwd, targets, steps, options, onProgress, onOutput, onRead: afterReading };
  const outcome = await runPipeline(request);
  outcome.result.notes.push(...notes);
  return outcome;
}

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
