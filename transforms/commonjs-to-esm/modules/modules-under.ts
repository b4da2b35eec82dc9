import { type Explorer, type Module, perKey } from "../../../src/sdk/index.js";

/** A module, and all that it may load. */
export const modulesUnder = perKey((graph: Explorer, start: Module): ReadonlySet<Module> => {
  const under = new Set([start]);
  for (const module of under) {
    for (const request of module.facts.requests) {
      const target = request.typeOnly ? undefined : graph.openTargetOf(module, request);
      if (target) under.add(target);
    }
  }
  return under;
});
