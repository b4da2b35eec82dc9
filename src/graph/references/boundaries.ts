import { pathFrom } from "../../util/paths.js";
import { perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { replacingRuleOf, ruleOnNameOf } from "./configured.js";
import { importersOf } from "./importers.js";
import { unparsedMockOf } from "./mentions.js";
import { spiesOn } from "./mocked-names.js";
import { mocksOf } from "./mocks.js";
import { automockOf } from "./standing-mocks.js";

/** Why importers must keep going through a module. */
export interface Boundary {
  kind: "mocked" | "augmented" | "directive" | "configured" | "one-sided";
  place: Place;
}

/** Frameworks empty `map.client.ts` on the server, and keep `db.server.ts` out of the browser. So with such folders. */
const ONE_SIDED = /\.(?:client|server)\.[cm]?[jt]sx?$|(?:^|\/)\.(?:client|server)\//;

/** A boundary for every name and every importer. */
export const wholeBoundaryOf = perKey((graph, module: Module): Boundary | undefined => {
  if (module.facts.directives.some((directive) => directive !== "use strict"))
    return { kind: "directive", place: module.at(0) };
  if (ONE_SIDED.test(pathFrom(graph.project.root, module.path))) return { kind: "one-sided", place: module.at(0) };
  const rule = replacingRuleOf(graph, module);
  return rule && { kind: "configured", place: rule };
});

/** Any boundary, also a mock, an augmentation or an alias, which may concern only some names and some importers. */
export const boundaryOf = perKey((graph, module: Module): Boundary | undefined => {
  const whole = wholeBoundaryOf(graph, module);
  if (whole) return whole;
  const rule = ruleOnNameOf(graph, module);
  if (rule) return { kind: "configured", place: rule };
  const mock = mocksOf(graph, module).find((each) => each.mock.replaces === "module") ?? spiesOn(graph, module)[0];
  const place = mock?.place ?? automockOf(graph, module) ?? unparsedMockOf(graph, module);
  if (place) return { kind: "mocked", place };
  const user = importersOf(graph, module).find(({ request }) => request.kind === "augment");
  return user && { kind: "augmented", place: user.module.at(user.request) };
});
