// A star passes a name on whether the compiler knows it, or it exists at run time, or both. A list has to say which.
import type { Explorer, Export, Module, Use } from "../../src/sdk/index.js";
import { finalRole, isErased, perGraph, topLevelNamesOf } from "../../src/sdk/index.js";
import { objectDeclarationsOf } from "./facts/object-declarations.js";
import type { ExpandObstacle } from "./reasons.js";
import type { Brought } from "./star-names.js";
import { isAmbient, isOnlyDeclared } from "./star-names.js";

const usesOf = ({ references, accesses }: ReturnType<Explorer["referencesTo"]>): Use[] => [
  ...references.flatMap(({ binding }) => binding.uses),
  ...accesses.map(({ use }) => use),
];

/** Under `isolatedModules`, a re-export of a type must say so. Stars in between pass the question on. */
function isReexportedAsValue(graph: Explorer, barrel: Module, name: string): boolean {
  const passing = new Set([barrel]);
  for (const each of passing) {
    for (const { module, request } of graph.importersOf(each)) {
      if (request.kind === "star") passing.add(module);
      const index = request.bindings.findIndex(({ imported, typeOnly }) => imported === name && !typeOnly);
      const isPassedOn = ({ link, typeOnly }: Export) =>
        !typeOnly && link?.binding === index && module.facts.requests[link.request] === request;
      if (index >= 0 && module.runtime.isolatedModules && module.facts.exports.some(isPassedOn)) return true;
    }
  }
  return false;
}

/** Listed as a type, `export declare const a` could no longer be used as a value. As a value, it would not link. */
function isNeededAsValue(graph: Explorer, module: Module, name: string): boolean {
  if (isReexportedAsValue(graph, module, name)) return true;
  const users = graph.referencesTo(module, name);
  const isUnmarked = users.references.some((each) => each.module.runtime.markImportedTypes && !each.binding.typeOnly);
  return isUnmarked || graph.unseenUserOf(module) !== undefined || !usesOf(users).map(finalRole).every(isErased);
}

/** Few projects have an `import A = b.A`, and only those need to look for one behind each type. */
const hasImportAliases = perGraph((graph: Explorer) =>
  [...graph.modules.values()].some(({ facts }) =>
    facts.requests.some(({ bindings }) => bindings.some(({ uses }) => uses.some((use) => finalRole(use) === "alias"))),
  ),
);

/** TypeScript 7 assigns a decorated class, an enum or a namespace to the export of its name, although that is another module's. */
function collidesWithLocal(module: Module, name: string): boolean {
  const { facts, runtime } = module;
  if (!runtime.isCompiledToCommonJs || !topLevelNamesOf(facts).includes(name)) return false;
  if (facts.requests.some(({ bindings }) => bindings.some(({ local }) => local === name))) return false;
  return facts.hasDecorators || module.read(objectDeclarationsOf).includes(name);
}

/** The compiler erases a namespace whose `const enum` comes through a star, but not through a list. */
function isReadFromErasedNamespace(graph: Explorer, barrel: Module, name: string): boolean {
  const { accesses } = graph.referencesTo(barrel, name);
  return accesses.some(({ module, request, use }) => !isErased(finalRole(use)) && !graph.loads(module, request));
}

const compilerLimit = (name: string, why: string): ExpandObstacle => ({
  reason: "compiler-limit",
  details: { name, why },
});

export function obstacleToListing(
  graph: Explorer,
  module: Module,
  { star, name, meaning, route, isUndeclared }: Brought,
): ExpandObstacle | undefined {
  if (isUndeclared) return { reason: "undeclared-name", details: { name } };

  if (meaning !== "type") {
    const mock = graph.mockLacking(module, star, name);
    if (mock) return { reason: "partial-mock", cause: mock, details: { name } };
    if (meaning === "inlined" && isReadFromErasedNamespace(graph, module, name))
      return compilerLimit(name, "a namespace import that is erased today would be kept");
    if (collidesWithLocal(module, name))
      return compilerLimit(name, "it would assign a declaration of this file to that export");
    return undefined;
  }
  if (hasImportAliases(graph) && usesOf(graph.referencesTo(module, name)).some((use) => finalRole(use) === "alias"))
    return compilerLimit(name, "an `import A = …` cannot refer to an `export type`");
  if (route?.typeOnly) return undefined;
  const origin = route && !isAmbient(module) && isOnlyDeclared(route) ? route.origin : undefined;
  if (origin?.kind !== "export" || origin.export.meaning !== "value" || !isNeededAsValue(graph, module, name))
    return undefined;
  return { reason: "declared-only", cause: origin.module.at(origin.export), details: { name } };
}
