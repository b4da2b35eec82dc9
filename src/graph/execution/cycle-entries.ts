// How a cycle fares when each of its modules is the first to load.
import type { Request } from "../../facts/types.js";
import { append } from "../../util/collections.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { type Cycle, cycleOf } from "./cycles.js";
import { loadersOf, loadStepsOf } from "./load-steps.js";
import { type LoadTimeRead, loadTimeReadsIn } from "./load-time-reads.js";
import type { LoadEdits } from "./moments.js";
import { Player } from "./player.js";
import { awaitedRequestsOf, isGuaranteed, isProvidedInside, ReadCheck } from "./read-checks.js";

/** How many moments and reads may be played for one question about a cycle or a project: some seconds' worth. */
export const PLAY_BUDGET = 2_000_000_000;

/** The reads that the order of a cycle can make come too early. */
export const readsAtRiskIn = perKey((graph, cycle: Cycle): readonly LoadTimeRead[] =>
  loadTimeReadsIn(graph, cycle).filter((read) => !isGuaranteed(graph, read)),
);

/** Playing a cycle from each of its modules would take more than the budget. */
export const isTooLarge = perKey((graph, cycle: Cycle): boolean => {
  let cost = readsAtRiskIn(graph, cycle).length;
  for (const module of cycle) cost += 1 + loadStepsOf(graph, module).length;
  return cost * cycle.size > PLAY_BUDGET;
});

const isEnteredFromOutside = (graph: Graph, cycle: Cycle, module: Module): boolean =>
  !module.isOwn || loadersOf(graph, module).some((loader) => !cycle.has(loader.module) || !loader.request.topLevel);

function checkWith(graph: Graph, cycle: Cycle, reads: readonly LoadTimeRead[], edits: LoadEdits): ReadCheck {
  const awaited = awaitedRequestsOf(graph, reads);
  const player = new Player(graph, edits, {
    enters: () => true,
    includes: (moment) =>
      moment.kind === "step" ? awaited.has(moment.request as Request) : cycle.has(moment as Module),
    reports: () => false,
  });
  return new ReadCheck(player, reads);
}

const checkOf = perKey((graph, cycle: Cycle) => checkWith(graph, cycle, readsAtRiskIn(graph, cycle), {}));

/** The reads that come too early if this module is the first of its cycle to load. */
function failuresFrom(graph: Graph, cycle: Cycle, entry: Module): LoadTimeRead[] {
  const check = checkOf(graph, cycle);
  if (check.reads.length === 0) return [];
  check.player.play(entry);
  return check.failures().map((index) => check.reads[index] as LoadTimeRead);
}

const isFatal = (graph: Graph, read: LoadTimeRead): boolean => read.certain && isProvidedInside(graph, read);

/**
 * We list more load-time reads than really happen. If a read would fail from every entry that the program uses today,
 * it cannot be real, so it is ignored.
 */
const unrealReadsIn = perKey((graph, cycle: Cycle): ReadonlySet<LoadTimeRead> => {
  let unreal: Set<LoadTimeRead> | undefined;
  for (const entry of isTooLarge(graph, cycle) ? [] : cycle) {
    if (!isEnteredFromOutside(graph, cycle, entry)) continue;
    unreal = new Set(failuresFrom(graph, cycle, entry).filter((read) => unreal?.has(read) ?? true));
    if (unreal.size === 0) break;
  }
  return unreal ?? new Set();
});

/** Whether a program may start a cycle at this module today: it is imported from outside, or it is not sure to throw. */
export const mayStartCycle = perKey((graph, module: Module): boolean => {
  const cycle = cycleOf(graph, module);
  if (!cycle || isEnteredFromOutside(graph, cycle, module)) return true;
  return !failuresFrom(graph, cycle, module).some((read) => isFatal(graph, read));
});

/** The reads that work only because of what was loaded before the cycle. */
function* readsThatWorkByChance(graph: Graph, cycle: Cycle): Iterable<LoadTimeRead> {
  const reads = readsAtRiskIn(graph, cycle);
  if (isTooLarge(graph, cycle)) return yield* reads;
  const hasOutsideProviders = reads.some((read) => !isProvidedInside(graph, read));
  for (const entry of reads.length > 0 ? cycle : []) {
    const isEntered = isEnteredFromOutside(graph, cycle, entry);
    if (!isEntered && !hasOutsideProviders) continue;
    const failed = failuresFrom(graph, cycle, entry);
    const throws = failed.some((read) => isFatal(graph, read));
    for (const read of failed) {
      // A provider outside the cycle may have been loaded by chance, which no request of the cycle ensures.
      if (isProvidedInside(graph, read) ? isEntered && !unrealReadsIn(graph, cycle).has(read) : !throws) yield read;
    }
  }
}

const chanceReadsIn = perKey((graph, cycle: Cycle) => [...new Set(readsThatWorkByChance(graph, cycle))]);

/** The modules of all cycles whose order works only because of what was loaded before: it counts like an effect. */
export const pinsOf = perGraph((graph): ReadonlyMap<Module, readonly LoadTimeRead[]> => {
  const cycles = new Set<Cycle | undefined>();
  for (const module of graph.modules.values()) cycles.add(cycleOf(graph, module));
  const pins = new Map<Module, LoadTimeRead[]>();
  for (const cycle of cycles) {
    for (const read of cycle ? chanceReadsIn(graph, cycle) : [])
      for (const module of read.provider ? [read.reader, read.provider] : []) append(pins, module, read);
  }
  return pins;
});

/** The reads that work by chance today, and with these edits from every entry, as they do once the cycle has fallen apart. */
export function readsSecuredBy(graph: Graph, cycle: Cycle, edits: LoadEdits): Set<LoadTimeRead> {
  const reads = chanceReadsIn(graph, cycle);
  const secured = new Set(reads);
  const check = checkWith(graph, cycle, reads, edits);
  for (const entry of cycle) {
    if (secured.size === 0) break;
    check.player.play(entry);
    const failed = check.failures().map((index) => reads[index] as LoadTimeRead);
    if (failed.some((read) => secured.has(read)) && mayStartCycle(graph, entry))
      for (const read of failed) secured.delete(read);
  }
  return secured;
}

/** Every read that may come too early if a new import makes this module the first of its cycle to load, the worst first. */
export function dangersOfEntering(graph: Graph, module: Module): LoadTimeRead[] {
  const cycle = cycleOf(graph, module);
  if (!cycle) return [];
  const failed = failuresFrom(graph, cycle, module);
  const possible = failed.filter((read) => !isFatal(graph, read) && !unrealReadsIn(graph, cycle).has(read));
  return [...failed.filter((read) => isFatal(graph, read)), ...possible];
}

/** A read that could come too early if this module were the first of its cycle to load. */
export const dangerOfEntering = perKey(
  (graph, module: Module): LoadTimeRead | undefined => dangersOfEntering(graph, module)[0],
);
