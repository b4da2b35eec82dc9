// The project's mocks by the module that they replace, and who gets to see each of them.
import type { Mock } from "../../facts/mocks/types.js";
import type { Resolution } from "../../project/types.js";
import { append } from "../../util/collections.js";
import { type Graph, perGraph, perKey, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { filesOf } from "./importers.js";
import { packageMockedBy } from "./standing-mocks.js";
import { candidatesOf, loadedWith, runsWith, testsLoading } from "./test-loads.js";

/** A mock, with the file that has it. */
export interface PlacedMock {
  module: Module;
  mock: Mock;
  place: Place;
  /** The files that the module under test may be, if only their own requests get the replacement. */
  subjects?: readonly Module[];
}

/** The key of the mocks that may be for any module. */
const ANY = "";

const keyOf = (target: Target): string =>
  target.kind === "builtin" ? target.name : target.kind === "unresolved" ? `?${target.specifier}` : target.path;

function keysOf(resolution: Resolution, specifier: string): string[] {
  if (resolution.kind === "file") return filesOf(resolution);
  return [resolution.kind === "builtin" ? resolution.name : `?${specifier}`];
}

/** A tool may resolve as `import` does or as `require` does. */
const resolutionsOf = ({ project }: Graph, { path }: Module, specifier: string): Resolution[] =>
  (["import", "require"] as const).map((loader) => project.resolve(specifier, { path, loader }));

/** What a specifier leads to. One that does not resolve may mean any file that ends like it. */
function keysMeantBy(graph: Graph, from: Module, specifier: string): string[] {
  const resolutions = resolutionsOf(graph, from, specifier);
  const keys = resolutions.flatMap((resolution) => keysOf(resolution, specifier));
  if (resolutions.some(({ kind }) => kind !== "unresolved")) return keys;
  return [...keys, ...candidatesOf(graph, from, specifier).map(keyOf)];
}

/** For each specifier that the project has, all that it leads to. */
const keysBySpelling = perGraph((graph) => {
  const keys = new Map<string, string[]>();
  for (const module of graph.modules.values())
    for (const request of module.facts.requests)
      for (const key of keysOf(graph.resolutionOf(module, request), request.specifier))
        append(keys, request.specifier, key);
  return keys;
});

function keysMockedBy(graph: Graph, module: Module, { specifier, lookup, names }: Mock, subjects: Module[]): string[] {
  if (specifier === undefined) return names?.length === 0 ? [] : [ANY];
  if (lookup === "file") return keysMeantBy(graph, module, specifier);
  if (lookup === "subject" && subjects.length > 0)
    return subjects.flatMap((subject) => keysMeantBy(graph, subject, specifier));
  const spelled = keysBySpelling(graph).get(specifier) ?? [];
  if (lookup === "spelling") return spelled;
  const asPath = specifier.startsWith(".") ? specifier : `./${specifier}`;
  return [...spelled, ...candidatesOf(graph, module, asPath).map(keyOf)];
}

/** Node's own modules are only mocked on request. */
function manualMockBy(graph: Graph, module: Module): Mock[] {
  const specifier = packageMockedBy(module);
  if (specifier === undefined || resolutionsOf(graph, module, specifier)[0]?.kind === "builtin") return [];
  return [{ start: 0, end: 0, specifier, lookup: "spelling", replaces: "module", isHoisted: true }];
}

const mockIndexOf = perGraph((graph) => {
  const byTarget = new Map<string, PlacedMock[]>();
  const bySpelling = new Map<string, PlacedMock[]>();
  for (const module of graph.modules.values()) {
    for (const mock of [...(module.facts.mocks ?? []), ...manualMockBy(graph, module)]) {
      const subjectKeys = mock.subject === undefined ? [] : keysMeantBy(graph, module, mock.subject);
      const subjects = subjectKeys.flatMap((path) => graph.modules.get(path) ?? []);
      const isShallow = mock.subject !== undefined && !mock.isDeep;
      const placed = { module, mock, place: module.at(mock), subjects: isShallow ? subjects : undefined };
      for (const key of new Set(keysMockedBy(graph, module, mock, subjects))) append(byTarget, key, placed);
      if (mock.specifier !== undefined && mock.lookup === "spelling") append(bySpelling, mock.specifier, placed);
    }
  }
  return { byTarget, bySpelling };
});

/** Most projects have none, and need not be asked about each name. */
export function hasMocks(graph: Graph): boolean {
  const { byTarget, bySpelling } = mockIndexOf(graph);
  return byTarget.size + bySpelling.size > 0;
}

/** Whether the requests of `importer` get the replacement. */
export function isSeenBy(graph: Graph, { module, mock, subjects }: PlacedMock, importer: Module): boolean {
  if (subjects) return subjects.includes(importer);
  if (mock.specifier !== undefined) return runsWith(graph, module, importer);
  // A function that opens whatever module it is given matters only once a test calls it.
  if (mock.replaces === "variables" || (mock.isDeep && mock.subject === undefined))
    return testsLoading(graph, module).tests.length > 0 && loadedWith(graph, module).has(importer);
  // A loader that fills the cache with whatever it is given is no reason to hold the whole project.
  return mock.isLoaderPatch ? loadedWith(graph, module).has(importer) : runsWith(graph, module, importer);
}

function mayMean(graph: Graph, placed: PlacedMock, target: Target): boolean {
  const requests = (subject: Module) =>
    subject.facts.requests.some((request) =>
      keysOf(graph.resolutionOf(subject, request), request.specifier).includes(keyOf(target)),
    );
  if (placed.subjects) return placed.subjects.some(requests);
  return target.kind !== "module" || !target.isOwn || isSeenBy(graph, placed, target);
}

/** Every mock that may be for a target, whoever sees it. */
export const mocksOf = perKey((graph, target: Target): readonly PlacedMock[] => {
  const { byTarget } = mockIndexOf(graph);
  const unnamed = byTarget.get(ANY)?.filter((placed) => mayMean(graph, placed, target)) ?? [];
  return [...(byTarget.get(keyOf(target)) ?? []), ...unnamed];
});

/** The mocks that apply to a request only if it has this very specifier. */
export const mocksOfSpelling = (graph: Graph, specifier: string): readonly PlacedMock[] =>
  mockIndexOf(graph).bySpelling.get(specifier) ?? [];

/** The replacements that an importer may get in the place of a target. */
export const standInsOf = (graph: Graph, target: Target, importer: Module): PlacedMock[] =>
  mocksOf(graph, target).filter((placed) => placed.mock.replaces === "module" && isSeenBy(graph, placed, importer));

export const covers = ({ mock }: PlacedMock, name: string): boolean => mock.names?.includes(name) ?? true;

/** Where a test reaches a module's own variable by its name, which must therefore stay. */
export const rewiringOf = (graph: Graph, module: Module, local: string): Place | undefined =>
  mocksOf(graph, module).find((placed) => placed.mock.replaces === "variables" && covers(placed, local))?.place;
