// What keeps an injection as it is, whichever scope it copies into.

import type { Binding, Explorer, Module, Mutation, Place, Request } from "../../src/sdk/index.js";
import { declaredBy, entryOf, NAMESPACE, packageNameOf } from "../../src/sdk/index.js";
import type { InjectedCopy } from "./facts/injections/types.js";
import { outlineOf } from "./facts/outline.js";
import type { Injection } from "./injection.js";
import { isInside, quoted, requestOf, spansOf } from "./injection.js";
import { injectionsIn } from "./injections.js";
import type { GlobalObstacle } from "./reasons.js";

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

/** What keeps a hack as it is, whoever uses its names. */
export function obstacleTo(graph: Explorer, hack: Injection): GlobalObstacle | undefined {
  const { module, doubt, doesMore, condition, within, sources } = hack;
  const details = { specifier: quoted(doubt?.source ?? sources[0]) };
  if (doubt?.kind === "value") return { reason: "not-exports", details };
  if (doubt) {
    const isInProject = graph.openTargetOf(module, requestOf(module, doubt.source)) !== undefined;
    const name = isInProject ? undefined : packageNameOf(doubt.source.specifier);
    const reason = name ? "needs-load" : "unknown-exports";
    return { reason, cause: doubt.open, details: { ...details, package: name } };
  }
  for (const { source, imported } of hack.copies.values()) {
    const cause = graph.copyInCycle(graph.openTargetOf(module, requestOf(module, source)), imported);
    if (cause) return { reason: "unknown-exports", cause, details: { specifier: quoted(source) } };
  }
  if (doesMore !== undefined) return { reason: "does-more", cause: module.at(doesMore), details };
  const mutation = hack.isLive && [...hack.copies.values()].map((copy) => changeTo(graph, module, copy)).find(Boolean);
  if (mutation) return { reason: "does-more", cause: mutation.cause, details };
  if (condition !== undefined || (within && !isAlwaysCalled(graph, module, within)))
    return { reason: "conditional", cause: module.at(condition ?? hack), details };
  return undefined;
}

/** Why an export may come to differ from its copy. Handing the module to a hack is no such reason. */
export function changeTo(graph: Explorer, module: Module, { source, imported }: InjectedCopy): Mutation | undefined {
  const request = requestOf(module, source);
  const mutation = graph.mutationOf(module, request, imported);
  const isInHack = ({ path, start }: Place) => {
    const holder = graph.modules.get(path);
    return holder !== undefined && isInside(injectionsIn(graph, holder).flatMap(spansOf), { start });
  };
  const live = graph.runtimeExportsOf(module, request)?.members.get(imported);
  const target = graph.targetOf(module, request);
  const lookup = target.kind === "module" ? graph.lookUp(target, imported) : undefined;
  const isOnlyUnseen = live && !live.isAccessor && lookup?.kind === "unknown";
  if (!mutation || !(isOnlyUnseen || (mutation.cause && isInHack(mutation.cause)))) return mutation;

  const origin = declaredBy(lookup);
  const reassigned = origin && entryOf(origin).reassigned;
  if (origin && reassigned !== undefined) return { cause: origin.module.at(reassigned) };
  for (const { module: importer, request } of graph.importersOf(target)) {
    for (const use of request.bindings.flatMap(({ braced, uses }) => (braced ? [] : uses)).concat(request.use ?? [])) {
      const isWritten = use.member?.role === "write" && use.member.name === imported;
      const patches = isWritten || use.role === "patch" || use.role === "argument";
      if (patches && !isInHack(importer.at(use))) return { cause: importer.at(use) };
    }
  }
  return undefined;
}
