import { type Graph, perGraph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { importersOf } from "../references/importers.js";
import { CycleRun } from "./cycle-run.js";
import { type Cycle, cycleOf } from "./cycles.js";
import { type LoadTimeRead, needsIn } from "./load-time-reads.js";

/** How a cycle fares when each of its modules is the first to load. */
export interface CycleEntries {
  run: CycleRun;
  needs: readonly LoadTimeRead[];
  /** The entries that may work, or that are imported from outside. A change must keep their order. */
  relevant: readonly Module[];
  /** Entries that a new import must not make the first, each with a need that it would not meet. */
  unsafe: ReadonlyMap<Module, LoadTimeRead>;
  /** Modules whose order works only because of what was loaded before the cycle: it counts like an effect. */
  pinned: ReadonlyMap<Module, LoadTimeRead>;
}

function isEnteredFromOutside(graph: Graph, cycle: Cycle, module: Module): boolean {
  return (
    !module.isOwn ||
    importersOf(graph, module).some(
      ({ module: importer, request }) => (!cycle.has(importer) || !request.topLevel) && loads(graph, importer, request),
    )
  );
}

export const entriesOf = perKey((graph, cycle: Cycle): CycleEntries => {
  const run = new CycleRun(graph, cycle);
  const needs = needsIn(graph, cycle);
  const entries = {
    run,
    needs,
    relevant: [] as Module[],
    unsafe: new Map<Module, LoadTimeRead>(),
    pinned: new Map<Module, LoadTimeRead>(),
  };
  if (needs.length === 0) return { ...entries, relevant: run.modules };

  const isMet = run.watch(needs);
  const isInside = needs.map(({ provider }) => provider !== undefined && cycle.has(provider));
  const unmetFrom = (entry: Module) => {
    run.play(entry);
    const unmet: number[] = [];
    for (let index = 0; index < needs.length; index++) if (!isMet(index)) unmet.push(index);
    return { unmet, failure: unmet.find((index) => isInside[index] && needs[index]?.certain) };
  };

  // Needs are overestimated, so one that no real entry meets is taken to be no need at all.
  const entered = new Set(run.modules.filter((module) => isEnteredFromOutside(graph, cycle, module)));
  const misses = new Int32Array(needs.length);
  for (const entry of entered) for (const index of unmetFrom(entry).unmet) (misses[index] as number)++;
  const matters = (index: number) => (misses[index] as number) < entered.size || entered.size === 0;

  for (const entry of cycle) {
    const { unmet, failure } = unmetFrom(entry);
    const danger = failure ?? unmet.find(matters);
    if (danger !== undefined) entries.unsafe.set(entry, needs[danger] as LoadTimeRead);
    if (failure !== undefined && !entered.has(entry)) continue;
    entries.relevant.push(entry);
    for (const index of unmet) {
      const need = needs[index] as LoadTimeRead;
      // A provider outside the cycle may have been loaded by chance, which no request of the cycle ensures.
      const isLuck = isInside[index] ? entered.has(entry) && matters(index) : failure === undefined;
      if (isLuck && need.provider) for (const module of [need.reader, need.provider]) entries.pinned.set(module, need);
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

/** The need that may go unmet if a new import makes this module the first of its cycle to load. */
export function dangerOfEntering(graph: Graph, module: Module): LoadTimeRead | undefined {
  const cycle = cycleOf(graph, module);
  return cycle && entriesOf(graph, cycle).unsafe.get(module);
}
