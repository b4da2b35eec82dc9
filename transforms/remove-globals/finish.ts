import type { Change } from "../../src/sdk/index.js";
import { removeUnusedAids } from "./aids.js";
import type { Injection } from "./injection.js";
import { placeOf } from "./injection.js";
import type { GlobalRewrite } from "./rewrite.js";
import { settle } from "./settle.js";

/** Completes a rewrite. A file that held nothing but helpers, and that nothing loads any more, is deleted. */
export function finishChange(
  rewrite: GlobalRewrite,
  hacks: readonly Injection[],
  describe: (hack: Injection) => string,
): Change {
  removeUnusedAids(rewrite, hacks);
  settle(rewrite);
  const aidPaths = new Set(hacks.flatMap(({ aids }) => aids.map(({ path }) => path)));
  const emptied = [...rewrite.gone.keys()].filter(
    (module) =>
      aidPaths.has(module.path) &&
      !hacks.some((hack) => hack.module === module) &&
      !rewrite.hasCodeLeft(module) &&
      rewrite.run.graph.importersOf(module).every(({ request }) => rewrite.dropped.has(request)),
  );
  const edits = rewrite.edits.filter(({ module }) => !emptied.includes(module));
  for (const module of emptied) edits.push({ kind: "delete-file", module });
  const conversions = hacks.map((hack) => ({ at: placeOf(hack), message: describe(hack) }));
  return { kind: "change", conversions, edits, altersInterface: true };
}
