// A barrel that says `export { default as Picker } from "./Picker"` lets the bundler choose between `Picker.ios.js` and
// `Picker.android.js`. An importer can leave it the same choice, but cannot follow the name any further.
import type { Route } from "../../src/sdk/index.js";
import { NAMESPACE } from "../../src/sdk/index.js";
import type { Wanted } from "./destination.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Hop } from "./reexport-chain.js";

interface Chain {
  hops: Hop[];
  obstacle?: FlattenObstacle;
}

/** The other checks look at one of the files, so the rest must be like it. */
function areInterchangeable({ graph }: Flattening, wanted: Wanted, { module, request, imported }: Hop): boolean {
  const order = graph.loadOrderOf();
  const first = graph.openTargetOf(module, request);
  if (!first) return false;
  return [first, ...graph.variantsOf(module, request)].every(
    (file) =>
      file.kind === "module" &&
      file !== wanted.module &&
      !file.facts.commonjs &&
      (imported === NAMESPACE || graph.lookUp(file, imported).kind === "found") &&
      order.of(file) === order.of(first) &&
      !graph.cycleOf(file) &&
      !graph.dangerOfEntering(file),
  );
}

/** The chain with one more hop, if it stops at platform files that the importer can name together. */
export function withPlatformHop(context: Flattening, wanted: Wanted, start: Route, chain: Chain): Chain {
  const { hops, obstacle } = chain;
  const last = hops.at(-1);
  const route = last ? last.next : start;
  if (obstacle?.reason !== "conditional-source" || !route?.step) return chain;
  const { module, name, step } = route;
  if (module.facts.commonjs || route.export?.merged) return chain;
  const typeOnly = Boolean(last?.typeOnly || step.request.typeOnly || route.export?.typeOnly);
  const hop: Hop = { module, name, request: step.request, imported: step.imported, next: undefined, typeOnly };
  return wanted.addressOf(hop)?.isCommonName && areInterchangeable(context, wanted, hop)
    ? { hops: [...hops, hop] }
    : chain;
}
