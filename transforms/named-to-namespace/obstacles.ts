// Why a named binding must stay as it is.

import { scopesDeclaring, topLevelNamesOf } from "../../src/facts/names.js";
import { finalRole, isCall, isErased } from "../../src/facts/roles.js";
import type { Binding, Request } from "../../src/facts/types.js";
import { membersOf } from "../../src/graph/commonjs.js";
import { cycleOf } from "../../src/graph/cycles.js";
import type { Graph, Target } from "../../src/graph/graph.js";
import { openTargetOf } from "../../src/graph/loads.js";
import { memberOf } from "../../src/graph/member.js";
import { mutationOf } from "../../src/graph/mutations.js";
import { offerOf } from "../../src/graph/offers.js";
import { receiverNeedOf } from "../../src/graph/receiver.js";
import { obstacleToAccess } from "../../src/plan/accesses.js";
import type { Module } from "../../src/plan/change.js";
import { memberReasons } from "../../src/plan/members.js";
import type { Obstacle } from "../../src/plan/transform.js";

export const reasons = {
  "reads-this": {
    message: "`{name}` may read `this`, and would get the namespace as its receiver",
    wayOut: "Make the function independent of `this`",
  },
  "direct-eval": memberReasons["direct-eval"],
  "jsx-factory": memberReasons["jsx-factory"],
  "needs-variable": {
    message: "`{name}` is assigned, declared again, or used where a member cannot stand",
    wayOut: "Give that place a variable of its own",
  },
  "broken-import": {
    message: "{specifier} does not give this file `{name}`, and a namespace would hide that",
    wayOut: "Run `fix-default-imports` first",
  },
  "may-change": {
    message: "`{name}` may change after {specifier} has loaded, and only one of the two forms would follow it",
    wayOut: "Stop replacing the member; for a package, vouch for it with --trust",
  },
  "lost-in-interop": {
    message: "The namespace that a compiler builds for the CommonJS module {specifier} may lack `{name}`",
    wayOut: "Use the default import",
  },
  "type-only": {
    message: "`{name}` is imported as a type only, and the namespace would not be",
    wayOut: "Import it without `type`, if its value may be used",
  },
  "complex-pattern": {
    message: "This pattern has a default, a rest or a nested part, or is no declaration of its own",
    wayOut: "Bind plain names in a declaration",
  },
};

export type Reason = keyof typeof reasons;

interface Subject {
  graph: Graph;
  module: Module;
  request: Request;
  binding: Binding;
}

function inCopy({ graph, module, request, binding }: Subject): Obstacle<Reason> | undefined {
  const target = openTargetOf(graph, module, request);
  if (request.kind !== "dynamic" && target && cycleOf(graph, module)?.has(target))
    return { reason: "may-change", cause: target.at(0) };
  const mutation = mutationOf(graph, module, request, binding.imported);
  return mutation && { reason: "may-change", ...mutation };
}

/** A compiler reads `{ a }` from `module.exports` itself, but copies its own enumerable members for `* as m`. */
function inInterop(subject: Subject): Obstacle<Reason> | undefined {
  const { graph, module, request, binding } = subject;
  const { interop, lacksInteropHelpers } = module.settings;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module" || !target.facts.commonjs || (interop === "node" && !lacksInteropHelpers))
    return undefined;
  const { providers } = membersOf(graph, target);
  if (providers.has("__esModule")) return undefined;
  const provider = providers.get(binding.imported);
  const isLost = provider
    ? provider.entry?.kind === "member" && !provider.entry.enumerable
    : target.facts.commonjs.bases.some(({ kind }) => kind === "instance" || kind === "class");
  if (isLost) return { reason: "lost-in-interop", cause: target.at(target.facts.commonjs) };
  return provider && target.isOwn ? inCopy(subject) : undefined;
}

function isDeclaredTwice({ module, request, binding }: Subject): boolean {
  const { start = 0 } = request.declarator?.scope ?? {};
  const { facts, innerScopes } = module;
  const { local } = binding;
  const own = scopesDeclaring(innerScopes, local).find((scope) => scope.start === start);
  const names = start === 0 ? topLevelNamesOf(facts) : (own?.names ?? []);
  return names.indexOf(local) !== names.lastIndexOf(local);
}

function mayBeOpaque(graph: Graph, target: Target, name: string): boolean {
  if (target.kind !== "module") return target.kind !== "builtin";
  return /unknown|imported/.test(offerOf(graph, target, name)?.kind ?? "unknown");
}

function inUses(subject: Subject): Obstacle<Reason> | undefined {
  const { graph, module, request, binding } = subject;
  const mayBeRef =
    binding.uses.some(({ unwraps }) => unwraps) &&
    mayBeOpaque(graph, graph.targetOf(module, request), binding.imported);
  const obstacle = obstacleToAccess(module, binding, [binding.imported], mayBeRef);
  if (obstacle) return obstacle;
  // An import's `export { a }` becomes a re-export; a `var` is undefined above its declaration.
  const isLinked =
    request.kind === "import" && module.facts.exports.some(({ link, local }) => link && local === binding.local);
  const use = binding.uses.find(
    ({ role, start }) =>
      (role === "export" && !isLinked) || (request.declarator?.keyword === "var" && start < request.start),
  );
  if (use || isDeclaredTwice(subject)) return { reason: "needs-variable", cause: module.at(use ?? binding) };
  return undefined;
}

/** `isTypeNamespace`: the namespace will be imported with `type`. */
export function obstacleOf(subject: Subject, isTypeNamespace: boolean): Obstacle<Reason> | undefined {
  const { graph, module, request, binding } = subject;
  const { facts, settings } = module;
  const obstacle = inUses(subject);
  if (obstacle) return obstacle;
  const member = memberOf(graph, module, request, binding.imported);
  if (binding.typeOnly) {
    // Decorator metadata would start to refer to the class, and Flow has no namespace of types.
    const isType = member.status === "present" && member.meaning === "type";
    const entersMetadata = settings.emitDecoratorMetadata && facts.hasDecorators && !isType && !isTypeNamespace;
    const isExported = binding.uses.some(({ role }) => role === "read");
    return entersMetadata || isExported || facts.language === "flow" ? { reason: "type-only" } : undefined;
  }
  const isRun = !binding.uses.map(finalRole).every(isErased);
  if (!isRun) return undefined;
  const isAbsent =
    member.status === "ambiguous" ||
    (member.status === "hidden" && settings.interop === "node") ||
    (member.status === "missing" && graph.targetOf(module, request).kind === "module");
  if (isAbsent && request.kind === "import") return { reason: "broken-import", cause: member.cause };
  const need = binding.uses.some(({ role }) => isCall(role))
    ? receiverNeedOf(graph, module, request, [binding.imported])
    : undefined;
  if (need) return { reason: "reads-this", ...need };
  return request.kind === "import" ? inInterop(subject) : inCopy(subject);
}
