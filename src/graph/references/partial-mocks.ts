// A mock of an ES module exports only what the test gave it. `db.remove` is then undefined, which does no harm until it
// is called, but `import { remove }` fails as the importer is linked.
import type { Request } from "../../facts/types.js";
import { lookUp, type Route } from "../exports/lookup.js";
import type { Graph, Target } from "../graph.js";
import { isRequire } from "../interop/member.js";
import type { Module, Place } from "../module.js";
import { hasMocks, standInsOf } from "./mocks.js";

/** A mock under which it would be an error for a request to ask for a member by name. */
export function mockLacking(graph: Graph, importer: Module, request: Request, name: string): Place | undefined {
  if (isRequire(request) || !hasMocks(graph)) return undefined;
  // The result of an `import()` is destructured, which reads each member at once.
  const moment = request.kind === "dynamic" ? "read" : "link";
  const lacking = (target: Target, asker: Module, asked: string) =>
    standInsOf(graph, target, asker).find(
      ({ mock: { strict } }) => strict?.at === moment && !strict.provided.includes(asked),
    )?.place;

  const target = graph.targetOf(importer, request);
  let place = lacking(target, importer, name);
  const lookup = target.kind === "module" && target.isOwn ? lookUp(graph, target, name) : undefined;
  // A star passes on only what the mock behind it has.
  for (let at: Route | undefined = lookup?.kind === "found" ? lookup : undefined; at?.step; at = at.next)
    place ??= lacking(graph.targetOf(at.module, at.step.request), at.module, at.step.imported);
  return place;
}
