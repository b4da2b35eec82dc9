// V8 passes over a star that leads back to the name being looked up, but throws if a list does. So where
// re-exports form a cycle, its stars are spelled out all together or not at all.
import type { Explorer, Module, Request, Target } from "../../src/sdk/index.js";
import { perGraph, perKey, starsOf } from "../../src/sdk/index.js";

/** The modules of its own cycle that a module passes names on from, at any depth. */
const sourcesOf = perKey((graph: Explorer, start: Module): ReadonlySet<Target> => {
  const cycle = graph.cycleOf(start);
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

export interface Star {
  module: Module;
  request: Request;
}

const starCyclesOf = perGraph(() => new Map<Request, Star[]>());

/** The stars that are in one cycle with this one, itself included. They all get the same array. */
export function starCycleOf(graph: Explorer, module: Module, request: Request): readonly Star[] | undefined {
  const starCycles = starCyclesOf(graph);
  if (starCycles.has(request)) return starCycles.get(request);
  const cycle = graph.cycleOf(module);
  const leadsBack = (star: Star) => {
    const target = graph.targetOf(star.module, star.request);
    return target.kind === "module" && cycle?.has(target) && sourcesOf(graph, target).has(module);
  };
  if (!cycle || !leadsBack({ module, request })) return undefined;
  const starCycle = [...cycle]
    .filter((each) => sourcesOf(graph, module).has(each))
    .flatMap((each) => starsOf(each).map((star) => ({ module: each, request: star })))
    .filter(leadsBack);
  for (const star of starCycle) starCycles.set(star.request, starCycle);
  return starCycle;
}
