import type { Context, Transform } from "../sdk/contract/transform.js";
import { explore } from "../sdk/questions/explorer.js";
import { pathsOf } from "../source/revision.js";
import { memoize } from "../util/memoize.js";
import { pathFrom } from "../util/paths.js";
import { requireVacant } from "../write/placement.js";
import { CachingReader } from "./bisect/caching-reader.js";
import { isCustom } from "./custom/step.js";
import { strictly } from "./defined/guard.js";
import { isDefined } from "./defined/step.js";
import { Draft } from "./draft.js";
import type { Outcome, RunRequest } from "./outcome.js";
import { RunRecord } from "./record.js";
import type { Progress } from "./result.js";
import type { Round } from "./rounds/apply.js";
import { fileGuard } from "./rounds/guard.js";
import { ownRound } from "./rounds/round.js";
import { batchedWith, type Step, schedule } from "./rounds/schedule.js";
import { Versions } from "./rounds/versions.js";
import { groupsOf } from "./shards/dependencies.js";
import { History } from "./shards/history.js";
import { selectionOf } from "./shards/part.js";
import { Reader } from "./workers/reader.js";

export function contextOf(
  draft: Draft,
  { targets, options, cwd, withholding }: Pick<RunRequest, "targets" | "options" | "cwd" | "withholding">,
): Context {
  return {
    graph: explore(draft.graph),
    options: options as Context["options"],
    canEdit: (module, span) =>
      draft.isTarget(module.path, targets) && module.isOwn && !(span && module.isIgnored(span)),
    canEditFile: fileGuard(draft, targets),
    show: memoize((path) => pathFrom(cwd, path)),
    isWithheld: withholding?.isWithheld,
  };
}

/** Runs the steps in memory, in turn, until none of ours has a change left. A custom one runs once, in its place. */
export async function runPipeline(request: RunRequest): Promise<Outcome> {
  const { project, cwd, targets, steps, options, onProgress, withholding, readings } = request;
  const select = selectionOf(request);
  const draft = new Draft(project, { ...options, cwd });
  const record = new RunRecord(draft, cwd);
  const eager = steps.flatMap((step) => (isCustom(step) ? [] : (step.readsAhead ?? [])));
  const reader = readings ? new CachingReader(options.jobs, eager, readings) : new Reader(options.jobs, eager);
  let history: History | undefined;
  // A round that is cut short is followed by one that goes on from there.
  let first = 0;

  async function roundOf(step: Step): Promise<Round> {
    const context = contextOf(draft, { ...request, targets: (step.operands && request.wholeProject) || targets });
    const tell = (phase: Progress["phase"], detail?: string) =>
      onProgress?.({ phase, done: steps.indexOf(step), total: steps.length, ...(detail && { detail }) });
    tell("planning");
    if (isCustom(step)) {
      const whole = await (await import("./custom/round.js")).customRound(step, context, request, draft, reader);
      const round = withholding?.restrictCustom(step, whole, context) ?? whole;
      record.addRound(step, round.applied, round.reports);
      return round;
    }
    const batched = batchedWith(steps, step);
    const restricted = (transform: Transform) => withholding?.restrict(transform, draft, context) ?? transform;
    const making = ownRound(
      [restricted(step), batched && restricted(batched)],
      first,
      context,
      new Versions(draft, reader),
      tell,
    );
    const { joined, next, barrels, ...round } = await (isDefined(step) ? strictly(step, context, making) : making);
    first = next;
    const appliedBy = (isBatched: boolean) => round.applied.filter((each) => joined.has(each) === isBatched);
    record.addRound(step, appliedBy(false), round.reports);
    if (barrels) record.setBarrels(step, barrels);
    if (batched && joined.size > 0) record.addRound(batched, appliedBy(true), []);
    return round;
  }

  try {
    await draft.read(reader, request.wholeProject ?? targets, (done, total) =>
      onProgress?.({ phase: "reading", done, total }),
    );
    request.onRead?.(draft.graph, targets);
    history = select && new History(draft.graph);
    await schedule(steps, async (step) => {
      const round = await roundOf(step);
      if (round.applied.length === 0) return false;
      withholding?.addApplied(round.applied);
      if (history) history.commit(draft, step, round);
      else draft.commit(round.updates, round.moves);
      return true;
    });
  } finally {
    await reader.close();
  }
  onProgress?.({ phase: "checking", done: steps.length, total: steps.length });
  const { revisions, renames } = draft;
  requireVacant({ revisions, renames }, project.root);
  const result = record.finish("before");
  const mayMove =
    !options.dryRun &&
    !options.check &&
    result.files.length > 0 &&
    (result.findings.length > 0 || result.barrels !== undefined);
  const { findings: findingsAfter, barrels: barrelsAfter } = mayMove ? record.finish("after") : result;
  const whole = { revisions, renames, result, findingsAfter, barrelsAfter, graph: draft.graph };
  if (!select || !history) return whole;
  return select(whole, groupsOf(history, pathsOf(whole)));
}
