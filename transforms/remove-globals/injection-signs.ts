// Which modules may hold a hack, and where its functions and modules come from; told without parsing anything again.

import type { Explorer, Module, Request, Target, Use } from "../../src/sdk/index.js";
import {
  declaredBy,
  entryOf,
  GLOBAL_OBJECTS,
  isPlatformGlobal,
  NAMESPACE,
  perGraph,
  perKey,
  picksMembers,
} from "../../src/sdk/index.js";
import { WHOLE_ROLES } from "./facts/injections/sites.js";

/** Where an imported name is declared, unless it is assigned again. */
export function originOf(
  graph: Explorer,
  module: Module,
  request: Request,
  name: string,
): { module: Module; name: string } | undefined {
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

const ASSIGNED_GLOBAL = new RegExp(`\\b(?:${GLOBAL_OBJECTS.join("|")})(?: as \\w+\\))?\\.([\\w$]+)\\s*=(?!=)`, "g");

/** The module that assigns each global, where that is done once only. */
export const assignersOfGlobals = perGraph((graph: Explorer) => {
  const assigners = new Map<string, Module | undefined>();
  for (const module of graph.modules.values()) {
    if (!module.facts.free.some((name) => GLOBAL_OBJECTS.includes(name))) continue;
    for (const [, name = ""] of module.text.matchAll(ASSIGNED_GLOBAL))
      assigners.set(name, assigners.has(name) || isPlatformGlobal(name) ? undefined : module);
  }
  return assigners;
});

/** The global object as a whole, rather than `window.name` or `typeof window`. */
const WHOLE_GLOBAL = new RegExp(
  `(?<!typeof |[\\w$.])(?:${GLOBAL_OBJECTS.join("|")})\\b(?!\\s*\\??\\.)|["']return this`,
);

const holdsGlobal = perKey(
  (_graph, { facts, text }: Module) =>
    (facts.free.some((name) => name === "Function" || GLOBAL_OBJECTS.includes(name)) ||
      (facts.language === "ts" && /declare \w+ (?:global|window|self)\b/.test(text))) &&
    WHOLE_GLOBAL.test(text),
);

const isWhole = (use: Use): boolean => !picksMembers(use) && WHOLE_ROLES.has(use.role);

/** A cheap test that nearly every module fails. */
export function mayInject(graph: Explorer, module: Module): boolean {
  const { requests, patterns, dynamicScope, commonjs, free } = module.facts;
  if (dynamicScope !== undefined) return true;
  const handsOn = (request: Request) => {
    const { use, bindings, kind } = request;
    const isModule = (name: string) => moduleBehind(graph, module, request, name) !== undefined;
    return (
      (use && isWhole(use)) ||
      (kind === "dynamic" && bindings.length > 0) ||
      bindings.some(
        ({ braced, imported, uses }) =>
          (uses.some(isWhole) && (!braced || isModule(imported))) ||
          (imported === NAMESPACE &&
            uses.some(({ member }) => member && WHOLE_ROLES.has(member.role) && isModule(member.name))),
      )
    );
  };
  const isHandedOn = patterns.length > 0 || requests.some(handsOn);
  if (!isHandedOn && !commonjs) return false;
  if (holdsGlobal(graph, module)) return true;
  if (!isHandedOn) return false;
  const assigners = assignersOfGlobals(graph);
  const isHelper = (name: string) => {
    const assigner = assigners.get(name);
    return assigner !== undefined && holdsGlobal(graph, assigner);
  };
  const isCalled = (name: string) => isHelper(name) && module.text.includes(`.${name}(`);
  if (free.some((name) => isHelper(name) || (GLOBAL_OBJECTS.includes(name) && [...assigners.keys()].some(isCalled))))
    return true;
  return requests.some(
    (request) =>
      request.bindings.length + Number(request.use !== undefined) > 0 &&
      [
        ...request.bindings.flatMap(({ imported, uses }) => [
          imported,
          ...uses.flatMap(({ member }) => member?.name ?? []),
        ]),
        request.use?.member?.name ?? NAMESPACE,
      ].some((name) => {
        const home = moduleBehind(graph, module, request, name) ?? originOf(graph, module, request, name)?.module;
        return home?.kind === "module" && holdsGlobal(graph, home);
      }),
  );
}
