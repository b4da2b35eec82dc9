// Whether a variable can take another name without capturing anything, or being captured.
import { scopesDeclaring, topLevelNamesOf } from "../../facts/scope/names.js";
import { type NamedVariable, type NameToken, occurrencesOf } from "../../facts/scope/occurrences.js";
import type { Graph } from "../../graph/graph.js";
import { memberOf } from "../../graph/interop/member.js";
import { implicitUseOf } from "../../graph/references/bindings.js";
import { rewiringOf } from "../../graph/references/mocks.js";
import { contains } from "../../source/position.js";
import type { Module } from "../contract/change.js";
import { obstacleInComponent } from "../contract/components.js";
import type { Obstacle } from "../contract/obstacle.js";
import { isBindable, isImplicit, suits } from "./identifiers.js";

/** The variable that a word declares or refers to. */
export const variableAt = (module: Module, name: string, start: number): NamedVariable | undefined =>
  module.read(occurrencesOf(name)).variables.find(({ words }) => words.some((word) => word.start === start));

/** The variable of this name at the top level of a module, with each place that names it. */
export const topLevelVariableOf = (module: Module, name: string): NamedVariable | undefined =>
  module.read(occurrencesOf(name)).variables.find(({ isTopLevel }) => isTopLevel);

const kebabCase = (name: string): string => name.replace(/\B[A-Z]/g, "-$&").toLowerCase();

/** The new name where a framework spells a variable in a way of its own: Svelte's `$store`, and Vue's `<my-tag>`. */
export function respelled(module: Module, word: NameToken, name: string): string | undefined {
  const framework = module.facts.component?.framework;
  const text = module.textOf(word);
  if (framework === "svelte") return text === `$${word.name}` ? `$${name}` : undefined;
  const isTag = framework === "vue" && /<\/?$/.test(module.text.slice(word.start - 2, word.start));
  if (!isTag || text === word.name) return undefined;
  // Without a hyphen, it could be an element of HTML.
  return /^[A-Z][a-z\d]*(?:[A-Z][a-z\d]+)+$/.test(name) ? kebabCase(name) : name;
}

/** Inside `declare module "m"`, every export of that module is in scope. */
function isHiddenByExport(graph: Graph, module: Module, { words }: NamedVariable, name: string): boolean {
  return module.facts.requests.some(
    (request) =>
      request.kind === "augment" &&
      words.some((word) => contains(request, word)) &&
      memberOf(graph, module, request, name).status === "present",
  );
}

function isTaken(graph: Graph, module: Module, variable: NamedVariable, name: string): boolean {
  const { facts, runtime, text } = module;
  if (topLevelNamesOf(facts).includes(name) || facts.free.includes(name)) return true;
  if (facts.jsx && runtime.jsxFactories.includes(name)) return true;
  // The test of the text spares a parse.
  const scopes = text.includes(name) || text.includes("\\u") ? scopesDeclaring(module.innerScopes, name) : [];
  const isShadowed = variable.words.some((word) => scopes.some((scope) => contains(scope, word)));
  return isShadowed || isHiddenByExport(graph, module, variable, name);
}

/** `name-taken`: the new name cannot be this variable's. `name-needed`: some code knows the variable by its old one. */
export function obstacleToRenaming(
  graph: Graph,
  module: Module,
  variable: NamedVariable,
  name: string,
): Obstacle<"name-taken" | "name-needed"> | undefined {
  const details = { variable: variable.name, name };
  if (!isBindable(name) || isImplicit(name) || !suits(name, variable.usedAs) || isTaken(graph, module, variable, name))
    return { reason: "name-taken", details };
  const implicit = implicitUseOf(module, variable.name);
  const fixed = variable.words.find(
    (word) => !respelled(module, word, name) && obstacleInComponent(graph, module, word),
  );
  const need = implicit ?? fixed ?? variable.words.find((word) => module.isIgnored(word));
  const cause = need ? module.at(need) : rewiringOf(graph, module, variable.name);
  return cause && { reason: "name-needed", cause, details };
}
