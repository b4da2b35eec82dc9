// Whether a play of a cycle initializes each binding before it is read.
import type { Request } from "../../facts/types.js";
import { memoize } from "../../util/memoize.js";
import type { Module } from "../module.js";
import type { BindingStep, LoadTimeRead } from "./load-time-reads.js";
import type { RewrittenRequest } from "./moments.js";
import type { PlayedMoment, Player } from "./player.js";

/** Returns a test of whether the read with some index found its binding initialized in the player's last play. */
export function watchReads(player: Player, reads: readonly LoadTimeRead[]): (index: number) => boolean {
  const movedBy = memoize((rewritten: RewrittenRequest | undefined) => rewritten?.moved?.());
  /** A provider in the cycle must have finished. One outside it is only sure once the request that leads there has. */
  const awaitedBy = ({ provider, links }: LoadTimeRead): Module | Request => {
    if (provider && player.cycle?.has(provider)) return provider;
    for (let index = 0; ; ) {
      const { request, name } = links[index] as BindingStep;
      const moved = movedBy(player.edits.rewritten?.get(request));
      const next = moved?.has(name)
        ? links.findIndex(({ module }, at) => at > index && module === moved.get(name))
        : index + 1;
      if (next < 0 || next === links.length) return request;
      index = next;
    }
  };
  const readers = reads.map(({ reader }) => player.track(reader));
  const awaited = reads.map((read) => player.moments.get(awaitedBy(read)));
  return (index) => player.precedes(awaited[index], readers[index] as PlayedMoment);
}
