import type { Graph } from "../graph/graph.js";
import type { ReadingValues } from "../plan/options.js";
import type { Context, Transform } from "../plan/transform.js";
import { pathFrom } from "../project/paths.js";
import type { Project } from "../project/types.js";
import { InputError } from "../source/input-error.js";
import type { Revision } from "../source/revision.js";
import { Draft } from "./draft.js";
import { Reader } from "./reader.js";
import { RunRecord } from "./record.js";
import type { Progress, Result } from "./result.js";
import { apply, plan } from "./round.js";

export interface RunRequest {
  project: Project;
  cwd: string;
  /** The files that may be edited. */
  targets: ReadonlySet<string>;
  steps: readonly Transform[];
  options: ReadingValues & Record<string, unknown>;
  onProgress?: (progress: Progress) => void;
  /** Gets the project as it was read. That graph holds only until the first change is made. */
  onRead?: (graph: Graph, targets: ReadonlySet<string>) => void;
}

export interface Outcome {
  revisions: Revision[];
  result: Result;
  /** The project with the revisions made. */
  graph: Graph;
}

/** Transforms that undo each other would never end. */
const MAX_ROUNDS = 200;

export function contextOf(
  { graph }: Draft,
  { targets, options, cwd }: Pick<RunRequest, "targets" | "options" | "cwd">,
): Context {
  return {
    graph,
    options: options as Context["options"],
    canEdit: (module, span) => targets.has(module.path) && module.isOwn && !(span && module.isIgnored(span)),
    show: (path) => pathFrom(cwd, path),
  };
}

/** Runs the steps in memory, in turn, until none of them has a change left. */
export async function runPipeline(request: RunRequest): Promise<Outcome> {
  const { project, cwd, targets, steps, options, onProgress } = request;
  const draft = new Draft(project, { ...options, cwd });
  const record = new RunRecord(draft, cwd);
  const reader = new Reader(
    options.jobs,
    steps.some(({ needsLoading }) => needsLoading),
  );
  try {
    await draft.read(reader, targets, (done, total) => onProgress?.({ phase: "reading", done, total }));
    request.onRead?.(draft.graph, targets);
    let rounds = 0;
    for (let index = 0, settled = 0; settled < steps.length; index = (index + 1) % steps.length) {
      const step = steps[index] as Transform;
      settled++;
      while (true) {
        onProgress?.({ phase: "planning", done: index, total: steps.length });
        const { changes, reports } = plan(step, contextOf(draft, request));
        if (changes.length > 0) onProgress?.({ phase: "checking", done: index, total: steps.length });
        const { applied, updates, withdrawn } = await apply(changes, draft, reader);
        record.addRound(step, applied, [...reports, ...withdrawn]);
        if (applied.length === 0) break;
        draft.commit(updates);
        settled = 1;
        if (++rounds > MAX_ROUNDS)
          throw new InputError(
            `${steps.map(({ name }) => name).join(", ")} keep changing the same code: run them one at a time`,
          );
      }
    }
  } finally {
    await reader.close();
  }
  const result = record.finish(options.dryRun || options.check ? "before" : "after");
  return { revisions: draft.revisions, result, graph: draft.graph };
}
