// When each part of each module runs, from one entry, with or without requests that are not written yet.
import type { Request, Span } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { importersOf } from "../references/importers.js";
import { openTargetsOf } from "../targets.js";
import { effectsOf } from "./effects.js";

/** One module loading another. */
export interface LoadEdge {
  target: Module;
  /** Where the request ends. */
  offset: number;
  /** `hoisted` runs before the module's code, `inline` at its offset, and `lazy` at some later time or never. */
  timing: "hoisted" | "inline" | "lazy";
}

export type NewLinks = ReadonlyMap<Module, readonly LoadEdge[]>;

function timingOf(graph: Graph, module: Module, request: Request): LoadEdge["timing"] {
  if (request.kind === "require") return request.topLevel ? "inline" : "lazy";
  if (request.kind !== "dynamic") return !module.runtime.isCompiledToCommonJs ? "hoisted" : "inline";
  const isAwaited = /\bawait\s*$/.test(module.text.slice(Math.max(0, request.start - 16), request.start));
  const isAtLoad = () =>
    effectsOf(graph, module).some(({ start, end }) => start <= request.start && request.end <= end);
  return isAwaited && isAtLoad() ? "inline" : "lazy";
}

export const linksOf = perKey((graph, module: Module): readonly LoadEdge[] =>
  module.facts.requests.flatMap((request) => {
    const targets = loads(graph, module, request) ? openTargetsOf(graph, module, request) : [];
    return targets.map((target) => ({ target, offset: request.end, timing: timingOf(graph, module, request) }));
  }),
);

/** The modules from which a program that loads this one can start. */
export const entriesAbove = perKey((graph, module: Module): readonly Module[] => {
  const above = new Set([module]);
  const entries = new Set<Module>();
  for (const each of above) {
    const importers = importersOf(graph, each).filter((user) => loads(graph, user.module, user.request));
    const exposure = graph.project.exposureOf(each.path);
    if (importers.length === 0 || (exposure && exposure.kind !== "published")) entries.add(each);
    for (const importer of importers) above.add(importer.module);
  }
  // In a cycle that nothing else loads, any module may be the first.
  return [...(entries.size > 0 ? entries : above)];
});

export interface Visit {
  entered: number;
  finished: number;
  /** The time at which the code from each offset on runs. */
  stretches: { offset: number; time: number }[];
  /** It is loaded by a function of this module, or by something that such a function loads. */
  loadedLaterBy?: Module;
}

export class Timeline {
  readonly visits = new Map<Module, Visit>();
  /** Links that found their target still loading. */
  readonly unfinished: { from: Module; link: LoadEdge }[] = [];
  #effects: { effect: Span; module: Module; time: number }[] | undefined;
  #clock = 0;

  constructor(
    readonly graph: Graph,
    readonly entry: Module,
    readonly added: NewLinks = new Map(),
  ) {
    const waiting: [Module, Module | undefined][] = [[entry, undefined]];
    for (const [module, by] of waiting) if (!this.visits.has(module)) this.#play(module, by, waiting);
  }

  #play(start: Module, loadedLaterBy: Module | undefined, waiting: [Module, Module | undefined][]): void {
    const stack: { module: Module; visit: Visit; links: LoadEdge[]; next: number }[] = [];
    const enter = (module: Module) => {
      const visit = { entered: ++this.#clock, finished: Number.POSITIVE_INFINITY, stretches: [], loadedLaterBy };
      const all = [...linksOf(this.graph, module), ...(this.added.get(module) ?? [])].sort(
        (a, b) => a.offset - b.offset,
      );
      const of = (timing: LoadEdge["timing"]) => all.filter((link) => link.timing === timing);
      for (const { target } of of("lazy")) waiting.push([target, loadedLaterBy ?? module]);
      this.visits.set(module, visit);
      stack.push({ module, visit, links: [...of("hoisted"), ...of("inline")], next: 0 });
    };
    enter(start);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const { module, visit, links } = frame;
      const [previous, link] = [links[frame.next - 1], links[frame.next++]];
      if (link?.timing !== "hoisted")
        visit.stretches.push({ offset: previous?.timing === "inline" ? previous.offset : 0, time: ++this.#clock });
      const known = link && this.visits.get(link.target);
      if (!link) {
        visit.finished = ++this.#clock;
        stack.pop();
      } else if (!known) enter(link.target);
      else if (known.finished > this.#clock) this.unfinished.push({ from: module, link });
    }
  }

  /** When the top-level code at an offset runs; undefined if its module is never loaded. */
  timeOf(module: Module, offset: number): number | undefined {
    const stretch = this.visits.get(module)?.stretches.findLast((each) => each.offset <= offset);
    return stretch && stretch.time + offset / (module.text.length + 1);
  }

  /** Every load effect, in order. */
  get effects(): readonly { effect: Span; module: Module; time: number }[] {
    this.#effects ??= [...this.visits.keys()]
      .flatMap((module) =>
        effectsOf(this.graph, module).map((effect) => ({
          effect,
          module,
          time: this.timeOf(module, effect.end) as number,
        })),
      )
      .sort((a, b) => a.time - b.time);
    return this.#effects;
  }
}
