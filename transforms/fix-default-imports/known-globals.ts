// The names that a file may use without importing them.

import type { Explorer, Module, Target } from "../../src/sdk/index.js";
import {
  builtinMembers,
  GLOBAL_OBJECTS,
  isPlatformGlobal,
  memoize,
  NAMESPACE,
  perGraph,
  picksMembers,
  topLevelNamesOf,
} from "../../src/sdk/index.js";
import { globalNamesOf } from "./facts/global-names.js";

/** Where a bundler's `define`, a linter's `globals` or an inline script would name a global. */
const SETUP = /\.html?$|[\\/](?:\.eslintrc[^\\/]*|[^\\/]*\.config\.[cm]?[jt]s)$/;

/** Every name that a text could spell. A name too many only keeps an import from being added. */
const wordsOf = (text: string): string[] => text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];

export const mentionsGlobalObject = ({ facts }: Module): boolean =>
  GLOBAL_OBJECTS.some((name) => facts.free.includes(name));

function keysOfModule(graph: Explorer, target: Target): Iterable<string> {
  if (target.kind === "builtin") return builtinMembers(target.name).keys();
  return target.kind === "module" ? graph.namesOf(target).names : [];
}

/** The keys of what is imported under a name, where that is a module or an exported literal. */
function keysOfImport(graph: Explorer, target: Target, name: string): Iterable<string> {
  if (name === NAMESPACE || (name === "default" && target.kind === "builtin")) return keysOfModule(graph, target);
  if (target.kind !== "module") return [];
  const lookup = graph.lookUp(target, name);
  const origin = lookup.kind === "found" ? lookup.origin : undefined;
  if (origin?.kind === "namespace") return keysOfModule(graph, origin.target);
  if (origin?.kind === "export" && origin.export.shape)
    return graph.membersOfShape(origin.module, origin.export.shape).providers.keys();
  return name === "default" && target.facts.commonjs ? keysOfModule(graph, target) : [];
}

/** The keys of every import that is handed on as a whole, which is all that a copying loop can inject. */
function* copiableNames(graph: Explorer): Iterable<string> {
  const seen = memoize((_target: Target) => new Set<string>());
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      const names = request.bindings.filter(({ uses }) => !uses.every(picksMembers)).map(({ imported }) => imported);
      for (const name of request.use && !picksMembers(request.use) ? [NAMESPACE, ...names] : names) {
        const target = graph.targetOf(module, request);
        if (seen(target).size < seen(target).add(name).size) yield* keysOfImport(graph, target, name);
      }
    }
  }
}

const projectGlobalsOf = perGraph((graph: Explorer) => {
  const names = new Set<string>();
  const add = (more: Iterable<string>) => {
    for (const name of more) names.add(name);
  };
  let isOpen = false;
  for (const module of graph.modules.values()) {
    const { facts, text, path } = module;
    // A classic script and a declaration file without imports declare into the global scope.
    if (facts.syntax === "script") add(topLevelNamesOf(facts));
    if (SETUP.test(path)) add(wordsOf(text));
    // A file that has neither keyword declares no global, and need not be parsed.
    if (!mentionsGlobalObject(module) && !/global|namespace/.test(text)) continue;
    const found = module.read(globalNamesOf);
    add(found.isOpen ? wordsOf(text) : found.names.flatMap(wordsOf));
    isOpen ||= found.isOpen;
  }
  if (isOpen) add(copiableNames(graph));
  for (const { text = "" } of graph.unparsedTexts((path) => SETUP.test(path))) add(wordsOf(text));
  return names;
});

/** Whether a platform has a global of this name, or the project may declare or inject one. */
export const mayBeGlobal = (graph: Explorer, name: string): boolean =>
  isPlatformGlobal(name) || projectGlobalsOf(graph).has(name);
