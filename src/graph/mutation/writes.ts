// Who writes what: the project's writes, by the state that they change and by the module whose object they patch.
import { ANY_KEY } from "../../facts/side-effects/accesses.js";
import type { Write } from "../../facts/types.js";
import { append } from "../../util/collections.js";
import { aliasesOf } from "../exports/commonjs.js";
import type { Target } from "../graph.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { importersOf } from "../references/importers.js";
import { unparsedUserOf } from "../references/mentions.js";
import { mocksOf } from "../references/mocks.js";
import { accessesTo } from "../references/object-uses.js";
import { isPlatformGlobal } from "../references/platform-globals.js";
import type { State } from "./state.js";
import { stateOf } from "./state.js";

export interface Writer {
  module: Module;
  write: Write;
}

const indexOf = perGraph((graph) => {
  const byState = new Map<State["home"], Map<string | undefined, (Writer & Pick<State, "path">)[]>>();
  const byKey = new Map<string | undefined, Place>();
  for (const module of graph.modules.values()) {
    for (const write of module.facts.writes) {
      byKey.set(write.path.at(-1), module.at(write));
      const state = stateOf(graph, module, write);
      if (!state) continue;
      const byName = byState.get(state.home) ?? new Map();
      append(byName, state.path[0], { module, write, path: state.path });
      byState.set(state.home, byName);
    }
  }
  return { byState, byKey };
});

/** Setting `a.b` matters to a read of `a.b.c` or of `a.*`, but not to one that only passes `a` on. */
const affects = (change: readonly string[], read: readonly string[]): boolean =>
  (change.length <= read.length || read.at(-1) === ANY_KEY) &&
  change.every((key, index) => key === ANY_KEY || [key, ANY_KEY, undefined].includes(read[index]));

/** The code that changes a piece of state, or something on the way to it. */
export function writersOf(graph: Graph, { home, path }: State): Writer[] {
  const [name] = path;
  const byName = indexOf(graph).byState.get(home);
  if (!byName || name === undefined) return [];
  if (name === ANY_KEY) return [...byName.values()].flat();
  const named = byName.get(name)?.filter((writer) => affects(writer.path, path)) ?? [];
  // `Object.assign(globalThis, ns)` is not taken to replace `process`.
  return home === "global" && isPlatformGlobal(name) ? named : [...named, ...(byName.get(ANY_KEY) ?? [])];
}

/** Some write to a member of this name, on whatever object. */
export const writeOfKey = (graph: Graph, key: string): Place | undefined => indexOf(graph).byKey.get(key);

/** Code that replaces a member of a module's object; without a name, it may be any member. */
export interface Patch {
  name?: string;
  place: Place;
}

/** What a target's importers replace on its object. A mock puts another object in its place, and patches nothing. */
export const patchesOf = perKey((graph, target: Target): readonly Patch[] =>
  accessesTo(graph, target)
    .filter(({ request, use }) => request.kind !== "mock" && (use.role === "patch" || use.member?.role === "write"))
    .map(({ module, use }) => ({ name: use.member?.name, place: module.at(use) })),
);

/** `jest.spyOn(namespace, …)` and the like: on one member, or on any. */
export const spyOf = (graph: Graph, module: Module, name?: string): Place | undefined =>
  patchesOf(graph, module).find((patch) => name === undefined || (patch.name ?? name) === name)?.place;

/** What a tool such as fake timers replaces on one of Node's own modules. */
const patchesByToolsOf = (graph: Graph, target: Target): Patch[] =>
  mocksOf(graph, target)
    .filter(({ mock }) => mock.replaces === "members")
    .flatMap(({ mock, place }) => mock.names?.map((name) => ({ name, place })) ?? { place });

/** All that may happen to an object, which `module.exports = require("./impl")` shares between modules. */
const exposureOf = perKey((graph, target: Target): { patches: Patch[]; escapes: boolean } => {
  const patches: Patch[] = [];
  let escapes = false;
  const same = new Set([target]);
  for (const each of same) {
    patches.push(...patchesOf(graph, each));
    if (each.kind === "builtin") patches.push(...patchesByToolsOf(graph, each));
    if (each.kind === "module") {
      const place = unparsedUserOf(graph, each);
      if (place) patches.push({ place });
      for (const { name, start } of each.facts.commonjs?.lateWrites ?? [])
        patches.push({ name, place: each.at(start) });
      for (const request of aliasesOf(each)) same.add(graph.targetOf(each, request));
    }
    for (const { module, request } of importersOf(graph, each)) {
      if (aliasesOf(module).includes(request)) same.add(module);
      escapes ||= request.kind === "path" || request.kind === "reexport";
    }
    for (const { module, use } of accessesTo(graph, each)) {
      if (use.role === "argument") patches.push({ place: module.at(use) });
      escapes ||=
        use.member?.name === "default" || use.role === "read" || use.role === "shorthand" || use.role === "export";
    }
  }
  return { patches, escapes };
});

/** Code in the project that may replace a member of a target's object. */
export function patchOf(graph: Graph, target: Target, name: string): Place | undefined {
  const { patches, escapes } = exposureOf(graph, target);
  const patch = patches.findLast((each) => each.name === name) ?? patches.find((each) => each.name === undefined);
  if (patch || !escapes) return patch?.place;
  // The object is stored somewhere, so a write to a member of that name on anything may reach it.
  const writers = target.kind === "module" ? writersOf(graph, { home: target, path: [name] }) : [];
  const foreign = writers.find(({ write }) => write.root !== "own");
  return foreign?.module.at(foreign.write) ?? writeOfKey(graph, name);
}
