// The steps of a module: what each of its requests loads, and when. Every answer about load order starts from these.
import type { Request } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { importersOf } from "../references/importers.js";
import { openTargetsOf } from "../targets.js";
import { type Loadable, loadablesOf } from "./loadables.js";

/** `hoisted` runs before the module's code, `inline` where it stands, and `lazy` at some later time or never. */
export type LoadTiming = "hoisted" | "inline" | "lazy";

/** A request that an edit would add. */
export interface LoadEdge {
  target: Module;
  offset: number;
  timing: LoadTiming;
}

export interface LoadStep {
  kind: "step";
  /** A step has a request if it is written, and an edge if an edit would add it. */
  request?: Request;
  edge?: LoadEdge;
  /** More than one if other files stand in for the first on other platforms. */
  targets: readonly Loadable[];
  timing: LoadTiming;
  /** Where the request ends. */
  offset: number;
}

/** What a step loads, leaving aside the files that stand in for it on other platforms. */
export const withoutVariants = ({ targets }: LoadStep): Loadable[] => targets.slice(0, 1);

/** Node, bundlers and Babel run `import` and `export … from` first. TypeScript's CommonJS leaves them in place. */
const isHoisted = ({ runtime }: Module, { kind }: Request): boolean =>
  kind !== "require" && kind !== "dynamic" && !runtime.isCompiledToCommonJs;

function loadTimingOf(module: Module, request: Request): LoadTiming {
  if (isHoisted(module, request)) return "hoisted";
  if (request.kind !== "dynamic") return request.topLevel ? "inline" : "lazy";
  return module.loading.awaitedImports.some(({ start }) => start === request.start) ? "inline" : "lazy";
}

const compareRequests = (module: Module, a: Request, b: Request): number =>
  Number(isHoisted(module, b)) - Number(isHoisted(module, a)) || a.start - b.start;

/** Whether one request of a module runs before another. */
export const runsBefore = (_graph: Graph, module: Module, a: Request, b: Request): boolean =>
  compareRequests(module, a, b) < 0;

/** All of a module's requests in the order in which they would run: the hoisted ones, then the others. */
export const requestsInOrder = (_graph: Graph, module: Module): Request[] =>
  module.facts.requests.toSorted((a, b) => compareRequests(module, a, b));

const stepsWhere = (isWanted: (request: Request) => boolean) =>
  perKey((graph, module: Module): readonly (LoadStep & { request: Request })[] =>
    requestsInOrder(graph, module)
      .filter((request) => isWanted(request) && loads(graph, module, request))
      .map((request) => {
        const targets = loadablesOf(graph, module, request);
        return { kind: "step", request, targets, timing: loadTimingOf(module, request), offset: request.end };
      }),
  );

/** Every step, in order. */
export const allStepsOf = stepsWhere(() => true);

/** The steps that are sure to run, without a pause, while the module loads: no lazy one, and no `import()`. */
export const loadStepsOf = stepsWhere(({ topLevel }) => topLevel);

/** The modules that a module may load before it is finished, in order. A `require` in a function may run by then. */
export function dependenciesOf(graph: Graph, module: Module): Module[] {
  const dependencies: Module[] = [];
  for (const request of requestsInOrder(graph, module)) {
    if (request.kind !== "dynamic" && loads(graph, module, request))
      dependencies.push(...openTargetsOf(graph, module, request));
  }
  return dependencies;
}

/** The requests that load a module, at whatever moment. */
export const loadersOf = (graph: Graph, module: Module) =>
  importersOf(graph, module).filter(({ module: importer, request }) => loads(graph, importer, request));
