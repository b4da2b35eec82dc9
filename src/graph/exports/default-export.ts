// A default export, and what can be exported in its place.
import type { Copied, DefaultSyntax } from "../../facts/exports/default-syntax.js";
import { defaultSyntaxOf } from "../../facts/exports/default-syntax.js";
import type { Export } from "../../facts/types.js";
import { NAMESPACE } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import { memberOf } from "../interop/member.js";
import type { Module } from "../module.js";
import { copyHazardOf } from "../mutation/copies.js";
import type { Route } from "./lookup.js";
import { linkOf, lookUp } from "./lookup.js";
import type { Origin } from "./origins.js";
import { isSameOrigin } from "./origins.js";

/** A binding that can be exported under a new name. */
export interface Exportable {
  module: Module;
  /** Absent where a new variable has to be declared, and for `export … from`. */
  local?: string;
  /** The declarations that it leads to. Another export that leads to one of them is the same binding. */
  origins: Origin[];
  isType: boolean;
  /** Its own name is exported, but only as the type that shares it. */
  isPartlyExported?: boolean;
}

/** A module's default export, with what is needed to give it a name. */
export interface DefaultExport extends Exportable {
  entry: Export;
  /** Absent for an item between braces. */
  syntax?: DefaultSyntax;
}

/** A module's own default export. */
export const defaultOf = ({ facts }: Module): Export | undefined =>
  facts.exports.find(({ name }) => name === "default");

/** The variable itself, if no one can tell it from the copy that the default holds. */
export function sourceBehind(graph: Graph, module: Module, copied: Copied): Exportable | undefined {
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
  return copyHazardOf(graph, module, request, [binding.imported]) ? undefined : { module, local, origins, isType };
}

/** What a module's default export is, and how it is written. */
export function defaultExportOf(graph: Graph, module: Module, entry: Export): DefaultExport {
  const lookup = lookUp(graph, module, "default");
  const origins = lookup.kind === "found" ? [lookup.origin] : [];
  const isType = entry.typeOnly || entry.meaning === "type";
  const isItem = entry.list !== undefined || (entry.link !== undefined && entry.local === undefined);
  const syntax = isItem ? undefined : module.read(defaultSyntaxOf);
  const exported = { module, entry, syntax, origins, isType, local: entry.local };
  if (syntax?.form === "declaration") return { ...exported, isPartlyExported: syntax.isPartlyExported };
  if (syntax?.form !== "variable") return exported;
  const source = sourceBehind(graph, module, syntax.copied);
  if (!source) return { ...exported, local: undefined };
  return { ...exported, ...source, origins: [...origins, ...source.origins] };
}

/** Whether `name` in a module is this very binding already. */
export function isExportedAs(graph: Graph, source: Exportable, module: Module, name: string): boolean {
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
