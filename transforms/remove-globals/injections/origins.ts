// Where the functions and modules that an injection uses come from.

import type { Explorer, Module, Request, Target } from "../../../src/sdk/index.js";
import {
  builtinMembers,
  declaredBy,
  entryOf,
  isIdentifierName,
  isPlatformGlobal,
  NAMESPACE,
  perGraph,
  perKey,
} from "../../../src/sdk/index.js";
import { globalUsesOf } from "../facts/global-uses.js";
import { mayAssign, mayUseGlobals, mayWriteGlobal } from "../prefilters.js";

/** Where an imported name is declared, unless it is assigned again. */
export function originOf(graph: Explorer, module: Module, request: Request, name: string) {
  const target = graph.openTargetOf(module, request);
  if (!target) return undefined;
  const isWhole = name === NAMESPACE || (name === "default" && graph.defaultIsWhole(module, request, target));
  if (isWhole) return { module: target, name: NAMESPACE };
  const origin = declaredBy(graph.lookUp(target, name));
  if (!origin) return undefined;
  const declared = entryOf(origin);
  return declared.reassigned === undefined ? { module: origin.module, name: declared.name } : undefined;
}

/** The module that an export stands for: `export * as math from "./math.js"`. */
export function moduleBehind(graph: Explorer, module: Module, request: Request, name: string): Target | undefined {
  const barrel = graph.openTargetOf(module, request);
  const lookup = barrel && !barrel.facts.commonjs ? graph.lookUp(barrel, name) : undefined;
  if (lookup?.kind !== "found" || lookup.origin.kind !== "namespace" || lookup.typeOnly) return undefined;
  const { target } = lookup.origin;
  // The default of a CommonJS module is another object than its namespace.
  const isNamespace = target.kind === "module" && !target.facts.commonjs;
  return isNamespace && !graph.boundaryOf(lookup.module) ? target : undefined;
}

export const globalWritesIn = (module: Module) => module.read(globalUsesOf).uses.filter(({ role }) => role === "write");

/** The modules that may write some global. */
const globalUsersOf = perGraph((graph: Explorer) =>
  [...graph.modules.values()].filter(
    (module) => module.facts.writes.some(({ root }) => root === "global") || mayUseGlobals(module, new Set()),
  ),
);

/** The place that assigns a global, where there is only one. */
export const assignerOf = perKey((graph: Explorer, name: string) => {
  if (!isIdentifierName(name) || isPlatformGlobal(name)) return undefined;
  const writers = globalUsersOf(graph).filter((module) => mayWriteGlobal(module, name));
  if (!writers.some((module) => mayAssign(module, name))) return undefined;
  const writes = writers.flatMap((module) =>
    globalWritesIn(module).flatMap((use) => (use.name === name ? { ...use, module } : [])),
  );
  return writes.length === 1 ? writes[0] : undefined;
});

/** The members of a built-in module, or of a package that `--load` has run. */
export function runtimeMembersOf(graph: Explorer, module: Module, request: Request) {
  const target = graph.targetOf(module, request);
  return target.kind === "builtin" ? builtinMembers(target.name) : graph.runtimeExportsOf(module, request)?.members;
}
