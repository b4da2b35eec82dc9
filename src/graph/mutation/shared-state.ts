// `export const first = counter` holds another value if it runs at another time. Which reads are like that?

import { ANY_KEY } from "../../facts/side-effects/accesses.js";
import type { Definition, StateAccess } from "../../facts/side-effects/types.js";
import type { Request } from "../../facts/types.js";
import { definitionsOf } from "../execution/definitions.js";
import { isLoadedOneWay, mayLoadBefore } from "../execution/load-moment.js";
import { namesOf } from "../exports/lookup.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import { isRequire } from "../interop/member.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";
import type { State } from "./state.js";
import { MAX_DEPTH, stateIn, stateOf } from "./state.js";
import { writersOf } from "./writes.js";

/** A module that changes something as it loads; `anyone` where a function does, which any module may call. */
type Changer = Module | "anyone";

const changersIn = perKey((_graph, _home: State["home"]) => new Map<string, Changer[]>());

/** Remembered, since thousands of modules may both read and change one global. */
function changersOf(graph: Graph, state: State): Changer[] {
  if (state.isReassigned) return ["anyone"];
  const known = changersIn(graph, state.home);
  const key = state.path.join(".");
  if (!known.has(key)) known.set(key, findChangers(graph, state));
  return known.get(key) as Changer[];
}

function findChangers(graph: Graph, state: State): Changer[] {
  // A module is done with its own values before others read them. A function that changes another module's value is an effect of whoever calls it.
  return writersOf(graph, state).flatMap(({ module, write: { root, isLater } }) =>
    isLater !== (root === "own") ? [] : isLater ? "anyone" : module,
  );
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
