// The bindings that the modules of a cycle read while they load, and whether a play initializes them in time.
import type { Mention } from "../../facts/side-effects/types.js";
import { NAMESPACE, type Request } from "../../facts/types.js";
import { lookUp, namesOf, type Route } from "../exports/lookup.js";
import { readsReceiver } from "../exports/receiver.js";
import { providersOf, starsOf } from "../exports/stars.js";
import type { Graph } from "../graph.js";
import { isRequire, memberOf } from "../interop/member.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";
import type { Cycle } from "./cycles.js";
import { definitionOf, definitionsOf } from "./definitions.js";
import { importBehind } from "./effects.js";
import { keepingIn } from "./kept-functions.js";

/** One step of a binding's way to its origin, taken from a module of the cycle. */
export interface BindingStep {
  module: Module;
  request: Request;
  name: string;
}

/** A module of a cycle may read, while it loads, a binding that another module initializes. */
export interface LoadTimeRead {
  reader: Module;
  /** Where the reader starts on it. */
  start: number;
  /** The first module on the binding's way that is outside the cycle, or else the one that declares it. */
  provider: Module | undefined;
  /** The way there; empty if a function of the provider reads it. */
  links: readonly BindingStep[];
  /** It is read on every path, and throws if it is not initialized. */
  certain: boolean;
}

/** Where a mention leads: `links` is empty for one of the module's own names. */
interface Source extends Pick<LoadTimeRead, "provider" | "links"> {
  hoisted?: "function" | "var";
  /** What calling its value may read. */
  mentions: readonly Mention[];
  onward?: Source[];
}

function sourceAlong(graph: Graph, cycle: Cycle, first: BindingStep, route: Route | undefined): Source {
  const links = [first];
  let at = route;
  for (; at?.step && cycle.has(at.module) && !at.module.facts.commonjs; at = at.next) {
    links.push({ module: at.module, request: at.step.request, name: at.step.imported });
  }
  const last = links.at(-1) as BindingStep;
  const provider = at?.module ?? openTargetOf(graph, last.module, last.request);
  if (!provider || !cycle.has(provider)) return { provider, links, mentions: [] };
  const definition = at && !at.step ? definitionOf(graph, at)?.definition : undefined;
  // Through a whole namespace, or an object of CommonJS, anything of the module may be reached.
  const mentions =
    definition?.mentions ?? [...definitionsOf(graph, provider).values()].flatMap((each) => each.mentions);
  // `export default f` is a copy, made when that statement runs, however early `f` itself exists.
  const isDefault = definition && at?.export?.name === "default" && !at.export.list;
  const hoisted = (isDefault ? definitionsOf(graph, provider).get("default") : definition)?.hoisted;
  return { provider, links, hoisted, mentions };
}

/** V8 leaves a name that clashes in an inner barrel out of that barrel alone, so another star may still bring it. */
function routesOf(graph: Graph, module: Module, name: string): Route[] {
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "ambiguous") return lookup.kind === "found" ? [lookup] : [];
  return providersOf(graph, module, name)
    .flatMap(({ target }) => (target.kind === "module" ? lookUp(graph, target, name) : []))
    .filter((each) => each.kind === "found");
}

function sourcesThrough(graph: Graph, cycle: Cycle, link: BindingStep): Source[] {
  const target = openTargetOf(graph, link.module, link.request);
  const routes = target && cycle.has(target) ? routesOf(graph, target, link.name) : [];
  return (routes.length > 0 ? routes : [undefined]).map((route) => sourceAlong(graph, cycle, link, route));
}

