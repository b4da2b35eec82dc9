import type { Explorer, Place, Target } from "../../src/sdk/index.js";
import { ANY_NAME, contains, innerScopesOf, perGraph } from "../../src/sdk/index.js";

/** For each target of a `declare module`, the names that such blocks declare. */
export const augmentationsOf = perGraph((graph: Explorer) => {
  const augmentations = new Map<Target, Map<string, Place>>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (request.kind !== "augment") continue;
      const target = graph.targetOf(module, request);
      const block = innerScopesOf(module.innerScopes).find((scope) => contains(request, scope));
      const names = augmentations.get(target) ?? new Map<string, Place>();
      for (const name of block?.names ?? []) if (name !== ANY_NAME) names.set(name, module.at(request));
      augmentations.set(target, names);
    }
  }
  return augmentations;
});
