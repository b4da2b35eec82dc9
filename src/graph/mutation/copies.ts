// May a live binding become a copy, or a copy a live binding? An import follows its export for ever, while
// destructuring, spreading and `export default x` take the value of one moment:
//
//   const { now } = require("./clock");   // a copy
//   const clock = require("./clock");     // `clock.now` is read afresh each time
//
// The two forms agree if the value is set by the time of the copy, and nothing changes it afterwards.
import type { Request } from "../../facts/types.js";
import { NAMESPACE } from "../../facts/types.js";
import { cycleOf } from "../execution/cycles.js";
import { lookUp } from "../exports/lookup.js";
import { declaredBy } from "../exports/origins.js";
import type { Graph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { openTargetOf } from "../targets.js";
import { memberMutationOf, mutationOf } from "./mutations.js";

/** Why a copy may differ from the binding: it is taken too early (`unset`), or the value is replaced later. */
export interface CopyHazard {
  kind: "unset" | "changes";
  cause?: Place;
}

/** An ES module that reads an imported class too early throws, so a working program never copies an unset one. */
function throwsIfUnset(
  graph: Graph,
  module: Module,
  request: Request,
  target: Module,
  [name, ...rest]: readonly string[],
): boolean {
  if (request.kind !== "import" || name === undefined || rest.length > 0 || module.runtime.isCompiledToCommonJs)
    return false;
  const origin = declaredBy(lookUp(graph, target, name));
  return origin?.kind === "export" && origin.export.value.kind === "class";
}

/**
 * Why a copy, taken where a request stands, may differ from reading the same thing at each use. `path` leads from the
 * module to the value: it is empty for the module's own object, and `["default", "a"]` for a member of its default.
 */
export function copyHazardOf(
  graph: Graph,
  module: Module,
  request: Request,
  path: readonly string[],
): CopyHazard | undefined {
  const target = openTargetOf(graph, module, request);
  // An `import()` waits for its module.
  const isLoading = target && request.kind !== "dynamic" && cycleOf(graph, module)?.has(target);
  if (isLoading && !throwsIfUnset(graph, module, request, target, path)) return { kind: "unset", cause: target.at(0) };
  const name = path.at(-1);
  if (name === undefined || name === NAMESPACE) return undefined;
  const mutation = (path.length > 1 ? memberMutationOf : mutationOf)(graph, module, request, name);
  return mutation && { kind: "changes", ...mutation };
}
