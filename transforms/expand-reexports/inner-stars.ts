import type { Explorer, Module, Place, Request, Target } from "../../src/sdk/index.js";
import { perGraph, starsOf } from "../../src/sdk/index.js";
import { augmentationsOf } from "./augmentations.js";
import { isAmbient, supplyOf } from "./star-names.js";

/** Declarations, variants and augmentations give a star names that the export lookup does not show from above. */
function bringsMore(graph: Explorer, module: Module, star: Request): boolean {
  const target = graph.targetOf(module, star);
  const added = augmentationsOf(graph).get(target)?.keys() ?? [];
  if ([...added].some((name) => target.kind !== "module" || graph.lookUp(target, name).kind !== "found")) return true;
  if (target.kind === "builtin") return module.facts.language === "ts";
  const declarations = graph.declarationsOf(module, star);
  const isDescribed = declarations && declarations !== target && module.facts.language === "ts" && !isAmbient(module);
  if (isDescribed) return true;
  return graph.variantsOf(module, star).length > 0 && supplyOf(graph, module, star).obstacle !== undefined;
}

/** For each barrel that has or reaches such a star, that star. Those above it wait for the round that follows its own. */
export const innerStarsOf = perGraph((graph: Explorer) => {
  const stars = new Map<Target, Place>();
  for (const module of graph.modules.values()) {
    const star = starsOf(module).find((each) => bringsMore(graph, module, each));
    if (star) stars.set(module, module.at(star));
  }
  for (const [barrel, place] of stars) {
    for (const { module, request } of graph.importersOf(barrel)) {
      if (request.kind === "star" && !stars.has(module)) stars.set(module, place);
    }
  }
  return stars;
});
