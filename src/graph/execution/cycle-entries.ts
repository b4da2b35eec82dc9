import { type Graph, perGraph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { type Cycle, cycleOf } from "./cycles.js";
import { loadersOf } from "./load-steps.js";
import { type LoadTimeRead, loadTimeReadsIn } from "./load-time-reads.js";
import { Player } from "./player.js";
import { watchReads } from "./read-checks.js";

/** How a cycle fares when each of its modules is the first to load. */
export interface CycleEntries {
  player: Player;
  reads: readonly LoadTimeRead[];
  /** The entries that may work, or that are imported from outside. A change must keep their order. */
  relevant: readonly Module[];
  /** Entries that a new import must not make the first, each with a read that would come too early. */
  unsafe: ReadonlyMap<Module, LoadTimeRead>;
  /** Modules whose order works only because of what was loaded before the cycle: it counts like an effect. */
  pinned: ReadonlyMap<Module, LoadTimeRead>;
}

const isEnteredFromOutside = (graph: Graph, cycle: Cycle, module: Module): boolean =>
  !module.isOwn || loadersOf(graph, module).some((loader) => !cycle.has(loader.module) || !loader.request.topLevel);

export const entriesOf = perKey((graph, cycle: Cycle): CycleEntries => {
  const player = new Player(graph, {}, cycle);
  const reads = loadTimeReadsIn(graph, cycle);
  const entries = {
    player,
    reads,
    relevant: [] as Module[],
    unsafe: new Map<Module, LoadTimeRead>(),
    pinned: new Map<Module, LoadTimeRead>(),
  };
  if (reads.length === 0) return { ...entries, relevant: [...cycle] };

  const succeeds = watchReads(player, reads);
  const isInside = reads.map(({ provider }) => provider !== undefined && cycle.has(provider));
  const failuresFrom = (entry: Module) => {
    player.play(entry);
    const failed: number[] = [];
    for (let index = 0; index < reads.length; index++) if (!succeeds(index)) failed.push(index);
    return { failed, failure: failed.find((index) => isInside[index] && reads[index]?.certain) };
  };

  // We list more load-time reads than really happen. If a read would fail from every entry that the program uses
  // today, it cannot be real, so it is ignored.
  const entered = new Set([...cycle].filter((module) => isEnteredFromOutside(graph, cycle, module)));
  const misses = new Int32Array(reads.length);
  for (const entry of entered) for (const index of failuresFrom(entry).failed) (misses[index] as number)++;
  const matters = (index: number) => (misses[index] as number) < entered.size || entered.size === 0;

  for (const entry of cycle) {
    const { failed, failure } = failuresFrom(entry);
    const danger = failure ?? failed.find(matters);
    if (danger !== undefined) entries.unsafe.set(entry, reads[danger] as LoadTimeRead);
    if (failure !== undefined && !entered.has(entry)) continue;
    entries.relevant.push(entry);
    for (const index of failed) {
      const read = reads[index] as LoadTimeRead;
      // A provider outside the cycle may have been loaded by chance, which no request of the cycle ensures.
      const worksByChance = isInside[index] ? entered.has(entry) && matters(index) : failure === undefined;
      if (worksByChance && read.provider)
        for (const module of [read.reader, read.provider]) entries.pinned.set(module, read);
    }
  }
  return entries;
});

/** The pinned modules of all cycles. */
export const pinsOf = perGraph((graph): ReadonlyMap<Module, LoadTimeRead> => {
  const cycles = new Set<Cycle | undefined>();
  for (const module of graph.modules.values()) cycles.add(cycleOf(graph, module));
  return new Map([...cycles].flatMap((cycle) => (cycle ? [...entriesOf(graph, cycle).pinned] : [])));
});

/** The read that may come too early if a new import makes this module the first of its cycle to load. */
export function dangerOfEntering(graph: Graph, module: Module): LoadTimeRead | undefined {
  const cycle = cycleOf(graph, module);
  return cycle && entriesOf(graph, cycle).unsafe.get(module);
}

/** Every read that may come too early if a new import makes this module the first of its cycle to load. */
export const dangersOfEntering = perKey((graph, module: Module): readonly LoadTimeRead[] => {
  const cycle = cycleOf(graph, module);
  if (!cycle || !dangerOfEntering(graph, module)) return [];
  const { player, reads } = entriesOf(graph, cycle);
  const succeeds = watchReads(player, reads);
  player.play(module);
  return reads.filter((_, index) => !succeeds(index));
});
