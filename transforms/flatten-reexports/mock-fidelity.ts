// Which modules a test must mock instead of a barrel for its subject to see the same.
import { basename, dirname, join } from "node:path";
import type { Explorer, Import, MockFactory, Module, Place, PlacedMock, Request, Route } from "../../src/sdk/index.js";
import { NAMESPACE, perGraph } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";
import { reexportChainOf, routeOf } from "./reexport-chain.js";

export interface Unfaithful {
  why: string;
  cause: Place;
}

/** For each module to mock, the barrel's names that the factory gives, and what that module calls them. */
export type Origins = Map<Module, Map<string, string>>;

const withoutExtension = (path: string): string => path.replace(/\.\w+$/, "");

const manualMocksOf = perGraph(
  ({ modules }) => new Set([...modules.keys()].filter((path) => path.includes("__mocks__")).map(withoutExtension)),
);

const hasManualMock = (graph: Explorer, { path }: Module): boolean =>
  manualMocksOf(graph).has(withoutExtension(join(dirname(path), "__mocks__", basename(path))));

function endOf(graph: Explorer, start: Route | undefined): Route | undefined {
  let route = start;
  while (route?.next) route = route.next;
  return route && !route.step && graph.modules.has(route.module.path) ? route : undefined;
}

/** The requests that run in a test. Those inside the barrel run only if the factory fetches the real one. */
function importsUnder(graph: Explorer, test: Module, skipped: Module | undefined): Import[] {
  const imports: Import[] = [];
  const reached = new Set([test]);
  for (const module of reached) {
    for (const request of module.facts.requests) {
      const target = graph.loads(module, request) ? graph.openTargetOf(module, request) : undefined;
      if (target) imports.push({ module, request });
      if (target && target !== skipped) reached.add(target);
    }
  }
  return imports;
}

const onlyPassesOn = ({ kind, bindings }: Request): boolean =>
  kind === "star" ||
  (bindings.length > 0 &&
    bindings.every(({ imported, uses }) => imported !== NAMESPACE && uses.every(({ role }) => role === "export")));

/** What else acts on the modules between a mock's old place and its new ones. */
function interferenceWith(
  { graph, show }: Flattening,
  placed: PlacedMock,
  passed: Iterable<Module>,
  isAutomatic: boolean,
): Unfaithful | undefined {
  const { module: test, place } = placed;
  for (const module of passed) {
    const file = show(module.path);
    const other = graph.standInsOf(module, test).find((each) => each !== placed);
    if (other) return { why: `${file} has another mock in this test`, cause: other.place };
    const spy = graph.spiesOn(module).find((each) => each.place.path === test.path);
    if (spy) return { why: `the test also replaces a member of ${file}`, cause: spy.place };
    if (isAutomatic && hasManualMock(graph, module)) return { why: `${file} has a mock in __mocks__`, cause: place };
    if (graph.passesAnythingOn(module) && graph.isLoadedBeforeMock(placed, module))
      return { why: `${file} is loaded before the mock is registered`, cause: place };
  }
  return undefined;
}

/** The mocks of two barrels could both move to one module, where the later would replace the earlier. */
function rivalMockOf(
  graph: Explorer,
  { module: test }: PlacedMock,
  barrel: Module,
  origins: Origins,
): Place | undefined {
  const rival = test.facts.requests.find((request) => {
    const other = request.kind === "mock" ? graph.openTargetOf(test, request) : undefined;
    if (!other || other === barrel) return false;
    const ends = [...graph.namesOf(other).names].map((name) => endOf(graph, routeOf(graph, other, name)));
    return ends.some((end) => end && origins.has(end.module));
  });
  return rival && test.at(rival);
}

export function originsToMock(
  context: Flattening,
  placed: PlacedMock,
  barrel: Module,
  factory: MockFactory | undefined,
): Origins | Unfaithful {
  const { graph, show } = context;
  const { module: test, mock } = placed;
  const isPartial = factory?.members.some(({ name }) => name === undefined) ?? false;
  const origins: Origins = new Map();
  const passed = new Set([barrel]);
  const add = (name: string, at: Place, isGiven: boolean): Unfaithful | undefined => {
    const route = routeOf(graph, barrel, name);
    const end = endOf(graph, route);
    if (!route?.next || !end || reexportChainOf(context, mock.specifier ?? "", route, () => false).obstacle) {
      return { why: `\`${name}\` does not come from another module of the project`, cause: at };
    }
    for (let link: Route | undefined = route; link; link = link.next) passed.add(link.module);
    if (route.typeOnly || (end.origin.kind === "export" && end.origin.export.meaning === "type")) return undefined;
    const names = origins.get(end.module) ?? new Map<string, string>();
    if (isGiven && [...names.values()].includes(end.name))
      return { why: `\`${name}\` is one of two names for the same export`, cause: at };
    origins.set(end.module, isGiven ? names.set(name, end.name) : names);
    return undefined;
  };
  for (const member of factory?.members ?? []) {
    const fault = member.name !== undefined && member.name !== "__esModule" && add(member.name, test.at(member), true);
    if (fault) return fault;
  }

  const imports = importsUnder(graph, test, isPartial ? undefined : barrel);
  const isOfBarrel = ({ module, request }: Import) => graph.openTargetOf(module, request) === barrel;
  // A partial mock loads the real barrel anyway, and that will pass the moved mocks on to whoever still imports it.
  for (const { module, request } of isPartial ? [] : imports.filter(isOfBarrel)) {
    const names =
      request.kind === "star" || request.kind === "dynamic" ? undefined : graph.namesTakenBy(module, request);
    if (!names || !context.canEdit(module, request))
      return { why: `${show(module.path)} must go on loading the barrel`, cause: module.at(request) };
    // A name that the factory lacks is undefined today, and must not become real.
    const fault = names.map((name) => add(name, module.at(request), false)).find(Boolean);
    if (fault) return fault;
  }

  for (const { module, request } of imports.filter(
    (each) => !isOfBarrel(each) && !(isPartial && onlyPassesOn(each.request)),
  )) {
    const target = graph.openTargetOf(module, request) as Module;
    const names = graph.namesTakenBy(module, request);
    const isReplaced = (name: string) => {
      const end = endOf(graph, routeOf(graph, target, name));
      const given = end && origins.get(end.module);
      return given && (!isPartial || [...given.values()].includes(end.name));
    };
    if (names?.some(isReplaced) || (origins.has(target) && !(names && isPartial))) {
      return {
        why: `${show(module.path)} gets the real ${show(target.path)} today, and would get the mock`,
        cause: module.at(request),
      };
    }
  }

  const interference = interferenceWith(context, placed, passed, factory === undefined);
  if (interference) return interference;
  const rival = rivalMockOf(graph, placed, barrel, origins);
  if (rival) return { why: "another barrel of the same modules is mocked in this test", cause: rival };
  const effect = isPartial
    ? undefined
    : graph
        .loadOrderOf()
        .effectRootsUnder(barrel)
        .find((root) => (root.kind === "leaf" ? !origins.has(root.module) : !origins.has(root)));
  if (effect)
    return {
      why: "the mock also keeps the barrel's load effects from running",
      cause: effect.kind === "leaf" ? effect.module.at(effect.request) : effect.at(0),
    };
  return origins.size > 0 ? origins : { why: "nothing that the test loads uses a mocked name", cause: test.at(mock) };
}
