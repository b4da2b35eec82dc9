// The keys that spreading a module copies, in their order.

import type { Explorer, Module, Place, PlacedMock, Request, Target } from "../../src/sdk/index.js";
import { enumerableMembersOf, isRequire } from "../../src/sdk/index.js";
import type { Spread } from "./facts/spread-object.js";
import type { ExpandObstacle } from "./reasons.js";
import { isOnlyDeclared, openExports } from "./star-names.js";

/** TypeScript's CommonJS output sets variables and re-exports first, then functions, then the rest as it runs. */
function compiledRank(graph: Explorer, target: Module, name: string): number {
  const entry = graph.ownExportOf(target, name);
  if (!entry) return 2;
  if (entry.form === "function") return 1;
  return name === "default" && !entry.list && !entry.link ? 3 : 0;
}

function keysOfEsm(graph: Explorer, module: Module, request: Request, target: Module): string[] | Place {
  const { names, open } = graph.namesOf(target);
  if (open) return open;
  const keys: string[] = [];
  for (const name of names) {
    const member = graph.memberOf(module, request, name);
    if (member.status === "ambiguous") return member.cause ?? module.at(request);
    const lookup = graph.lookUp(target, name);
    if (lookup.kind === "found" && isOnlyDeclared(lookup)) continue;
    const meaning = member.status === "present" ? member.meaning : "type";
    if (meaning === "value" || (meaning === "inlined" && target.runtime.isolatedModules)) keys.push(name);
  }
  return target.runtime.isCompiledToCommonJs
    ? keys.sort((a, b) => compiledRank(graph, target, a) - compiledRank(graph, target, b))
    : keys.sort();
}

function keysIn(graph: Explorer, module: Module, request: Request, spread: Spread, target: Target): string[] | Place {
  if (target.kind === "module" && !target.facts.commonjs) return keysOfEsm(graph, module, request, target);
  const isWhole = isRequire(request) || spread.isDefaultImport;
  const isRead = target.kind === "module" && !graph.runtimeExportsOf(module, request);
  const members = isRead ? graph.membersOf(target) : undefined;
  const { names, open } =
    members && isRead && isWhole
      ? enumerableMembersOf(members, target)
      : graph.starNamesOf({ target, module, request });
  if (open) return open;
  if (isWhole) return [...names];
  // A namespace of a CommonJS module also holds that module, as `default`.
  if (module.runtime.interop === "node") return [...new Set([...names, "default"])].sort();
  return members?.providers.has("__esModule") ? [...names] : [...new Set([...names, "default"])];
}

export function keysOf(graph: Explorer, module: Module, spread: Spread): string[] | ExpandObstacle {
  const request = module.facts.requests[spread.request] as Request;
  const target = graph.targetOf(module, request);
  const details = { specifier: JSON.stringify(request.specifier) };
  if (target.kind === "module" && target.isOwn && graph.cycleOf(module)?.has(target))
    return { reason: "spread-in-cycle", cause: target.at(0), details };
  const own = target.kind === "module" && target.isOwn ? target : undefined;
  for (const name of own ? graph.namesOf(own).names : []) {
    const cause = graph.copyInCycle(own, name);
    if (cause) return { reason: "spread-in-cycle", cause, details };
  }
  const keys = keysIn(graph, module, request, spread, target);
  if (!Array.isArray(keys)) return openExports(request, keys, target);
  const cause = additionTo(graph, target, keys) ?? widerMockOf(graph, module, target, keys);
  if (cause) return openExports(request, cause, target);
  for (const variant of graph.variantsOf(module, request)) {
    if (JSON.stringify(keysIn(graph, module, request, spread, variant)) !== JSON.stringify(keys))
      return { reason: "variants-differ", details };
  }
  return keys.filter((key) => !spread.rest?.omit.includes(key));
}

/** A test may put an object with more members in the module's place, and the spread would pass those on. */
function widerMockOf(graph: Explorer, module: Module, target: Target, keys: readonly string[]): Place | undefined {
  const isWider = ({ mock }: PlacedMock) =>
    (mock.strict?.provided ?? mock.names)?.some((name) => !keys.includes(name)) ?? true;
  return graph.standInsOf(target, module).find(isWider)?.place;
}

/** Another file can give a CommonJS module more members: `require("./a").extra = 1`. */
function additionTo(graph: Explorer, target: Target, keys: readonly string[]): Place | undefined {
  if (target.kind !== "module" || !target.facts.commonjs) return undefined;
  return graph.patchesOf(target).find(({ name }) => name === undefined || !keys.includes(name))?.place;
}
