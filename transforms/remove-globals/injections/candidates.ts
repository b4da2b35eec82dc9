// Which modules may hold an injection. Nearly every module fails this test, and is not parsed again.
import type { Explorer, Module, Request, Use } from "../../../src/sdk/index.js";
import { GLOBAL_OBJECTS, isPlatformGlobal, NAMESPACE, perGraph, picksMembers } from "../../../src/sdk/index.js";
import { WHOLE_ROLES } from "../facts/injections/seeds.js";
import { mayHoldGlobalObject, mayMention } from "../prefilters.js";
import { assignerOf, globalWritesIn, moduleBehind, originOf } from "./origins.js";

const isWhole = (use: Use): boolean => !picksMembers(use) && WHOLE_ROLES.has(use.role);

/** Whether a request's module is used as a whole, rather than one member at a time. */
function isUsedWhole(graph: Explorer, module: Module, request: Request): boolean {
  const { use, bindings, kind } = request;
  if ((use && isWhole(use)) || (kind === "dynamic" && bindings.length > 0)) return true;
  const isModule = (name: string) => moduleBehind(graph, module, request, name) !== undefined;
  const isWholeMember = ({ member }: Use) => member && WHOLE_ROLES.has(member.role) && isModule(member.name);
  return bindings.some(
    ({ braced, imported, uses }) =>
      (uses.some(isWhole) && (!braced || isModule(imported))) || (imported === NAMESPACE && uses.some(isWholeMember)),
  );
}

/** The globals that may hold a helper: `globalThis.importAll = …`. */
const globalHelpersOf = perGraph((graph: Explorer): string[] => {
  const holders = [...graph.modules.values()].filter((module) => mayHoldGlobalObject(graph, module));
  return holders.flatMap(globalWritesIn).flatMap(({ name }) => (isPlatformGlobal(name) ? [] : name));
});

function mayUseGlobalHelper(graph: Explorer, module: Module): boolean {
  const { free } = module.facts;
  if (globalHelpersOf(graph).some((name) => free.includes(name) && assignerOf(graph, name))) return true;
  const namesGlobalObject = free.some((name) => GLOBAL_OBJECTS.includes(name));
  return namesGlobalObject && globalHelpersOf(graph).some((name) => mayMention(module, name));
}

function mayImportHelper(graph: Explorer, module: Module, request: Request): boolean {
  const { bindings, use } = request;
  const names = bindings.flatMap(({ imported, uses }) => [
    imported,
    ...uses.flatMap(({ member }) => member?.name ?? []),
  ]);
  if (bindings.length > 0 || use) names.push(use?.member?.name ?? NAMESPACE);
  return names.some((name) => {
    const home = moduleBehind(graph, module, request, name) ?? originOf(graph, module, request, name)?.module;
    return home?.kind === "module" && mayHoldGlobalObject(graph, home);
  });
}

export function mayInject(graph: Explorer, module: Module): boolean {
  const { requests, patterns, dynamicScope, commonjs } = module.facts;
  if (dynamicScope !== undefined) return true;
  const hasSource = patterns.length > 0 || requests.some((request) => isUsedWhole(graph, module, request));
  if ((hasSource || commonjs) && mayHoldGlobalObject(graph, module)) return true;
  if (!hasSource) return false;
  return mayUseGlobalHelper(graph, module) || requests.some((request) => mayImportHelper(graph, module, request));
}
