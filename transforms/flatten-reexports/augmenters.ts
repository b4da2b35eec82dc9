// A `declare global` or `declare module` applies only while its file is part of the compiler's program. Unless the
// tsconfig includes that file, an import must go on reaching it.
import type { Explorer, Matcher, Module, Place, Request, Target } from "../../src/sdk/index.js";
import { perGraph, perKey } from "../../src/sdk/index.js";

const augmentersOf = perGraph((graph: Explorer) => {
  const augmenters = new Map<Module, Place>();
  for (const module of graph.modules.values()) {
    if (module.facts.language !== "ts") continue;
    const augmentation = module.facts.requests.find(({ kind }) => kind === "augment");
    const start = augmentation?.start ?? module.facts.globalAugmentation;
    if (start !== undefined) augmenters.set(module, module.at(start));
  }
  return augmenters;
});

/** The module, and all whose imports lead to it, be it for types only. */
const reachersOf = perKey((graph: Explorer, start: Module): ReadonlySet<Target> => {
  const reachers = new Set([start]);
  for (const each of reachers) for (const { module } of graph.importersOf(each)) reachers.add(module);
  return reachers;
});

const outsidersOf = perKey((graph: Explorer, isIncluded: Matcher) =>
  [...augmentersOf(graph).keys()].filter(({ path }) => !isIncluded(path)),
);

/** The users of a package include none of its files. */
const NOTHING: Matcher = () => false;

function inclusionFor({ project }: Explorer, { path, facts }: Module): Matcher | undefined {
  if (facts.language !== "ts") return undefined;
  return project.exposureOf(path)?.kind === "manifest" ? NOTHING : project.inclusionOf(path);
}

/** An augmentation that `importer` gets by way of `skipped`, and would not get from `instead`. */
export function lostAugmentationOf(
  graph: Explorer,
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
const usersOf = perKey((graph: Explorer, barrel: Module): Module[] => {
  const users = [barrel, ...graph.importersOf(barrel).map(({ module }) => module)];
  return [...new Map(users.map((user) => [inclusionFor(graph, user), user])).values()];
});

/** Whether a barrel or one of its importers gets an augmentation by way of this request. */
export const carriesAugmentation = (graph: Explorer, barrel: Module, request: Request): boolean =>
  augmentersOf(graph).size > 0 &&
  usersOf(graph, barrel).some((user) => lostAugmentationOf(graph, user, graph.targetOf(barrel, request)));
