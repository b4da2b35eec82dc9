import type { Change, Cycle, Module, Report } from "../../src/sdk/index.js";
import { flatMap, perRound } from "../../src/sdk/index.js";
import { planCycle } from "./cycle.js";
import { planFile } from "./file.js";
import type { Flattening } from "./options.js";
import type { FlattenReason } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

function changeOf(rewrites: readonly Rewrite[], isInCycle: boolean): Change {
  return {
    kind: "change",
    conversions: rewrites.map(({ module, request, message }) => ({
      at: module.at(request.declarator ?? request),
      message,
    })),
    edits: flatMap(rewrites, (rewrite) => rewrite.edits()),
    subpaths: flatMap(rewrites, ({ subpaths }) => subpaths),
    altersInterface: isInCycle || rewrites.some(({ isPruning }) => isPruning),
  };
}

const plannedCyclesOf = perRound((_context: Flattening) => new Set<Cycle>());

/** The rewrites of a module's own requests, and once for each cycle, those of the requests that form it. */
export function* planRewrites(context: Flattening, module: Module): Iterable<Change | Report<FlattenReason>> {
  const { rewrites, reports } = planFile(context, module);
  yield* reports;
  if (rewrites.length > 0) yield changeOf(rewrites, false);

  const cycle = context.graph.cycleOf(module);
  const planned = plannedCyclesOf(context);
  if (!cycle || planned.has(cycle)) return;
  planned.add(cycle);
  const inCycle = planCycle(context, cycle);
  yield* inCycle.reports;
  if (context.graph.isOrderFree(cycle)) yield* inCycle.rewrites.map((rewrite) => changeOf([rewrite], true));
  else if (inCycle.rewrites.length > 0) yield changeOf(inCycle.rewrites, true);
}
