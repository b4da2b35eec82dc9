// A `declare global` or `declare module` applies only while its file is part of the compiler's program. Unless the
// tsconfig includes that file, an import must go on reaching it.
import type { Request } from "../../src/facts/types.js";
import { type Graph, perGraph, perKey, type Target } from "../../src/graph/graph.js";
import { importersOf } from "../../src/graph/importers.js";
import type { Module, Place } from "../../src/plan/change.js";
import type { Matcher } from "../../src/project/glob.js";

const augmentersOf = perGraph((graph) => {
  const augmenters = new Map<Module, Place>();
  for (const module of graph.modules.values()) {
    if (module.facts.language !== "ts") continue;
    const augmentation = module.facts.requests.find(({ kind }) => kind === "augment");
    const start = augmentation?.start ?? module.text.search(/^declare global\b/m);
    if (start >= 0) augmenters.set(module, module.at(start));
  }
  return augmenters;
});

/** The module, and all whose imports lead to it, be it for types only. */
const reachersOf = perKey((graph, start: Module): ReadonlySet<Target> => {
  const reachers = new Set([start]);
  for (const each of reachers) for (const { module } of importersOf(graph, each)) reachers.add(module);
  return reachers;
});

const outsidersOf = perKey((graph, isIncluded: Matcher) =>
  [...augmentersOf(graph).keys()].filter(({ path }) => !isIncluded(path)),
);

/** The users of a package include none of its files. */
const NOTHING: Matcher = () => false;

function inclusionFor({ project }: Graph, { path, facts }: Module): Matcher | undefined {
  if (facts.language !== "ts") return undefined;
  return project.exposureOf(path)?.kind === "manifest" ? NOTHING : project.inclusionOf(path);
}

/** An augmentation that `importer` gets by way of `skipped`, and would not get from `instead`. */
export function lostAugmentationOf(
  graph: Graph,
  importer: Module,
  skipped: Target,
  instead?: Target,
): Place | undefined {
  const isIncluded = augmentersOf(graph).size > 0 ? inclusionFor(graph, importer) : undefined;
  const lost = (isIncluded ? outsidersOf(graph, isIncluded) : []).find((augmenter) => {
    const reachers = reachersOf(graph, augmenter);
    return augmenter !== importer && reachers.has(skipped) && !(instead && reachers.has(instead));
  });
  return lost && augmentersOf(graph).get(lost);
}

/** One user of a barrel for each set of included files. */
const usersOf = perKey((graph, barrel: Module): Module[] => {
  const users = [barrel, ...importersOf(graph, barrel).map(({ module }) => module)];
  return [...new Map(users.map((user) => [inclusionFor(graph, user), user])).values()];
});

/** Whether a barrel or one of its importers gets an augmentation by way of this request. */
export const carriesAugmentation = (graph: Graph, barrel: Module, request: Request): boolean =>
  augmentersOf(graph).size > 0 &&
  usersOf(graph, barrel).some((user) => lostAugmentationOf(graph, user, graph.targetOf(barrel, request)));
