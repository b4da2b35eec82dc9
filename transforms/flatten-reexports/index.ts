import { type Change, type Cycle, defineTransform, flatMap, perRound } from "../../src/sdk/index.js";
import { planCycle } from "./cycle.js";
import { mayHaveWork, planFile } from "./file.js";
import { moveMocks } from "./move-mocks.js";
import type { Flattening } from "./options.js";
import { options } from "./options.js";
import { pruneWhole } from "./prune.js";
import { reasons } from "./reasons.js";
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

export default defineTransform({
  name: "flatten-reexports",
  summary: "Import each name from the module that declares it instead of a barrel",
  unit: "import",
  options,
  examples: ["src/", "src/ --prune --dry-run", 'src/ --into @mui/icons-material --assume-pure "src/ui/**"'],
  reasons,
  readsAhead: ["loading"],
  *plan(module, context) {
    if (context.options.moveMocks) yield* moveMocks(context, module);
    if (!mayHaveWork(context, module)) return;
    const whole = context.options.prune ? pruneWhole(context, module) : undefined;
    if (whole && whole !== "wait") yield whole;
    if (whole === "wait" || whole?.kind === "change") return;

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
  },
});
