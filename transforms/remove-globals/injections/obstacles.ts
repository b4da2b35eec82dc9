// What keeps an injection as it is, whichever scope it copies into.

import type { Binding, Explorer, Module, Mutation, Place, Request } from "../../../src/sdk/index.js";
import { declaredBy, entryOf, NAMESPACE, packageNameOf } from "../../../src/sdk/index.js";
import { outlineOf } from "../facts/outline.js";
import type { InjectedCopy } from "../facts/types.js";
import type { GlobalObstacle } from "../reasons.js";
import { injectionsIn } from "./find.js";
import type { Injection } from "./injection.js";
import { isInside, quoted, requestOf, spansOf } from "./injection.js";
import { moduleResetFor } from "./module-resets.js";

/** Whether the top level of some module is sure to call a function. */
function isAlwaysCalled(graph: Explorer, module: Module, name: string): boolean {
  const calls = (caller: Module, callee: string) => caller.read(outlineOf).calls.has(callee);
  const exported = module.facts.exports.find(({ local }) => local === name)?.name ?? name;
  const isCalledThrough = (caller: Module, { imported, local }: Binding) =>
    imported === NAMESPACE ? calls(caller, `${local}.${exported}`) : imported === exported && calls(caller, local);
  const isCaller = ({ module, request }: { module: Module; request: Request }) =>
    request.bindings.some((binding) => isCalledThrough(module, binding));
  return calls(module, name) || graph.importersOf(module).some(isCaller);
}

/** What keeps an injection as it is, whoever uses its names. */
export function obstacleTo(graph: Explorer, injection: Injection): GlobalObstacle | undefined {
  const { module, unlisted, doesMore, condition, within, sources, copies, isLive } = injection;
  const details = { specifier: quoted(unlisted?.source ?? sources[0]) };
  if (unlisted?.isValue) return { reason: "not-exports", details };
  if (unlisted) {
    const isInProject = graph.openTargetOf(module, requestOf(module, unlisted.source)) !== undefined;
    const name = isInProject ? undefined : packageNameOf(unlisted.source.specifier);
    const reason = name ? "needs-load" : "unknown-exports";
    return { reason, cause: unlisted.open, details: { ...details, package: name } };
  }
  for (const { source, imported } of copies.values()) {
    const cause = graph.copyInCycle(graph.openTargetOf(module, requestOf(module, source)), imported);
    if (cause) return { reason: "unknown-exports", cause, details: { specifier: quoted(source) } };
  }
  if (doesMore !== undefined) return { reason: "does-more", cause: module.at(doesMore), details };
  const mutation = isLive && [...copies.values()].map((copy) => changeTo(graph, module, copy)).find(Boolean);
  if (mutation) return { reason: "does-more", cause: mutation.cause, details };
  if (condition !== undefined || (within && !injection.hook && !isAlwaysCalled(graph, module, within)))
    return { reason: "conditional", cause: module.at(condition ?? injection), details };
  const reset = within ? moduleResetFor(graph, injection) : undefined;
  return reset && { reason: "reloaded-module", cause: reset, details };
}

/** Why an export may come to differ from its copy. Handing the module to an injection is no such reason. */
export function changeTo(graph: Explorer, module: Module, { source, imported }: InjectedCopy): Mutation | undefined {
  const request = requestOf(module, source);
  const mutation = graph.mutationOf(module, request, imported);
  const isInInjection = ({ path, start }: Place) => {
    const holder = graph.modules.get(path);
    return holder !== undefined && isInside(injectionsIn(graph, holder).flatMap(spansOf), { start });
  };
  const live = graph.runtimeExportsOf(module, request)?.members.get(imported);
  const target = graph.targetOf(module, request);
  const lookup = target.kind === "module" ? graph.lookUp(target, imported) : undefined;
  const isOnlyUnseen = live && !live.isAccessor && lookup?.kind === "unknown";
  if (!mutation || !(isOnlyUnseen || (mutation.cause && isInInjection(mutation.cause)))) return mutation;

  const origin = declaredBy(lookup);
  const reassigned = origin && entryOf(origin).reassigned;
  if (origin && reassigned !== undefined) return { cause: origin.module.at(reassigned) };
  for (const { module: importer, request } of graph.importersOf(target)) {
    for (const use of request.bindings.flatMap(({ braced, uses }) => (braced ? [] : uses)).concat(request.use ?? [])) {
      const isWritten = use.member?.role === "write" && use.member.name === imported;
      const patches = isWritten || use.role === "patch" || use.role === "argument";
      if (patches && !isInInjection(importer.at(use))) return { cause: importer.at(use) };
    }
  }
  return undefined;
}
