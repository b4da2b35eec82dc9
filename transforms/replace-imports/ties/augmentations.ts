import { isObstacle, NAMESPACE, repoint } from "../../../src/sdk/index.js";
import { destinationOf } from "../destination.js";
import { quoted, type Source } from "../source.js";
import type { Tie, TiePlan } from "./tie.js";

/** A `declare module` follows once no import of the old module is left to need it. */
export function augmentationTie(own: Source, imports: readonly Source[]): Tie {
  const { context, module, request } = own;
  const staying = (why: string): TiePlan => ({
    obstacle: { reason: "augmented", details: { specifier: quoted(request.specifier), why } },
  });
  return {
    own,
    members: imports.filter(({ subject }) => subject === own.subject),
    follow(plans) {
      const to = destinationOf(own, NAMESPACE);
      if (!to || isObstacle(to)) return { obstacle: to };
      if (plans.some(({ stays }) => stays.length > 0)) return staying("some imports of the old module stay");
      // Outside a module, `declare module` takes the place of a package's types instead of adding to them.
      const hidesTypes = module.facts.syntax !== "esm" && context.graph.declarationsOf(module, to.request);
      return hidesTypes
        ? staying(`${quoted(to.specifier)} has types of its own`)
        : { edits: [repoint(module, request, to)] };
    },
  };
}
