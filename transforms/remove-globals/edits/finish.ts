import type { Change } from "../../../src/sdk/index.js";
import type { Injection } from "../injections/injection.js";
import { placeOf, quoted } from "../injections/injection.js";
import { applyEdits } from "./apply-edits.js";
import type { GlobalRewrite } from "./rewrite.js";
import { removeUnusedHelpers } from "./unused-helpers.js";

const describe = ({ into, sources }: Injection): string =>
  into === "global"
    ? `The exports of ${sources.map(quoted).join(", ")} are imported where they are used`
    : `The \`${into}\` over ${quoted(sources[0])} becomes bindings`;

/** Completes a rewrite. A file that held nothing but helpers, and that nothing loads any more, is deleted. */
export function finishChange(rewrite: GlobalRewrite): Change {
  const injections = [...rewrite.injections.keys()];
  removeUnusedHelpers(rewrite, injections);
  applyEdits(rewrite);
  const helperPaths = new Set(injections.flatMap(({ helpers }) => helpers.map(({ path }) => path)));
  const emptied = [...rewrite.gone.keys()].filter(
    (module) =>
      helperPaths.has(module.path) &&
      !injections.some((injection) => injection.module === module) &&
      !rewrite.hasCodeLeft(module) &&
      rewrite.context.graph.importersOf(module).every(({ request }) => rewrite.dropped.has(request)),
  );
  const edits = rewrite.edits.filter(({ module }) => !emptied.includes(module));
  for (const module of emptied) edits.push({ kind: "delete-file", module });
  const conversions = injections.map((injection) => ({ at: placeOf(injection), message: describe(injection) }));
  return { kind: "change", conversions, edits, altersInterface: true };
}
