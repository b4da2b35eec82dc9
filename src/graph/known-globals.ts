// The names that a file may use without importing them.

import { globalNamesOf } from "../facts/global-names.js";
import { GLOBAL_OBJECTS } from "../facts/global-objects.js";
import { topLevelNamesOf } from "../facts/names.js";
import { NAMESPACE } from "../facts/types.js";
import { builtinMembers } from "./builtins.js";
import { namesOf } from "./exports.js";
import { type Graph, perGraph } from "./graph.js";
import type { Module } from "./module.js";
import { isPlatformGlobal } from "./platform-globals.js";
import { unparsedTexts } from "./texts.js";

/** Where a bundler's `define`, a linter's `globals` or an inline script would name a global. */
const SETUP = /\.html?$|[\\/](?:\.eslintrc[^\\/]*|[^\\/]*\.config\.[cm]?[jt]s)$/;

const DECLARING = /\/\*\s*globals?\s([^*]*)|export as namespace (.*)/g;

const wordsOf = (text: string): string[] => text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];

export const mentionsGlobalObject = ({ facts }: Module): boolean =>
  GLOBAL_OBJECTS.some((name) => facts.free.includes(name));

/** The exports of every module whose object is handed on as a whole, which is all that a copying loop can inject. */
function* copiableNames(graph: Graph): Iterable<string> {
  const seen = new Set<unknown>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      const uses = request.bindings.flatMap(({ imported, uses }) => (imported === NAMESPACE ? uses : []));
      if (![...uses, ...(request.use ? [request.use] : [])].some(({ member, pattern }) => !member && !pattern))
        continue;
      const target = graph.targetOf(module, request);
      if (seen.size === seen.add(target).size) continue;
      if (target.kind === "module") yield* namesOf(graph, target).names;
      else if (target.kind === "builtin") yield* builtinMembers(target.name).keys();
    }
  }
}

const projectGlobalsOf = perGraph((graph) => {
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
    for (const [, linted, umd] of text.matchAll(DECLARING)) add(wordsOf(linted ?? umd ?? ""));
    if (!mentionsGlobalObject(module) && !/\bglobal\s*\{/.test(text)) continue;
    const found = module.read(globalNamesOf);
    add(found.isOpen ? wordsOf(text) : found.names);
    isOpen ||= found.isOpen;
  }
  if (isOpen) add(copiableNames(graph));
  for (const { text = "" } of unparsedTexts(graph, (path) => SETUP.test(path))) add(wordsOf(text));
  return names;
});

/** Whether a platform has a global of this name, or the project may declare or inject one. */
export const mayBeGlobal = (graph: Graph, name: string): boolean =>
  isPlatformGlobal(name) || projectGlobalsOf(graph).has(name);
