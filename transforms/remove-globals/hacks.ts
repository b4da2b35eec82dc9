// Questions about one hack that hold whatever scope it copies into.

import type { Copy, Source } from "../../src/facts/injections/types.js";
import { NAMESPACE, type Span } from "../../src/facts/types.js";
import { copyInCycle } from "../../src/graph/cycle-copies.js";
import { lookUp } from "../../src/graph/exports.js";
import { type Graph, packageNameOf } from "../../src/graph/graph.js";
import { importersOf } from "../../src/graph/importers.js";
import { type Injection, injectionsIn, requestOf } from "../../src/graph/injections.js";
import { loadedOf } from "../../src/graph/loaded.js";
import { openTargetOf } from "../../src/graph/loads.js";
import { type Mutation, mutationOf } from "../../src/graph/mutations.js";
import { declaredBy, entryOf } from "../../src/graph/origins.js";
import type { Module, Place } from "../../src/plan/change.js";
import type { Hindrance } from "./reasons.js";

export const isInside = (spans: readonly Span[], { start }: { start: number }): boolean =>
  spans.some((span) => span.start <= start && start < span.end);

export const quoted = (source: Source | undefined): string => JSON.stringify(source?.specifier);

/** The code that makes up a hack. */
export function spansOf(hack: Injection): Span[] {
  const { chain, module, sources, cuts } = hack;
  return cuts ?? (chain ? [{ start: requestOf(module, sources[0] as Source).start, end: hack.end }] : [hack]);
}

export const placeOf = (hack: Injection): Place => hack.module.at(hack.chain ?? hack);

/** Whether the top level of some module is sure to call a function. */
function isAlwaysCalled(graph: Graph, module: Module, name: string): boolean {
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
    importersOf(graph, module).some(({ module: caller, request }) =>
      request.bindings.some(({ imported, local }) =>
        imported === NAMESPACE ? calls(caller, `${local}.${exported}`) : imported === exported && calls(caller, local),
      ),
    )
  );
}

/** What keeps a hack as it is, whoever uses its names. */
export function obstacleTo(graph: Graph, hack: Injection): Hindrance | undefined {
  const { module, doubt, doesMore, condition, within, sources } = hack;
  const details = { specifier: quoted(doubt?.source ?? sources[0]) };
  if (doubt?.kind === "value") return { reason: "not-exports", details };
  if (doubt) {
    const name = openTargetOf(graph, module, requestOf(module, doubt.source))
      ? undefined
      : packageNameOf(doubt.source.specifier);
    return {
      reason: name ? "needs-load" : "unknown-exports",
      cause: doubt.open,
      details: { ...details, package: name },
    };
  }
  for (const { source, imported } of hack.copies.values()) {
    const cause = copyInCycle(graph, openTargetOf(graph, module, requestOf(module, source)), imported);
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
export function changeTo(graph: Graph, module: Module, { source, imported }: Copy): Mutation | undefined {
  const request = requestOf(module, source);
  const mutation = mutationOf(graph, module, request, imported);
  const isInHack = ({ path, start }: Place) => {
    const holder = graph.modules.get(path);
    return holder !== undefined && isInside(injectionsIn(graph, holder).flatMap(spansOf), { start });
  };
  const live = loadedOf(graph, module, request)?.members.get(imported);
  const target = graph.targetOf(module, request);
  const lookup = target.kind === "module" ? lookUp(graph, target, imported) : undefined;
  const isOnlyUnseen = live && !live.isAccessor && lookup?.kind === "unknown";
  if (!mutation || !(isOnlyUnseen || (mutation.cause && isInHack(mutation.cause)))) return mutation;

  const origin = declaredBy(lookup);
  const reassigned = origin && entryOf(origin).reassigned;
  if (origin && reassigned !== undefined) return { cause: origin.module.at(reassigned) };
  for (const { module: importer, request } of importersOf(graph, target)) {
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
