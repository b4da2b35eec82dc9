// An injection is code that copies another module's exports into a scope.
import type { Explorer, Module, Place, Request, Span, Target } from "../../../src/sdk/index.js";
import type { InjectionSite, InjectionSource } from "../facts/types.js";

export interface Injection extends InjectionSite {
  module: Module;
  /** A source of which not every name is known, or that is not a module's exports at all. */
  unlisted?: { source: InjectionSource; isValue?: boolean; open?: Place };
}

/** A request that is not written anywhere, to ask what it would get. */
export function requestTo(specifier: string, kind: Request["kind"]): Request {
  const span = { start: 0, end: 0 };
  return { ...span, kind, specifier, literal: span, typeOnly: false, topLevel: true, bindings: [] };
}

export const requestOf = ({ facts }: Module, { request, specifier, kind }: InjectionSource): Request =>
  facts.requests[request ?? -1] ?? requestTo(specifier, kind);

export const targetOfSource = (graph: Explorer, { module }: Injection, source: InjectionSource): Target =>
  graph.targetOf(module, requestOf(module, source));

export const isInside = (spans: readonly Span[], { start }: { start: number }): boolean =>
  spans.some((span) => span.start <= start && start < span.end);

export const quoted = (source: InjectionSource | undefined): string => JSON.stringify(source?.specifier);

/** The code that makes up an injection. */
export function spansOf(injection: Injection): Span[] {
  const { chain, module, sources, cuts } = injection;
  return (
    cuts ??
    (chain ? [{ start: requestOf(module, sources[0] as InjectionSource).start, end: injection.end }] : [injection])
  );
}

export const placeOf = (injection: Injection): Place => injection.module.at(injection.chain ?? injection);
