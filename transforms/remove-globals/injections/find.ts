// Finds a module's injections, by giving the tree reader what only the whole project can tell.

import type { Explorer, Module, Place, Request } from "../../../src/sdk/index.js";
import {
  declaredBy,
  entryOf,
  enumerableMembersOf,
  isDeclarationFile,
  memoize,
  perKey,
} from "../../../src/sdk/index.js";
import { searchForInjections } from "../facts/injections/sites.js";
import type { ExportType, InjectedCopy, InjectionContext, InjectionSearch, InjectionSource } from "../facts/types.js";
import { mayInclude } from "../prefilters.js";
import { mayInject } from "./candidates.js";
import type { Injection } from "./injection.js";
import { requestOf, requestTo } from "./injection.js";
import { assignerOf, moduleBehind, originOf, runtimeMembersOf } from "./origins.js";

/** Stands in for the names of a source that has none, or none that are known, so that its injection is still seen. */
const SOME_NAME = "someExport$";

interface Keys {
  names: string[];
  open?: Place;
  isValue?: boolean;
}

function keysOf(graph: Explorer, module: Module, source: InjectionSource, all: boolean): Keys {
  const request = requestOf(module, source);
  const target = graph.targetOf(module, request);
  const isObject = source.isDefault || module.asImporter(request).loader === "require";
  const unknown = { names: [], open: module.at(request) };
  if (source.isDefault && target.kind === "module" && !graph.defaultIsWhole(module, request, target)) {
    const shape = graph.ownExportOf(target, "default")?.shape;
    return { ...(shape ? enumerableMembersOf(graph.membersOfShape(target, shape), target) : unknown), isValue: true };
  }
  if (target.kind === "asset") return { ...unknown, isValue: true };
  const asked = source.isDefault ? requestTo(source.specifier, "require") : request;
  const live = runtimeMembersOf(graph, module, asked);
  if (live)
    return { names: [...live].flatMap(([name, { enumerable }]) => (enumerable || (all && isObject) ? name : [])) };
  if (target.kind !== "module" || graph.variantsOf(module, request).length > 0) return unknown;
  if (target.facts.commonjs) {
    const members = graph.membersOf(target);
    const assigned = enumerableMembersOf(members, target);
    if (isObject || module.runtime.interop === "bundler")
      return all ? { ...assigned, names: [...members.providers.keys()] } : assigned;
    return { names: [...graph.lexedNamesOf(target)], open: assigned.open };
  }
  const { names, open } = graph.namesOf(target);
  const isValue = (name: string) => {
    const member = graph.memberOf(module, request, name);
    return member.status === "present" && member.meaning === "value";
  };
  return { names: [...names].filter(isValue).sort(), open };
}

function typeOf(graph: Explorer, module: Module, { source, imported }: InjectedCopy): ExportType | undefined {
  const request = requestOf(module, source);
  const target = graph.targetOf(module, request);
  const live = runtimeMembersOf(graph, module, request);
  const origin = target.kind === "module" ? declaredBy(graph.lookUp(target, imported)) : undefined;
  const kind = origin && entryOf(origin).value.kind;
  if (live?.get(imported)?.isFunction || kind === "function" || kind === "class") return "function";
  return kind === "object" || kind === "primitive" ? kind : undefined;
}

function specifierBehind(graph: Explorer, module: Module, { source, imported }: InjectedCopy): string | undefined {
  const request = requestOf(module, source);
  const target = source.isDefault ? undefined : moduleBehind(graph, module, request, imported);
  if (target?.kind !== "module") return undefined;
  const importer = module.asImporter(request);
  return graph.project.specifierFor(target.path, importer, { specifier: source.specifier, importer });
}

export const searchOf = perKey((graph: Explorer, module: Module): InjectionSearch<Injection> => {
  const isCandidate = !isDeclarationFile(module.path) && (mayInject(graph, module) || mayInclude(module));
  if (!isCandidate) return { sites: [], includes: [] };
  const keysIn = memoize((source: InjectionSource) => memoize((all: boolean) => keysOf(graph, module, source, all)));
  const keys = (source: InjectionSource, all: boolean): Keys => keysIn(source)(all);
  const project: InjectionContext = {
    keysOf(source, all) {
      const { names } = keys(source, all);
      return names.length > 0 ? names : [SOME_NAME];
    },
    typeOf: (copy) => typeOf(graph, module, copy),
    originOf(path, asked, name) {
      const from = graph.fileAt(path) as Module;
      const request = typeof asked === "number" ? (from.facts.requests[asked] as Request) : requestOf(from, asked);
      return originOf(graph, from, request, name);
    },
    assignerOf: (name) => assignerOf(graph, name),
    specifierBehind: (copy) => specifierBehind(graph, module, copy),
  };
  const search = module.read((_tree, requests) => searchForInjections(requests, project));
  const sites = search.sites.map((site): Injection => {
    const copies = new Map([...site.copies].filter(([, { imported }]) => imported !== SOME_NAME));
    const source = site.sources.find((each) => keys(each, false).open ?? keys(each, false).isValue);
    return { ...site, module, copies, unlisted: source && { ...keys(source, false), source } };
  });
  return { ...search, sites };
});

/** In source order. */
export const injectionsIn = (graph: Explorer, module: Module): readonly Injection[] => searchOf(graph, module).sites;
