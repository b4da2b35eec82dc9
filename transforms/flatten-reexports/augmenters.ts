// A `declare global` or `declare module` applies only while its file is part of the compiler's program. Unless the
// tsconfig includes that file, an import must go on reaching it.
import type { Explorer, Import, Matcher, Module, Place, Request, Target } from "../../src/sdk/index.js";
import { memoize, perGraph, perKey } from "../../src/sdk/index.js";
import { augmentedNamesOf, globalWordsOf } from "./facts/augmentations.js";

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

function inclusionFor(graph: Explorer, module: Module): Matcher | undefined {
  const { project } = graph;
  const { path, facts } = module;
  if (facts.language !== "ts") return undefined;
  // A pattern in `exports` may match a test, which no user imports.
  return project.exposureOf(path)?.kind === "manifest" && !graph.isTest(module) ? NOTHING : project.inclusionOf(path);
}

/** No round takes such a request away: it is bare, or neither of its ends is a barrel. */
function isLasting(graph: Explorer, { module, request }: Import, target: Module): boolean {
  if (request.kind !== "import" || module.facts.language !== "ts") return false;
  return request.bindings.length === 0 || !(graph.passesAnythingOn(module) || graph.passesAnythingOn(target));
}

/** The module, and all that will still lead to it when the transform is done. */
const lastingReachersOf = perKey((graph: Explorer, start: Module): ReadonlySet<Module> => {
  const reachers = new Set([start]);
  for (const target of reachers)
    for (const each of graph.importersOf(target)) if (isLasting(graph, each, target)) reachers.add(each.module);
  return reachers;
});

/** Whether a file that does not bring the declaration along itself may use it. A package's types may use a `declare module`. */
const isNeededElsewhere = perKey((graph: Explorer, augmenter: Module): boolean => {
  const augmentsModule = augmenter.facts.requests.some(({ kind }) => kind === "augment");
  const words = augmentsModule ? undefined : augmenter.read(globalWordsOf);
  if (!words) return true;
  const served = lastingReachersOf(graph, augmenter);
  return [...graph.modules.values()].some(
    (module) => !served.has(module) && words.some((word) => module.text.includes(word)),
  );
});

/** Whether the compiler's program could lose an augmentation that it needs. What a package's users need is not known. */
const isAtRiskOf = perKey((graph: Explorer, isIncluded: Matcher) =>
  memoize((augmenter: Module): boolean => {
    if (isIncluded === NOTHING) return true;
    const isAnchored = [...lastingReachersOf(graph, augmenter)].some(({ path }) => isIncluded(path));
    return !isAnchored && isNeededElsewhere(graph, augmenter);
  }),
);

/** The needed augmentations that `importer` gets by way of `skipped`, and would not get from `instead`. */
export function lostAugmentationsOf(graph: Explorer, importer: Module, skipped: Target, instead?: Target): Place[] {
  const isIncluded = augmentersOf(graph).size > 0 ? inclusionFor(graph, importer) : undefined;
  if (!isIncluded) return [];
  const lost = outsidersOf(graph, isIncluded).filter((augmenter) => {
    const reachers = reachersOf(graph, augmenter);
    const isCutOff = augmenter !== importer && reachers.has(skipped) && !(instead && reachers.has(instead));
    return isCutOff && isAtRiskOf(graph, isIncluded)(augmenter);
  });
  return lost.flatMap((augmenter) => augmentersOf(graph).get(augmenter) ?? []);
}

/** One user of a barrel for each set of included files. */
const usersOf = perKey((graph: Explorer, barrel: Module): Module[] => {
  const users = [barrel, ...graph.importersOf(barrel).map(({ module }) => module)];
  return [...new Map(users.map((user) => [inclusionFor(graph, user), user])).values()];
});

/** Whether a barrel or one of its importers gets an augmentation by way of this request. */
export const carriesAugmentation = (graph: Explorer, barrel: Module, request: Request): boolean =>
  augmentersOf(graph).size > 0 &&
  usersOf(graph, barrel).some((user) => lostAugmentationsOf(graph, user, graph.targetOf(barrel, request)).length > 0);

/** The `declare module` blocks for a barrel. One without `names` concerns them all. */
const augmentationsOf = perKey((graph: Explorer, barrel: Module): { place: Place; names?: string[] }[] =>
  graph
    .importersOf(barrel)
    .filter(({ request }) => request.kind === "augment")
    .map(({ module, request }) => {
      // `declare module` does not bring its target into the program, so the imports of one that is not included must.
      const isIncluded = graph.project.inclusionOf(module.path)?.(barrel.path) ?? true;
      const names = isIncluded ? module.read(augmentedNamesOf).get(request.start) : undefined;
      return { place: module.at(request), names };
    }),
);

/** Where a name is augmented on a barrel, so that it may have another type there than at its declaration. */
export const augmentationsOfName = (graph: Explorer, barrel: Module, name: string): Place[] =>
  augmentationsOf(graph, barrel)
    .filter(({ names }) => names?.includes(name) ?? true)
    .map(({ place }) => place);
