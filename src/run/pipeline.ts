import type { Graph } from "../graph/graph.js";
import type { Context } from "../plan/transform.js";
import type { Project } from "../project/types.js";
import { memoize } from "../source/memoize.js";
import { pathFrom } from "../source/paths.js";
import type { Revision } from "../source/revision.js";
import type { Round } from "./apply.js";
import { isCustom } from "./custom/step.js";
import { Draft } from "./draft.js";
import { Reader } from "./reader.js";
import { RunRecord } from "./record.js";
import type { ResolvedOptions } from "./request.js";
import type { Finding, Progress, Result } from "./result.js";
import { ownRound } from "./round.js";
import { guestOf, type Step, schedule } from "./schedule.js";
import { groupsOf } from "./split/dependencies.js";
import { History } from "./split/history.js";
import { selectionOf } from "./split/part.js";
import { Versions } from "./versions.js";

export interface RunRequest {
  project: Project;
  cwd: string;
  /** The files that may be edited. */
  targets: ReadonlySet<string>;
  steps: readonly Step[];
  options: ResolvedOptions;
  onProgress?: (progress: Progress) => void;
  /** Gets what a custom transform prints. */
  onOutput?: (text: string) => void;
  /** Gets the project as it was read. That graph holds only until the first change is made. */
  onRead?: (graph: Graph, targets: ReadonlySet<string>) => void;
}

export interface Outcome {
  revisions: Revision[];
  /** Its places are in the files as they were read. */
  result: Result;
  /** The same findings, placed in the revised files; for a run that writes. */
  findingsAfter: Finding[];
  /** The project after the whole run, also if `revisions` are those of one shard. */
  graph: Graph;
}

export function contextOf(
  { graph }: Draft,
  { targets, options, cwd }: Pick<RunRequest, "targets" | "options" | "cwd">,
): Context {
  return {
    graph,
    options: options as Context["options"],
    canEdit: (module, span) => targets.has(module.path) && module.isOwn && !(span && module.isIgnored(span)),
    show: memoize((path) => pathFrom(cwd, path)),
  };
}

/** Runs the steps in memory, in turn, until none of ours has a change left. A custom one runs once, in its place. */
export async function runPipeline(request: RunRequest): Promise<Outcome> {
  const { project, cwd, targets, steps, options, onProgress } = request;
  const select = selectionOf(request);
  const draft = new Draft(project, { ...options, cwd });
  const record = new RunRecord(draft, cwd);
  const reader = new Reader(
    options.jobs,
    steps.flatMap((step) => (isCustom(step) ? [] : (step.readsAhead ?? []))),
  );
  let history: History | undefined;
  // A round that is cut short is followed by one that goes on from there.
  let first = 0;

  async function roundOf(step: Step): Promise<Round> {
    const context = contextOf(draft, request);
    const tell = (phase: Progress["phase"]) => onProgress?.({ phase, done: steps.indexOf(step), total: steps.length });
    tell("planning");
    if (isCustom(step)) {
      const round = await (await import("./custom/round.js")).customRound(step, context, request, draft, reader);
      record.addRound(step, round.applied, round.reports);
      return round;
    }
    const guest = guestOf(steps, step);
    const { joined, next, ...round } = await ownRound([step, guest], first, context, new Versions(draft, reader), tell);
    first = next;
    const appliedBy = (isGuest: boolean) => round.applied.filter((each) => joined.has(each) === isGuest);
    record.addRound(step, appliedBy(false), round.reports);
    if (guest && joined.size > 0) record.addRound(guest, appliedBy(true), []);
    return round;
  }

  try {
    await draft.read(reader, targets, (done, total) => onProgress?.({ phase: "reading", done, total }));
    request.onRead?.(draft.graph, targets);
    history = select && new History(draft.graph);
    await schedule(steps, async (step) => {
      const round = await roundOf(step);
      if (round.applied.length === 0) return false;
      if (history) history.commit(draft, step, round);
      else draft.commit(round.updates);
      return true;
    });
  } finally {
    await reader.close();
  }
  onProgress?.({ phase: "checking", done: steps.length, total: steps.length });
  const result = record.finish("before");
  const mayMove = !options.dryRun && !options.check && result.files.length > 0 && result.findings.length > 0;
  const findingsAfter = (mayMove ? record.finish("after") : result).findings;
  const whole = { revisions: draft.revisions, result, findingsAfter, graph: draft.graph };
  if (!select || !history) return whole;
  return select(
    whole,
    groupsOf(
      history,
      whole.revisions.map(({ path }) => path),
    ),
  );
}
