// vue-tsc does not follow a workspace link to a `.vue` file. It checks a second copy under `node_modules`, with all that
// this imports by relative paths, and there it reports each `@ts-expect-error` as unused.
import type { Explorer, Module, Place } from "../../src/sdk/index.js";
import { isRelative, packageNameOf, perKey } from "../../src/sdk/index.js";
import type { Address } from "./address.js";
import { expectedErrorIn } from "./facts/expected-errors.js";

const expectedErrorBehind = perKey((graph: Explorer, component: Module): Place | undefined => {
  const reached = new Set([component]);
  for (const module of reached) {
    const start = module.text.includes("@ts-expect-error") ? module.read(expectedErrorIn) : undefined;
    if (start !== undefined) return module.at(start);
    for (const request of module.facts.requests) {
      const target = isRelative(request.specifier) ? graph.openTargetOf(module, request) : undefined;
      if (target) reached.add(target);
    }
  }
  return undefined;
});

/** The comment that would become an error if `importer` named a component of another workspace package. */
export function errorInLinkedComponent(graph: Explorer, importer: Module, address: Address): Place | undefined {
  const target = address.target?.endsWith(".vue") ? graph.modules.get(address.target) : undefined;
  const isLinked =
    target && target.package !== importer.package && packageNameOf(address.specifier) === target.package?.name;
  return isLinked ? expectedErrorBehind(graph, target) : undefined;
}
