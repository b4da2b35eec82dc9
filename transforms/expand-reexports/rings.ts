// V8 passes over a star that leads back to the name being looked up, but throws if a list does. So where
// re-exports form a ring, its stars are spelled out all together or not at all.
import type { Request } from "../../src/facts/types.js";
import { type Cycle, cycleOf } from "../../src/graph/cycles.js";
import { type Graph, perKey, type Target } from "../../src/graph/graph.js";
import { starsOf } from "../../src/graph/stars.js";
import type { Module, Place } from "../../src/plan/change.js";

/** The modules of its own cycle that a module passes names on from, at any depth. */
const sourcesOf = perKey((graph, start: Module): ReadonlySet<Target> => {
  const cycle = cycleOf(graph, start);
  const reached = new Set([start]);
  for (const module of reached) {
    const { requests, exports } = module.facts;
    const linked = exports.flatMap(({ link }) => (link ? (requests[link.request] as Request) : []));
    for (const request of [...starsOf(module), ...linked]) {
      const target = graph.targetOf(module, request);
      if (target.kind === "module" && cycle?.has(target)) reached.add(target);
    }
  }
  return reached;
});

interface Star {
  module: Module;
  request: Request;
  target: Module;
}

export class Rings {
  readonly #staying = new Map<Cycle, Star[]>();

  constructor(
    readonly graph: Graph,
    readonly stays: (module: Module, star: Request) => boolean,
  ) {}

  /** A star that stays, in one ring with this one. */
  holderOf(module: Module, request: Request): Place | undefined {
    const { graph } = this;
    const cycle = cycleOf(graph, module);
    const [star] = cycle ? this.#within(cycle, module, [request]) : [];
    if (!cycle || !star) return undefined;
    const staying =
      this.#staying.get(cycle) ??
      [...cycle]
        .flatMap((each) => this.#within(cycle, each, starsOf(each)))
        .filter((each) => this.stays(each.module, each.request));
    this.#staying.set(cycle, staying);
    const holder = staying.find(
      (other) => sourcesOf(graph, other.target).has(module) && sourcesOf(graph, star.target).has(other.module),
    );
    return holder?.module.at(holder.request);
  }

  #within(cycle: Cycle, module: Module, requests: readonly Request[]): Star[] {
    return requests.flatMap((request) => {
      const target = this.graph.targetOf(module, request);
      return target.kind === "module" && cycle.has(target) ? { module, request, target } : [];
    });
  }
}
