// `export const first = counter` holds another value if it runs at another time. Which reads are like that?

import { ANY_KEY } from "../../facts/side-effects/accesses.js";
import type { Definition, StateAccess } from "../../facts/side-effects/types.js";
import type { Request } from "../../facts/types.js";
import { definitionsOf } from "../execution/definitions.js";
import { isLoadedOneWay, mayLoadBefore } from "../execution/load-moment.js";
import { lookUp, namesOf } from "../exports/lookup.js";
import { entryOf } from "../exports/origins.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import { isRequire } from "../interop/member.js";
import type { Module } from "../module.js";
import { isPlatformGlobal } from "../references/platform-globals.js";
import { openTargetOf } from "../targets.js";

/** A path from the scope of the module that declares its first name, or from the global object. */
interface State {
  home: Module | "global";
  path: readonly string[];
  isReassigned?: boolean;
}

/** How many namespaces, and how many functions, deep a read is followed. */
const MAX_DEPTH = 40;

function stateIn(graph: Graph, module: Module, path: readonly string[], depth = 0): State | undefined {
  const [name, ...rest] = path;
  if (name === undefined || depth > MAX_DEPTH) return undefined;
  if (name === ANY_KEY) return { home: module, path };
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "found")
    return name === "default" && module.facts.commonjs
      ? stateIn(graph, module, rest, depth + 1)
      : { home: module, path };
  const { origin } = lookup;
  if (origin.kind === "outside") return undefined;
  if (origin.kind === "namespace")
    return origin.target.kind === "module" ? stateIn(graph, origin.target, rest, depth + 1) : undefined;
  const local = origin.kind === "export" ? (origin.export.local ?? "default") : origin.entry.name;
  const { reassigned } = entryOf(origin);
  return { home: origin.module, path: [local, ...rest], isReassigned: reassigned !== undefined };
}

function stateOf(graph: Graph, module: Module, { root, path }: StateAccess): State | undefined {
  if (typeof root === "string") return { home: root === "own" ? module : root, path };
  const target = openTargetOf(graph, module, module.facts.requests[root] as Request);
  return target && stateIn(graph, target, path);
}

/** A module that changes something as it loads; `anyone` where a function does, which any module may call. */
type Changer = Module | "anyone";

/** The paths that the project changes, by their home and their first name. */
const changesOf = perGraph((graph) => {
  const changes = new Map<State["home"], Map<string | undefined, { path: State["path"]; by: Changer }[]>>();
  for (const module of graph.modules.values()) {
    for (const change of module.loading.changes) {
      const { home, path } = stateOf(graph, module, change) ?? {};
      if (!home || !path) continue;
      const byName = changes.get(home) ?? new Map();
      const known = byName.get(path[0]) ?? [];
      known.push({ path, by: change.root === "own" ? "anyone" : module });
      changes.set(home, byName.set(path[0], known));
    }
  }
  return changes;
});

/** Setting `a.b` matters to a read of `a.b.c` or of `a.*`, but not to one that only passes `a` on. */
const affects = (change: readonly string[], read: readonly string[]): boolean =>
  (change.length <= read.length || read.at(-1) === ANY_KEY) &&
  change.every((key, index) => key === ANY_KEY || [key, ANY_KEY, undefined].includes(read[index]));

const changersIn = perKey((_graph, _home: State["home"]) => new Map<string, Changer[]>());

/** Remembered, since thousands of modules may both read and change one global. */
function changersOf(graph: Graph, state: State): Changer[] {
  if (state.isReassigned) return ["anyone"];
  const known = changersIn(graph, state.home);
  const key = state.path.join(".");
  if (!known.has(key)) known.set(key, findChangers(graph, state));
  return known.get(key) as Changer[];
}

function findChangers(graph: Graph, { home, path }: State): Changer[] {
  const [name] = path;
  const byName = changesOf(graph).get(home);
  if (!byName || name === undefined) return [];
  if (name === ANY_KEY) return [...byName.values()].flat().map(({ by }) => by);
  const named = byName.get(name)?.filter((change) => affects(change.path, path)) ?? [];
  // `Object.assign(globalThis, ns)` is not taken to replace `process`.
  const unnamed = byName.get(ANY_KEY)?.filter(() => home !== "global" || !isPlatformGlobal(name)) ?? [];
  return [...named, ...unnamed].map(({ by }) => by);
}

/** For `{ ...namespace }`. */
const changersOfExports = perKey((graph, module: Module): Changer[] => {
  const states = [...namesOf(graph, module).names].flatMap((name) => stateIn(graph, module, [name]) ?? []);
  return [...new Set(states.flatMap((state) => changersOf(graph, state)))];
});

const answersOf = perGraph(() => new Map<Definition, Changer[]>());

function changersOfRead(graph: Graph, module: Module, access: StateAccess, depth = 0): Changer[] {
  const state = stateOf(graph, module, access);
  if (!state) return [];
  const { home, path } = state;
  if (home !== "global" && path[0] === ANY_KEY) return changersOfExports(graph, home);
  const direct = changersOf(graph, state);

  const isFollowed = access.calls && access.root !== "own" && path.length === 1 && depth < MAX_DEPTH;
  const definition = isFollowed && home !== "global" ? definitionsOf(graph, home).get(path[0] as string) : undefined;
  if (!definition?.observed) return direct;
  const answers = answersOf(graph);
  if (!answers.has(definition)) {
    // Functions that call each other across modules are not followed round.
    answers.set(definition, []);
    const changers = definition.observed.flatMap((read) => changersOfRead(graph, home as Module, read, depth + 1));
    answers.set(definition, [...new Set(changers)]);
  }
  return [...direct, ...(answers.get(definition) ?? [])];
}

const MAX_CHANGERS = 20;

/** Whether a read may give another result if its module, once skipped, is loaded later on. */
export function dependsOnMoment(graph: Graph, module: Module, access: StateAccess): boolean {
  const changers = changersOfRead(graph, module, access);
  // Each changer takes a search of the graph, and among many there is surely one.
  const isLater = (by: Changer) => by === "anyone" || (by !== module && mayLoadBefore(graph, module, by));
  return (changers.length > MAX_CHANGERS || changers.some(isLater)) && !isLoadedOneWay(graph, module);
}

/** Node copies the members of a CommonJS module when it is first imported, whichever name that import asks for. */
export function copiesChangingCommonJs(graph: Graph, module: Module, request: Request): boolean {
  const { facts, runtime } = module;
  if (facts.syntax !== "esm" || runtime.interop !== "node" || runtime.format !== "esm") return false;
  const target = request.topLevel && !isRequire(request) ? openTargetOf(graph, module, request) : undefined;
  if (!target?.facts.commonjs) return false;
  return changersOfExports(graph, target).length > 0 && loads(graph, module, request);
}
