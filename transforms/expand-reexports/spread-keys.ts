// The keys that spreading a module copies, in their order.

import type { Spread } from "../../src/facts/spread-object.js";
import type { Request } from "../../src/facts/types.js";
import { enumerableMembersOf, membersOf } from "../../src/graph/commonjs.js";
import { copyInCycle } from "../../src/graph/cycle-copies.js";
import { cycleOf } from "../../src/graph/cycles.js";
import { lookUp, namesOf, ownExportOf } from "../../src/graph/exports.js";
import type { Graph, Target } from "../../src/graph/graph.js";
import { importersOf } from "../../src/graph/importers.js";
import { loadedOf } from "../../src/graph/loaded.js";
import { isRequire, memberOf } from "../../src/graph/member.js";
import { usesOfWhole } from "../../src/graph/mutations.js";
import { offeredBy } from "../../src/graph/stars.js";
import type { Module, Place } from "../../src/plan/change.js";
import { isOnlyDeclared, openExports } from "./offers.js";
import type { Hindrance } from "./reasons.js";

/** TypeScript's CommonJS output sets variables and re-exports first, then functions, then the rest as it runs. */
function compiledRank(graph: Graph, target: Module, name: string): number {
  const entry = ownExportOf(graph, target, name);
  if (!entry) return 2;
  const head = target.text.slice(Math.max(0, entry.start - 20), entry.start);
  if (name === "default" && !entry.list && !entry.link)
    return /^export\s+default\s+(?:async\s+)?function/.test(target.textOf(entry)) ? 1 : 3;
  return /\bfunction[\s*]+$/.test(head) ? 1 : 0;
}

function keysOfEsm(graph: Graph, module: Module, request: Request, target: Module): string[] | Place {
  const { names, open } = namesOf(graph, target);
  if (open) return open;
  const keys: string[] = [];
  for (const name of names) {
    const member = memberOf(graph, module, request, name);
    if (member.status === "ambiguous") return member.cause ?? module.at(request);
    const lookup = lookUp(graph, target, name);
    if (lookup.kind === "found" && isOnlyDeclared(lookup)) continue;
    const meaning = member.status === "present" ? member.meaning : "type";
    if (meaning === "value" || (meaning === "inlined" && target.settings.isolatedModules)) keys.push(name);
  }
  const isCompiled = target.facts.language === "ts" && target.settings.format === "commonjs";
  return isCompiled
    ? keys.sort((a, b) => compiledRank(graph, target, a) - compiledRank(graph, target, b))
    : keys.sort();
}

function keysIn(graph: Graph, module: Module, request: Request, spread: Spread, target: Target): string[] | Place {
  if (target.kind === "module" && !target.facts.commonjs) return keysOfEsm(graph, module, request, target);
  const isWhole = isRequire(request) || spread.isDefaultImport;
  const isRead = target.kind === "module" && !loadedOf(graph, module, request);
  const members = isRead ? membersOf(graph, target) : undefined;
  const { names, open } =
    members && isRead && isWhole ? enumerableMembersOf(members, target) : offeredBy(graph, { target, module, request });
  if (open) return open;
  if (isWhole) return [...names];
  // A namespace of a CommonJS module also holds that module, as `default`.
  if (module.settings.interop === "node") return [...new Set([...names, "default"])].sort();
  return members?.providers.has("__esModule") ? [...names] : [...new Set([...names, "default"])];
}

export function keysOf(graph: Graph, module: Module, spread: Spread): string[] | Hindrance {
  const request = module.facts.requests[spread.request] as Request;
  const target = graph.targetOf(module, request);
  const details = { specifier: JSON.stringify(request.specifier) };
  if (target.kind === "module" && target.isOwn && cycleOf(graph, module)?.has(target))
    return { reason: "spread-in-cycle", cause: target.at(0), details };
  const own = target.kind === "module" && target.isOwn ? target : undefined;
  for (const name of own ? namesOf(graph, own).names : []) {
    const cause = copyInCycle(graph, own, name);
    if (cause) return { reason: "spread-in-cycle", cause, details };
  }
  const keys = keysIn(graph, module, request, spread, target);
  if (!Array.isArray(keys)) return openExports(request, keys, target);
  const cause = additionTo(graph, target, keys);
  if (cause) return openExports(request, cause, target);
  for (const variant of graph.variantsOf(module, request)) {
    if (JSON.stringify(keysIn(graph, module, request, spread, variant)) !== JSON.stringify(keys))
      return { reason: "variants-differ", details };
  }
  return keys.filter((key) => !spread.rest?.omit.includes(key));
}

/** Another file can give a CommonJS module more members: `require("./a").extra = 1`. */
function additionTo(graph: Graph, target: Target, keys: readonly string[]): Place | undefined {
  for (const { module, request } of target.kind === "module" && target.facts.commonjs
    ? importersOf(graph, target)
    : []) {
    const addition = usesOfWhole(request, target).find(
      ({ role, member }) => role === "patch" || (member?.role === "write" && !keys.includes(member.name)),
    );
    if (addition) return module.at(addition);
  }
  return undefined;
}
