// Which files run together with a file that mocks something? A test runner gives each test its own modules, so a mock in
// a test concerns only what that test loads. A mock in a setup file concerns every test.
import { basename } from "node:path";
import type { Request } from "../../facts/types.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { openTargetsOf } from "../targets.js";
import { counterpartsOf } from "./counterparts.js";
import { importersOf } from "./importers.js";
import { isThirdParty, patternMatching } from "./patterns.js";
import { unseenUserOf } from "./unseen-users.js";

const TEST_NAME = /[.\-_](?:test|spec)\.\w+$/;
const SETUP_NAME = /setup|bootstrap|preload/i;
const DECLARES_TEST = /^(?:describe|it|test|suite)$/;

/** A file that the test runner starts from: it is named like a test, or it declares tests. */
export const isTest = perKey((graph, module: Module): boolean => {
  const { path, facts } = module;
  if (SETUP_NAME.test(basename(path))) return false;
  if (TEST_NAME.test(path)) return true;
  const declares = (name: string) => DECLARES_TEST.test(name);
  const importsRunner = facts.requests.some(({ bindings }) => bindings.some(({ local }) => declares(local)));
  return (importsRunner || facts.free.some(declares)) && !importersOf(graph, module).length;
});

/** The project's modules that a specifier which does not resolve may mean. */
export const candidatesOf = (graph: Graph, module: Module, specifier: string): Module[] =>
  isThirdParty(graph, module, specifier)
    ? []
    : graph.project.candidatesFor(specifier).flatMap((path) => graph.modules.get(path) ?? []);

const matchedByPatterns = perGraph((graph) =>
  [...graph.modules.values()].filter((each) => patternMatching(graph, each)),
);

/** A mocking tool may load the module that it is given, or the manual mock beside that. */
function modulesRunBy(graph: Graph, module: Module, request: Request): Module[] {
  const isByTool = request.kind === "mock" || request.kind === "path";
  if (!isByTool && !loads(graph, module, request)) return [];
  if (graph.resolutionOf(module, request).kind === "unresolved") return candidatesOf(graph, module, request.specifier);
  const targets = openTargetsOf(graph, module, request);
  const beside = isByTool ? targets.flatMap((target) => counterpartsOf(graph, target)) : [];
  return [...targets, ...beside.flatMap((path) => graph.modules.get(path) ?? [])];
}

const nextOf = perKey((graph, module: Module): readonly Module[] => [
  ...module.facts.requests.flatMap((request) => modulesRunBy(graph, module, request)),
  ...(module.facts.patterns.length > 0 ? matchedByPatterns(graph) : []),
]);

function closureOf(graph: Graph, starts: Iterable<Module>): Set<Module> {
  const reached = new Set(starts);
  for (const module of reached) for (const next of nextOf(graph, module)) reached.add(next);
  return reached;
}

/** What is loaded before any test is. */
export const loadedBySetup = perGraph((graph): ReadonlySet<Module> => {
  const isSetup = (module: Module) =>
    /setup/i.test(basename(module.path)) && !TEST_NAME.test(module.path) && importersOf(graph, module).length === 0;
  return closureOf(graph, [...graph.modules.values()].filter(isSetup));
});

/** What the requests of a file have loaded by the time that its code gets to an offset. */
export function loadedBefore(graph: Graph, module: Module, offset: number): ReadonlySet<Module> {
  const earlier = module.facts.requests.filter(
    (request) => (request.kind === "import" || request.end <= offset) && loads(graph, module, request),
  );
  return closureOf(
    graph,
    earlier.flatMap((request) => modulesRunBy(graph, module, request)),
  );
}

/** A test that is not seen to load anything of the project gets its subject in a way that we cannot follow. */
const showsSubject = (graph: Graph, test: Module): boolean =>
  test.facts.patterns.length > 0 ||
  test.facts.requests.some((request) => request.kind !== "mock" && modulesRunBy(graph, test, request).length > 0);

/** The tests that load a file. `isOpen`: something else loads it too, such as the runner itself, for every test. */
export const testsLoading = perKey((graph, start: Module): { tests: Module[]; isOpen: boolean } => {
  const tests: Module[] = [];
  let isOpen = false;
  const reached = new Set([start]);
  for (const module of reached) {
    const loaders = importersOf(graph, module).filter(({ request }) => !request.typeOnly);
    if (isTest(graph, module)) tests.push(module);
    else isOpen ||= loaders.length === 0 || unseenUserOf(graph, module) !== undefined;
    for (const loader of loaders) reached.add(loader.module);
  }
  return { tests, isOpen: isOpen || tests.length === 0 || !tests.every((test) => showsSubject(graph, test)) };
});

/** A file, the tests that load it, and all that these load. */
export const loadedWith = perKey(
  (graph, module: Module): ReadonlySet<Module> => closureOf(graph, [module, ...testsLoading(graph, module).tests]),
);

/** Whether `other` may run while what `module` has replaced is in place. */
export const runsWith = (graph: Graph, module: Module, other: Module): boolean =>
  testsLoading(graph, module).isOpen || loadedWith(graph, module).has(other) || loadedBySetup(graph).has(other);
