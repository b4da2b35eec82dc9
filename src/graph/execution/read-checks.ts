// Whether a play initializes each binding of a cycle before it is read.
import type { Request } from "../../facts/types.js";
import { append } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import type { Graph } from "../graph.js";
import { cycleOf } from "./cycles.js";
import { loadStepsOf } from "./load-steps.js";
import type { BindingStep, LoadTimeRead } from "./load-time-reads.js";
import type { RewrittenRequest } from "./moments.js";
import type { PlayedMoment, Player } from "./player.js";

/** Whether the binding is initialized within the reader's own cycle. */
export const isProvidedInside = (graph: Graph, { reader, provider }: LoadTimeRead): boolean =>
  provider !== undefined && cycleOf(graph, provider) === cycleOf(graph, reader);

/** The reader imports the binding straight from outside its cycle, so no order can make it come too early. */
export function isGuaranteed(graph: Graph, read: LoadTimeRead): boolean {
  const [link, other] = read.links;
  if (other || link?.module !== read.reader || isProvidedInside(graph, read)) return false;
  return loadStepsOf(graph, read.reader).some(({ request }) => request === link.request);
}

/** The requests that reads may wait for, each with the indexes of those reads. A play must include their steps. */
export function awaitedRequestsOf(graph: Graph, reads: readonly LoadTimeRead[]): Map<Request, number[]> {
  const awaited = new Map<Request, number[]>();
  for (const [index, read] of reads.entries()) {
    if (!isProvidedInside(graph, read)) for (const { request } of read.links) append(awaited, request, index);
  }
  return awaited;
}

export class ReadCheck {
  readonly #readers: PlayedMoment[];
  /** What must have finished before each read. Undefined if that never runs while the reader loads. */
  readonly awaited: (PlayedMoment | undefined)[];
  readonly #movedBy = memoize((rewritten: RewrittenRequest | undefined) => rewritten?.moved?.());

  constructor(
    readonly player: Player,
    readonly reads: readonly LoadTimeRead[],
  ) {
    this.#readers = reads.map(({ reader }) => player.track(reader));
    this.awaited = reads.map((read) => this.#awaitedBy(read));
  }

  /** Whether the read with this index found its binding initialized in the player's last play, or did not happen. */
  succeeds(index: number): boolean {
    const awaited = this.awaited[index];
    const reader = this.#readers[index] as PlayedMoment;
    return awaited ? this.player.precedes(awaited, reader) : !this.player.hasEntered(reader);
  }

  /** The indexes of the reads that came too early in the player's last play. */
  failures(): number[] {
    const failed: number[] = [];
    for (let index = 0; index < this.reads.length; index++) if (!this.succeeds(index)) failed.push(index);
    return failed;
  }

  /** To be called when a request on a read's way has been given another edit. */
  refresh(index: number): void {
    this.awaited[index] = this.#awaitedBy(this.reads[index] as LoadTimeRead);
  }

  /** A provider in the cycle must have finished. One outside it is only sure once the request that leads there has. */
  #awaitedBy(read: LoadTimeRead): PlayedMoment | undefined {
    const { player } = this;
    const { provider, links } = read;
    if (provider && isProvidedInside(player.graph, read)) return player.track(provider);
    for (let index = 0; ; ) {
      const { module, request, name } = links[index] as BindingStep;
      const moved = this.#movedBy(player.edits.rewritten?.get(request));
      const next = moved?.has(name)
        ? links.findIndex((link, at) => at > index && link.module === moved.get(name))
        : index + 1;
      if (next < 0 || next === links.length) {
        const step = loadStepsOf(player.graph, module).find((each) => each.request === request);
        return step && player.track(step, module);
      }
      index = next;
    }
  }
}
