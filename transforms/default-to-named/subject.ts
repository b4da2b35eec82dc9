// A default export, and what can be exported in its place.

import { type Copied, type DefaultSyntax, defaultSyntaxOf } from "../../src/facts/default-export.js";
import { type Export, NAMESPACE } from "../../src/facts/types.js";
import { cycleOf } from "../../src/graph/cycles.js";
import { linkOf, lookUp, type Route } from "../../src/graph/exports.js";
import type { Graph } from "../../src/graph/graph.js";
import { openTargetOf } from "../../src/graph/loads.js";
import { memberOf } from "../../src/graph/member.js";
import { mutationOf } from "../../src/graph/mutations.js";
import { isSameOrigin, type Origin } from "../../src/graph/origins.js";
import type { Module } from "../../src/plan/change.js";

/** A binding that can be exported under a new name. */
export interface Source {
  module: Module;
  /** Absent where a new variable has to be declared, and for `export … from`. */
  local?: string;
  /** Where it ends, as far as other exports may end there too. */
  origins: Origin[];
  isType: boolean;
  /** Its own name is exported, but only as the type that shares it. */
  isPartlyExported?: boolean;
}

export interface Subject extends Source {
  entry: Export;
  /** Absent for an item between braces. */
  syntax?: DefaultSyntax;
}

export const defaultOf = ({ facts }: Module): Export | undefined =>
  facts.exports.find(({ name }) => name === "default");

/** The variable itself, if no one can tell it from the copy that the default holds. */
export function sourceBehind(graph: Graph, module: Module, copied: Copied): Source | undefined {
  const { local, link, isType, isPartlyExported } = copied;
  const isSettled = copied.isSettled && (module.facts.dynamicScope === undefined || isType);
  if (!link) return isSettled ? { module, local, origins: [], isType, isPartlyExported } : undefined;
  const { request, binding } = linkOf(module, link);
  if (binding.imported === NAMESPACE) return { module, local, origins: [], isType };
  const member = memberOf(graph, module, request, binding.imported);
  const origin = member.status === "present" ? member.route?.origin : undefined;
  const origins = origin ? [origin] : [];
  if (isType || (member.status === "present" && member.meaning === "type"))
    return { module, local, origins, isType: true };
  const target = openTargetOf(graph, module, request);
  // In a cycle, a `var` may be copied before it is set.
  const kind = origin?.kind === "export" ? origin.export.value.kind : undefined;
  const mayBeUnset = target && kind !== "class" && cycleOf(graph, module)?.has(target);
  return mayBeUnset || mutationOf(graph, module, request, binding.imported)
    ? undefined
    : { module, local, origins, isType };
}

export function subjectOf(graph: Graph, module: Module, entry: Export): Subject {
  const lookup = lookUp(graph, module, "default");
  const origins = lookup.kind === "found" ? [lookup.origin] : [];
  const isType = entry.typeOnly || entry.meaning === "type";
  const isItem = entry.list !== undefined || (entry.link !== undefined && entry.local === undefined);
  const syntax = isItem ? undefined : module.read(defaultSyntaxOf);
  const subject = { module, entry, syntax, origins, isType, local: entry.local };
  if (syntax?.form === "declaration") return { ...subject, isPartlyExported: syntax.isPartlyExported };
  if (syntax?.form !== "variable") return subject;
  const source = sourceBehind(graph, module, syntax.copied);
  if (!source) return { ...subject, local: undefined };
  return { ...subject, ...source, origins: [...origins, ...source.origins] };
}

/** Whether `name` in a module is this very binding already. */
export function isOffered(graph: Graph, source: Source, module: Module, name: string): boolean {
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "found" || (lookup.typeOnly && !source.isType)) return false;
  const { origin } = lookup;
  if (source.origins.some((each) => isSameOrigin(each, origin))) return true;
  for (let route: Route | undefined = lookup; route && source.local !== undefined; route = route.next) {
    const entry = route.module === source.module ? route.export : undefined;
    if (entry?.local === source.local && (entry.name !== "default" || entry.list)) return true;
  }
  return false;
}