function sourcesOf(graph: Graph, cycle: Cycle, module: Module, mention: Mention): Source[] {
  const imported = importBehind(graph, module, mention);
  if (!imported) {
    const { hoisted, mentions = [] } = definitionsOf(graph, module).get(mention) ?? {};
    return [{ provider: module, links: [], hoisted, mentions }];
  }
  const { request, binding, name } = imported;
  const target = openTargetOf(graph, module, request);
  const isInside = target && cycle.has(target);
  // `ns.f()` hands the whole namespace to a function that reads `this`.
  const isWhole = () =>
    name === NAMESPACE || (binding.imported === NAMESPACE && readsReceiver(graph, module, request, [name]));
  const names = isInside && isWhole() ? [...namesOf(graph, target).names] : [name];
  const sources = names.flatMap((each) => sourcesThrough(graph, cycle, { module, request, name: each }));
  // Behind `export * as a`, any member may be read, and each has a provider of its own.
  const opened = new Set<Module>();
  for (const { provider, links } of sources) {
    const last = links.at(-1) as BindingStep;
    if (last.name !== NAMESPACE || !provider || !cycle.has(provider) || opened.has(provider)) continue;
    opened.add(provider);
    for (const member of namesOf(graph, provider).names) {
      for (const source of sourcesThrough(graph, cycle, { ...last, name: member }))
        sources.push({ ...source, links: [...links.slice(0, -1), ...source.links] });
    }
  }
  return sources;
}

/** Metadata holds a class itself, but only `Object` for an interface. */
function isReadAsMetadata(graph: Graph, module: Module, mention: Mention): boolean {
  const imported = module.runtime.emitsMetadata ? importBehind(graph, module, mention) : undefined;
  if (!imported || imported.binding.typeOnly) return false;
  const member = memberOf(graph, module, imported.request, imported.name);
  return member.status !== "present" || member.meaning === "value";
}

/**
 * TypeScript's output defines all of a module's own names before it loads anything, and a compiled star forwards to
 * them with getters. So a star misses only those names of a loading module that come from a star in turn.
 */
const gainsNamesLate = (module: Module): boolean =>
  !module.runtime.isCompiledToCommonJs || module.facts.commonjs !== undefined || starsOf(module).length > 0;

/** All that the modules of a cycle may read from other modules while they load, through the functions they may call. */
export function loadTimeReadsIn(graph: Graph, cycle: Cycle): LoadTimeRead[] {
  const known = new Map<Module, Map<Mention, Source[]>>([...cycle].map((module) => [module, new Map()]));
  const resolve = (module: Module, mention: Mention): Source[] => {
    const sources = known.get(module)?.get(mention) ?? sourcesOf(graph, cycle, module, mention);
    known.get(module)?.set(mention, sources);
    return sources;
  };

  const isKept = keepingIn(graph, cycle);
  const reads: LoadTimeRead[] = [];
  for (const reader of cycle) {
    const isNative = reader.runtime.interop === "node";
    const add = ({ provider, links, hoisted }: Source, start: number, certain: boolean) => {
      // Natively a function declaration exists before any module runs, unlike its module's constants, which it may read.
      if (provider === reader || (hoisted === "function" && isNative)) return;
      reads.push({ reader, start, provider, links, certain: certain && !hoisted && !provider?.facts.commonjs });
    };
    const running = new Map<Source, number>();
    for (const { mention, start, certain, isMetadata, ...read } of reader.loading.reads) {
      if (isMetadata && !isReadAsMetadata(graph, reader, mention)) continue;
      const sources = resolve(reader, mention);
      const runs = read.runs && !read.handoffs?.every((handoff) => isKept(reader, handoff));
      if (read.isDeferred && !runs) continue;
      for (const source of sources) {
        add(source, start, certain && sources.length === 1 && source.links.at(-1)?.name !== NAMESPACE);
        if (runs) running.set(source, start);
      }
    }
    for (const [source, start] of running) {
      source.onward ??= source.mentions.flatMap((mention) => resolve(source.provider as Module, mention));
      for (const next of source.onward) {
        if (running.has(next)) continue;
        running.set(next, start);
        add(next, start, false);
      }
    }
    // A `require` takes whatever is there at that moment, and so does a compiled `export *`.
    for (const request of reader.facts.requests) {
      const isCopy = isRequire(request) || (request.kind === "star" && reader.runtime.isCompiledToCommonJs);
      const provider = isCopy && request.topLevel ? openTargetOf(graph, reader, request) : undefined;
      if (provider && cycle.has(provider) && (isRequire(request) || gainsNamesLate(provider)))
        add({ provider, links: [{ module: reader, request, name: NAMESPACE }], mentions: [] }, request.start, false);
    }
  }
  return reads;
}
