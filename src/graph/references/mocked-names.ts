// Would an importer see the same mocks if it took a name from the module behind a barrel? It may get past one:
//
//   vi.spyOn(barrel, "send");                      // only those who import `send` from the barrel call the spy
//
// or meet one that it does not see today:
//
//   proxyquire("./pay", { "./net/send": stub });   // has no effect while pay.js asks "./net"
import { NAMESPACE, type Request } from "../../facts/types.js";
import { memoize } from "../../util/memoize.js";
import { cycleOf } from "../execution/cycles.js";
import { lookUp } from "../exports/lookup.js";
import { type Graph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { mutationIn } from "../mutation/mutations.js";
import { type Patch, patchesOf } from "../mutation/writes.js";
import { objectUsesOf } from "./export-references.js";
import { type Import, importersOf } from "./importers.js";
import { unparsedMockOf } from "./mentions.js";
import { covers, hasMocks, isSeenBy, mocksOfSpelling, type PlacedMock, standInsOf } from "./mocks.js";
import { namesTakenBy } from "./object-uses.js";
import { automockOf } from "./standing-mocks.js";
import { isTest, loadedBefore, loadedBySetup, runsWith } from "./test-loads.js";

/** The spies on a module's namespace, also where that is reached through an `export * as`. */
export const spiesOn = perKey((graph, module: Module): readonly Patch[] => {
  const isPassedOn = importersOf(graph, module).some(({ request }) =>
    request.bindings.some(
      ({ imported, uses }) =>
        imported === NAMESPACE && (request.kind === "reexport" || uses.some(({ role }) => role === "export")),
    ),
  );
  const indirect = (isPassedOn ? [...objectUsesOf(graph, module).members.values()].flat() : [])
    .filter(({ request, use }) => request.kind !== "mock" && use.member?.role === "write")
    .map(({ module: user, use }) => ({ name: use.member?.name, place: user.at(use) }));
  return [...patchesOf(graph, module), ...indirect];
});

/**
 * The modules that a factory loads with the real barrel get the real names from it. If one of them takes a replaced
 * name, it would get the mock as soon as anything loaded it directly.
 */
const isUsedInsideOf = perKey((graph, barrel: Module) =>
  memoize((placed: PlacedMock): boolean => {
    const cycle = cycleOf(graph, barrel);
    const takesReplaced = ({ module, request }: Import) =>
      namesTakenBy(graph, module, request)?.some((name) => covers(placed, name)) ?? placed.mock.names?.length !== 0;
    return importersOf(graph, barrel).some((each) => cycle?.has(each.module) && takesReplaced(each));
  }),
);

/** A mock that spreads the real module holds a copy of each other name, which does not follow later changes. */
function differsIn(graph: Graph, placed: PlacedMock, barrel: Module, name: string): boolean {
  if (covers(placed, name) || mutationIn(graph, barrel, name)) return true;
  const route = lookUp(graph, barrel, name);
  const entersCycle = route.kind === "found" && route.next && cycleOf(graph, barrel)?.has(route.next.module);
  return entersCycle === true && isUsedInsideOf(graph, barrel)(placed);
}

/** The mocks and spies that an importer sees on a name of a barrel. `entry` is the request that leads to the barrel. */
export function mocksOnName(graph: Graph, importer: Module, entry: Request, barrel: Module, name: string): Place[] {
  const mocks = standInsOf(graph, barrel, importer)
    .filter(({ mock }) => mock.lookup !== "spelling" || (mock.specifier ?? entry.specifier) === entry.specifier)
    .filter((placed) => differsIn(graph, placed, barrel, name));
  const spies = spiesOn(graph, barrel).filter(
    (spy) => (spy.name ?? name) === name && runsWith(graph, graph.modules.get(spy.place.path) as Module, importer),
  );
  const standing = [automockOf(graph, importer), unparsedMockOf(graph, barrel)].filter((place) => place !== undefined);
  return [...[...mocks, ...spies].map(({ place }) => place), ...standing];
}

const loadedBeforeMock = perKey((graph, { module, mock }: PlacedMock) => loadedBefore(graph, module, mock.start));

/** Whether a module may have been loaded, with the real modules behind it, by the time that a mock is registered. */
export function isLoadedBeforeMock(graph: Graph, placed: PlacedMock, module: Module): boolean {
  const { mock } = placed;
  if (mock.subject !== undefined) return false;
  if (loadedBySetup(graph).has(module) && isTest(graph, placed.module)) return true;
  // It is the runner's compiler that hoists, and a file without `import` statements may run without one.
  const isHoisted = mock.isHoisted && placed.module.facts.requests.some(({ kind }) => kind === "import");
  return !isHoisted && loadedBeforeMock(graph, placed).has(module);
}

/** An importer is to ask for the target of a barrel's request itself, with a specifier of its own. */
export interface Shortcut {
  importer: Module;
  barrel: Module;
  request: Request;
  specifier: string;
  /** Absent if it takes all names. */
  name?: string;
}

/** The mocks of the module behind a barrel that would reach the importer otherwise than they do through the barrel. */
export function mocksBehind(graph: Graph, { importer, barrel, request, specifier, name }: Shortcut): Place[] {
  if (!hasMocks(graph)) return [];
  const differs = (placed: PlacedMock): boolean => {
    const { strict, lookup } = placed.mock;
    if (lookup === "spelling" || (name !== undefined && !covers(placed, name))) return false;
    if (placed.subjects) return true;
    // Vitest throws when a name that a factory lacks is read, but a star in between just does not pass it on.
    if (name !== undefined && request.kind === "star" && strict?.at === "read" && !strict.provided.includes(name))
      return true;
    return isLoadedBeforeMock(graph, placed, barrel) && !loadedBySetup(graph).has(importer);
  };
  const bySpelling = (specifier === request.specifier ? [] : [specifier, request.specifier])
    .flatMap((each) => mocksOfSpelling(graph, each))
    .filter((placed) => isSeenBy(graph, placed, importer));
  const mocks = standInsOf(graph, graph.targetOf(barrel, request), importer);
  return [...mocks.filter(differs), ...bySpelling].map(({ place }) => place);
}
