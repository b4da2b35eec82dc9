// What other files can tell of one version of a module, in a form that can be compared with the next version.

import type { Request, Shape, Use, Value } from "../../facts/types.js";
import { cycleOf } from "../../graph/execution/cycles.js";
import { effectsOf } from "../../graph/execution/effects.js";
import { loadOrderOf } from "../../graph/execution/load-order.js";
import { dependenciesOf } from "../../graph/execution/load-steps.js";
import { loadTimeReadsIn } from "../../graph/execution/load-time-reads.js";
import { type Graph, perKey } from "../../graph/graph.js";
import type { Module } from "../../graph/module.js";
import { filesOf } from "../../graph/references/importers.js";

export interface Outline {
  /** The files behind each request, by all that the request asks of them. */
  requests: Map<string, string[]>;
  loads: string[];
  /** The files whose members it replaces or mocks. */
  patches: string[];
  /** Only where it may have been altered. */
  surface?: Surface;
}

export interface Surface {
  exports: string;
  /** How many load effects its own code has. */
  effects: number;
  /** Something in or under it depends on the order of loading. */
  isOrdered: boolean;
}

export const loadedBy = (graph: Graph, module: Module): string[] =>
  dependenciesOf(graph, module).map(({ path }) => path);

/** The files whose exports a module passes on. */
export function passedOnBy(graph: Graph, module: Module): string[] {
  const { requests, exports, commonjs } = module.facts;
  const passed = new Set<number>();
  const take = (value: Value) => value.kind === "imported" && passed.add(value.request);
  const takeAll = (shape: Shape | undefined) => {
    for (const base of shape?.bases ?? []) take(base);
    for (const entry of shape?.entries ?? []) entry.kind === "spread" ? passed.add(entry.request) : take(entry.value);
  };
  takeAll(commonjs);
  for (const { link, value, shape } of exports) {
    if (link) passed.add(link.request);
    take(value);
    takeAll(shape);
  }
  return requests.flatMap((request, index) =>
    request.kind === "star" || passed.has(index) ? filesOf(graph.resolutionOf(module, request)) : [],
  );
}

const describeUse = ({ role, member, pattern }: Use): string =>
  `${member?.role ?? role} ${member?.name ?? pattern?.properties.map(({ name }) => name) ?? ""}`;

function describeRequest({ kind, specifier, typeOnly, bindings, use }: Request): string {
  const taken = bindings.map(({ imported, uses }) => [imported, ...new Set(uses.map(describeUse))]);
  return JSON.stringify([kind, specifier, typeOnly, taken, use && describeUse(use)]);
}

const isPatching = ({ kind, bindings, use }: Request): boolean =>
  kind === "mock" ||
  [...bindings.flatMap(({ uses }) => uses), ...(use ? [use] : [])].some(
    ({ role, member }) => role === "patch" || member?.role === "write",
  );

/** Offsets move with any edit, so only their presence counts; the index of a request stands for its specifier. */
function describeExports({ facts }: Module): string {
  const { requests, exports, commonjs, directives } = facts;
  const stars = requests.filter(({ kind }) => kind === "star").map(describeRequest);
  return JSON.stringify([exports, commonjs, stars, directives], (key, value) => {
    if (key === "link" && value) {
      const request = requests[value.request];
      return [request?.specifier, request?.bindings[value.binding]?.imported];
    }
    return typeof value !== "number" ? value : key === "request" ? requests[value]?.specifier : true;
  });
}

const hasLoadTimeReads = perKey((graph, cycle: ReadonlySet<Module>) => loadTimeReadsIn(graph, cycle).length > 0);

function surfaceOf(graph: Graph, module: Module): Surface {
  const cycle = cycleOf(graph, module);
  return {
    exports: describeExports(module),
    effects: effectsOf(graph, module).length,
    isOrdered: loadOrderOf(graph).hasEffects([module]) || (cycle !== undefined && hasLoadTimeReads(graph, cycle)),
  };
}

/** A file that is deleted has an empty outline. */
export function outlineOf(graph: Graph, path: string, withSurface: boolean): Outline {
  const module = graph.modules.get(path);
  if (!module)
    return { requests: new Map(), loads: [], patches: [], surface: { exports: "", effects: 0, isOrdered: false } };
  return {
    requests: new Map(
      module.facts.requests.map((request) => [describeRequest(request), filesOf(graph.resolutionOf(module, request))]),
    ),
    loads: loadedBy(graph, module),
    patches: module.facts.requests
      .filter(isPatching)
      .flatMap((request) => filesOf(graph.resolutionOf(module, request))),
    surface: withSurface ? surfaceOf(graph, module) : undefined,
  };
}
