// Why a named binding must stay as it is.

import type { Binding, Explorer, Module, Obstacle, Request, Target } from "../../src/sdk/index.js";
import {
  finalRole,
  isCall,
  isErased,
  isHookName,
  obstacleToAccess,
  scopesDeclaring,
  topLevelNamesOf,
} from "../../src/sdk/index.js";
import type { GatherReason } from "./reasons.js";

interface NamedBinding {
  graph: Explorer;
  module: Module;
  request: Request;
  binding: Binding;
}

function inCopy({ graph, module, request, binding }: NamedBinding): Obstacle<GatherReason> | undefined {
  const hazard = graph.copyHazardOf(module, request, [binding.imported]);
  return hazard && { reason: "may-change", cause: hazard.cause };
}

/** A compiler reads `{ a }` from `module.exports` itself, but copies its own enumerable members for `* as m`. */
function inInterop(named: NamedBinding): Obstacle<GatherReason> | undefined {
  const { graph, module, request, binding } = named;
  const { interop, lacksInteropHelpers } = module.runtime;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module" || !target.facts.commonjs || (interop === "node" && !lacksInteropHelpers))
    return undefined;
  const { providers } = graph.membersOf(target);
  if (providers.has("__esModule")) return undefined;
  const provider = providers.get(binding.imported);
  const isLost = provider
    ? provider.entry?.kind === "member" && !provider.entry.enumerable
    : target.facts.commonjs.bases.some(({ kind }) => kind === "instance" || kind === "class");
  if (isLost) return { reason: "lost-in-interop", cause: target.at(target.facts.commonjs) };
  return provider && target.isOwn ? inCopy(named) : undefined;
}

function isDeclaredTwice({ module, request, binding }: NamedBinding): boolean {
  const { start = 0 } = request.declarator?.scope ?? {};
  const { facts, innerScopes } = module;
  const { local } = binding;
  const own = scopesDeclaring(innerScopes, local).find((scope) => scope.start === start);
  const names = start === 0 ? topLevelNamesOf(facts) : (own?.names ?? []);
  return names.indexOf(local) !== names.lastIndexOf(local);
}

function mayBeOpaque(graph: Explorer, target: Target, name: string): boolean {
  if (target.kind !== "module") return target.kind !== "builtin";
  return /unknown|imported/.test(graph.exportedValueOf(target, name)?.kind ?? "unknown");
}

function inUses(named: NamedBinding): Obstacle<GatherReason> | undefined {
  const { graph, module, request, binding } = named;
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
  if (use || isDeclaredTwice(named)) return { reason: "needs-variable", cause: module.at(use ?? binding) };
  return undefined;
}

/** `isTypeNamespace`: the namespace will be imported with `type`. */
export function obstacleOf(named: NamedBinding, isTypeNamespace: boolean): Obstacle<GatherReason> | undefined {
  const { graph, module, request, binding } = named;
  const { facts, runtime } = module;
  const rewiring = graph.rewiringOf(module, binding.local);
  if (rewiring) return { reason: "rewired", cause: rewiring };
  const obstacle = inUses(named);
  if (obstacle) return obstacle;
  const member = graph.memberOf(module, request, binding.imported);
  if (binding.typeOnly) {
    // Decorator metadata would start to refer to the class, and Flow has no namespace of types.
    const isType = member.status === "present" && member.meaning === "type";
    const entersMetadata = runtime.emitsMetadata && !isType && !isTypeNamespace;
    const isExported = binding.uses.some(({ role }) => role === "read");
    return entersMetadata || isExported || facts.language === "flow" ? { reason: "type-only" } : undefined;
  }
  const isRun = !binding.uses.map(finalRole).every(isErased);
  if (!isRun) return undefined;
  const isAbsent =
    member.status === "ambiguous" ||
    (member.status === "hidden" && runtime.interop === "node") ||
    (member.status === "missing" && graph.targetOf(module, request).kind === "module");
  if (isAbsent && request.kind === "import") return { reason: "broken-import", cause: member.cause };
  const need = binding.uses.some(({ role }) => isCall(role))
    ? graph.readsReceiver(module, request, [binding.imported])
    : undefined;
  if (need) return { reason: "reads-this", ...need };
  return request.kind === "import" ? inInterop(named) : inCopy(named);
}

/** React's tools take `Store.useItems()` for a hook, but not `store.useItems()`. */
export function obstacleToHook({ imported, uses }: Binding, namespace: string): Obstacle<GatherReason> | undefined {
  const isHook = isHookName(imported) && uses.some(({ role }) => isCall(role));
  return isHook && !/^[A-Z]/.test(namespace) ? { reason: "hook" } : undefined;
}

/** The compiler drops the named import of a `const enum`, but may keep a namespace that it is read from. */
export function obstacleToErasure({
  graph,
  module,
  request,
  binding,
}: NamedBinding): Obstacle<GatherReason> | undefined {
  const isRead = binding.uses.some((use) => !isErased(finalRole(use)));
  const startsLoading =
    isRead && !graph.loads(module, request) && graph.isAliasedConstEnum(module, request, binding.imported);
  return startsLoading ? { reason: "const-enum" } : undefined;
}
