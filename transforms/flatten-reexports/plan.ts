import type { Change, Cycle, Module, Report } from "../../src/sdk/index.js";
import { flatMap, perRound } from "../../src/sdk/index.js";
import { plansOf } from "./at-entries.js";
import type { Flattening } from "./options.js";
import type { FlattenReason } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

function changeOf(rewrites: readonly Rewrite[], isJudgedTogether: boolean): Change {
  return {
    kind: "change",
    conversions: rewrites.map(({ module, request, message }) => ({
      at: module.at(request.declarator ?? request),
      message,
    })),
    edits: flatMap(rewrites, (rewrite) => rewrite.edits()),
    subpaths: flatMap(rewrites, ({ subpaths }) => subpaths),
    altersInterface: isJudgedTogether || rewrites.some(({ isPruning }) => isPruning),
  };
}

const plannedCyclesOf = perRound((_context: Flattening) => new Set<Cycle>());

/** The rewrites of a module's own requests, and once for each cycle, those of the requests that form it. */
function* planOwnRewrites(context: Flattening, module: Module): Iterable<Change | Report<FlattenReason>> {
  const plans = plansOf(context);
  const { rewrites, reports } = plans.of(module);
  yield* reports;
  if (rewrites.length > 0) yield changeOf(rewrites, false);

  const cycle = context.graph.cycleOf(module);
  const planned = plannedCyclesOf(context);
  if (!cycle || planned.has(cycle)) return;
  planned.add(cycle);
  const inCycle = plans.of(cycle);
  yield* inCycle.reports;
  if (context.graph.isOrderFree(cycle)) yield* inCycle.rewrites.map((rewrite) => changeOf([rewrite], true));
  else if (inCycle.rewrites.length > 0) yield changeOf(inCycle.rewrites, true);
}

/** A module's own rewrites, and once in a round that has no others, those that are judged at the project's entries. */
export function* planRewrites(context: Flattening, module: Module): Iterable<Change | Report<FlattenReason>> {
  yield* planOwnRewrites(context, module);
  const { rewrites, reports } = plansOf(context).takeAtEntries();
  yield* reports;
  if (rewrites.length > 0) yield changeOf(rewrites, true);
}
