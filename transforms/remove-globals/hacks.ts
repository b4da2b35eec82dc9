// Questions about one hack that hold whatever scope it copies into.

import type { Explorer, Module, Mutation, Place, Span } from "../../src/sdk/index.js";
import { declaredBy, entryOf, NAMESPACE, packageNameOf } from "../../src/sdk/index.js";
import type { InjectedCopy, InjectionSource } from "./facts/injections/types.js";
import { type Injection, injectionsIn, requestOf } from "./injections.js";
import type { GlobalObstacle } from "./reasons.js";

export const isInside = (spans: readonly Span[], { start }: { start: number }): boolean =>
  spans.some((span) => span.start <= start && start < span.end);

export const quoted = (source: InjectionSource | undefined): string => JSON.stringify(source?.specifier);

/** The code that makes up a hack. */
export function spansOf(hack: Injection): Span[] {
  const { chain, module, sources, cuts } = hack;
  return cuts ?? (chain ? [{ start: requestOf(module, sources[0] as InjectionSource).start, end: hack.end }] : [hack]);
}

export const placeOf = (hack: Injection): Place => hack.module.at(hack.chain ?? hack);

/** Whether the top level of some module is sure to call a function. */
function isAlwaysCalled(graph: Explorer, module: Module, name: string): boolean {
  const calls = (caller: Module, mention: string) =>
    caller.loading.reads.some(
      (read) =>
        read.mention === mention &&
        read.certain &&
        /^\s*\(/.test(caller.text.slice(read.start + mention.length, read.start + mention.length + 8)),
    );
  const exported = module.facts.exports.find(({ local }) => local === name)?.name ?? name;
  return (
    calls(module, name) ||
    graph
      .importersOf(module)
      .some(({ module: caller, request }) =>
        request.bindings.some(({ imported, local }) =>
          imported === NAMESPACE
            ? calls(caller, `${local}.${exported}`)
            : imported === exported && calls(caller, local),
        ),
      )
  );
}

/** What keeps a hack as it is, whoever uses its names. */
export function obstacleTo(graph: Explorer, hack: Injection): GlobalObstacle | undefined {
  const { module, doubt, doesMore, condition, within, sources } = hack;
  const details = { specifier: quoted(doubt?.source ?? sources[0]) };
  if (doubt?.kind === "value") return { reason: "not-exports", details };
  if (doubt) {
    const name = graph.openTargetOf(module, requestOf(module, doubt.source))
      ? undefined
      : packageNameOf(doubt.source.specifier);
    return {
      reason: name ? "needs-load" : "unknown-exports",
      cause: doubt.open,
      details: { ...details, package: name },
    };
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
      const patches =
        use.role === "patch" ||
        use.role === "argument" ||
        (use.member?.role === "write" && use.member.name === imported);
      if (patches && !isInHack(importer.at(use))) return { cause: importer.at(use) };
    }
  }
  return undefined;
}
