// Whether edits inside an import cycle change what it does. They move its order, so it is played from every entry.
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { entriesOf } from "./cycle-entries.js";
import type { Cycle } from "./cycles.js";
import { type EffectOrder, loadOrderOf } from "./load-order.js";
import type { LoadTimeRead } from "./load-time-reads.js";
import type { LoadEdits } from "./moments.js";
import { Player } from "./player.js";
import { watchReads } from "./read-checks.js";

/** How many moments one checker may play. What is asked after that is left untried. */
const MAX_MOMENTS = 300_000_000;

/** Setting up a player takes about as long as this many plays. */
const SETUP_COST = 50;

/** A read that would come too early, or the effects that an entry has and would have. */
export type CycleDifference = { read: LoadTimeRead } | { before: EffectOrder; after: EffectOrder } | { untried: true };

/** Nothing in or under the cycle cares about order, so its edits do not depend on each other. */
export function isOrderFree(graph: Graph, cycle: Cycle): boolean {
  const [member] = cycle;
  return entriesOf(graph, cycle).reads.length === 0 && !loadOrderOf(graph).hasEffects([member as Module]);
}

/** Finds a difference that some edits make, if there is one that is not tolerated. */
type CycleChecker = (
  edits: LoadEdits,
  tolerates: (difference: CycleDifference) => boolean,
) => CycleDifference | undefined;

export function checkerOfCycle(graph: Graph, cycle: Cycle): CycleChecker {
  const order = loadOrderOf(graph);
  const { player: unedited, reads, relevant } = entriesOf(graph, cycle);
  const succeeded = watchReads(unedited, reads);
  const entries = [...relevant];
  const [member] = cycle;
  let played = 0;
  return (edits, tolerates) => {
    if (isOrderFree(graph, cycle)) return undefined;
    if (played > MAX_MOMENTS || order.isInRacingCycle(member as Module))
      return tolerates({ untried: true }) ? undefined : { untried: true };
    const player = new Player(graph, edits, cycle);
    const succeeds = watchReads(player, reads);
    const cost = player.moments.size * 2 + reads.length;
    played += cost * SETUP_COST;

    for (const [position, entry] of entries.entries()) {
      played += cost;
      const before = order.of(entry);
      if (before.length === 0) player.play(entry);
      const after = before.length > 0 ? order.within(player, entry) : before;
      let isPlayed = false;
      const read = reads.find((each, index) => {
        if (succeeds(index)) return false;
        if (!isPlayed) unedited.play(entry);
        isPlayed = true;
        return succeeded(index) && !tolerates({ read: each });
      });
      if (!read && (after === before || tolerates({ before, after }))) continue;
      // An entry that failed once is likely to fail again.
      entries.unshift(...entries.splice(position, 1));
      return read ? { read } : { before, after };
    }
    return undefined;
  };
}
