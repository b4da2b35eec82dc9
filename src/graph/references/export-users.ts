// Every place that asks one module for one of its exports by name, and every use that may want it without saying so.
import type { StubKey } from "../../facts/mocks/types.js";
import { membersReadBy } from "../../facts/scope/roles.js";
import { NAMESPACE } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { type ExportReference, referencesByName } from "./export-references.js";
import { type Import, importersOf } from "./importers.js";
import { mocksOf, type PlacedMock } from "./mocks.js";
import { type Holder, objectUsersOf, type WholeUse } from "./object-users.js";
import type { MemberAccess } from "./object-uses.js";

/** The users that spell the name out. */
export interface NamingUsers {
  /** The imports, re-exports and patterns that bind it. */
  references: ExportReference[];
  /** `m.name`, `{ name } = m`, a spy. */
  accesses: MemberAccess[];
  /** Where mocks of the module name it. */
  stubKeys: { module: Module; key: StubKey }[];
}

/** Every kind of code that depends on an export's name. */
export interface ExportUsers extends NamingUsers {
  /** The `declare module` blocks, in which every export is in scope. */
  augmentations: Import[];
  /** The uses of the module's object that may see it. */
  wholes: WholeUse[];
  /** The mocks that may name it where that cannot be seen. */
  opaqueMocks: PlacedMock[];
  /** The CommonJS modules that take over all the module's members. */
  spreads: Import[];
  /** The exports that are the module's object. Users that cannot be seen reach the name through these too. */
  holders: Holder[];
}

/** What it gets as `default` is not the default export: `./a.js?worker`, or compiled CommonJS under Node. */
function getsOtherDefault({ module, request }: Import, target: Module): boolean {
  const { kind, attributes, specifier } = request;
  if (attributes || /[?!]/.test(specifier)) return true;
  if (!target.runtime.isCompiledToCommonJs) return false;
  const { interop, format } = module.runtime;
  const isNative = kind === "dynamic" || (format === "esm" && (kind === "import" || kind === "reexport"));
  return interop === "node" && isNative;
}

/** The first request that gets something else than the module's default export under that name. */
export function otherDefaultOf(graph: Graph, target: Module, alsoAsks?: string): Import | undefined {
  const names = ["default", NAMESPACE, alsoAsks];
  return importersOf(graph, target).find((importer) => {
    const { use, bindings, attributes, specifier } = importer.request;
    const mayAsk =
      use || attributes || /[?!]/.test(specifier) || bindings.some(({ imported }) => names.includes(imported));
    return mayAsk && getsOtherDefault(importer, target);
  });
}

/** A mock of a module that is only known at run time counts where its file could name the export at all. */
const mayName = ({ module, mock }: PlacedMock, name: string): boolean =>
  mock.replaces === "module" && (mock.specifier !== undefined || module.text.includes(name));

function usersIn(graph: Graph, module: Module, name: string, asDefault: boolean): ExportUsers {
  const { accesses, wholes, spreads, holders } = objectUsersOf(graph, module);
  const mocks = mocksOf(graph, module).filter((placed) => mayName(placed, name));
  const isOpaque = ({ mock }: PlacedMock) => !mock.spelled || (asDefault && !mock.hasDefaultKey);
  // The keys of a replacement are known better from the mock itself.
  const isReplacement = ({ request, use }: WholeUse) => request.kind === "mock" && use.role === "patch";
  const replacesObject = ({ module: holder, name: key }: Holder) =>
    mocksOf(graph, holder).filter(
      (placed) => mayName(placed, key) && (placed.mock.spelled?.some((each) => each.name === key) ?? true),
    );
  return {
    references: referencesByName(graph, module).get(name) ?? [],
    accesses: accesses.filter(({ request, use }) => request.kind !== "augment" && membersReadBy([use]).includes(name)),
    stubKeys: mocks.flatMap(({ module: test, mock }) =>
      (mock.spelled ?? []).filter((key) => key.name === name).map((key) => ({ module: test, key })),
    ),
    augmentations: importersOf(graph, module).filter(({ request }) => request.kind === "augment"),
    wholes: wholes.filter((whole) => !isReplacement(whole) && (asDefault || !whole.use.takesDefault)),
    opaqueMocks: [...mocks.filter(isOpaque), ...holders.flatMap(replacesObject)],
    spreads,
    holders,
  };
}

/** One request leads to all the counterparts of its target, so it is found once for each. */
const distinct = <T>(items: T[], keyOf: (item: T) => unknown): T[] => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];

/**
 * The users of an export of some modules that stand in for each other. With `asDefault`, the export is to become the
 * default, so all that concerns the default counts too.
 */
export function usersOfExport(
  graph: Graph,
  group: readonly Module[],
  name: string,
  asDefault = name === "default",
): ExportUsers {
  const all = group.map((module) => usersIn(graph, module, name, asDefault));
  return {
    references: distinct(
      all.flatMap(({ references }) => references),
      ({ binding }) => binding,
    ),
    accesses: all.flatMap(({ accesses }) => accesses),
    stubKeys: all.flatMap(({ stubKeys }) => stubKeys),
    augmentations: distinct(
      all.flatMap(({ augmentations }) => augmentations),
      ({ request }) => request,
    ),
    wholes: all.flatMap(({ wholes }) => wholes),
    opaqueMocks: all.flatMap(({ opaqueMocks }) => opaqueMocks),
    spreads: all.flatMap(({ spreads }) => spreads),
    holders: all.flatMap(({ holders }) => holders),
  };
}
