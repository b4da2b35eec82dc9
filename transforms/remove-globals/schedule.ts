// Which injection a use sees, and whether a new import would alter the order in which things happen.

import { append, type Explorer, type LoadEdge, type Module, type Span, type Timeline } from "../../src/sdk/index.js";
import { injectionsIn } from "./injections/find.js";
import { type Injection, isInside, spansOf } from "./injections/injection.js";

/** How many modules may be played in all. Past it, an order that would need more is taken to be unsafe. */
const MAX_VISITS = 5_000_000;

/** Whether code stands in a later step of the promise chain that holds an injection. */
const isInChain = (injection: Injection, module: Module, { start, end }: Span): boolean =>
  injection.module === module && injection.chain !== undefined && injection.end <= start && end <= injection.chain.end;

/** `import("./m.js").then(importAll).then(() => import("./app.js"))`, with no other way to load anything later. */
const loadsOnlyInChain = (injection: Injection): boolean =>
  injection.module.facts.requests.every(
    (request) => request.topLevel || request.end === injection.start || isInChain(injection, injection.module, request),
  );

export class Schedule {
  readonly #timelines = new Map<Module, Timeline>();
  readonly #added = new Map<Module, LoadEdge[]>();
  /** Modules that read a new import while they load. */
  readonly #eager = new Set<Module>();
  /** The modules that were given a link to each target. */
  readonly #movers = new Map<Module, Module[]>();
  readonly #closures = new Map<Module, Timeline>();
  #visits = 0;

  constructor(readonly graph: Explorer) {}

  #play(entry: Module, added?: Map<Module, LoadEdge[]>): Timeline {
    const timeline = this.graph.timelineOf(entry, added && { added });
    this.#visits += timeline.visits.size;
    return timeline;
  }

  #timelinesOf(module: Module): Timeline[] | undefined {
    const timelines: Timeline[] = [];
    for (const entry of this.graph.entriesAbove(module)) {
      if (this.#visits > MAX_VISITS && !this.#timelines.has(entry)) return undefined;
      const timeline = this.#timelines.get(entry) ?? this.#play(entry);
      this.#timelines.set(entry, timeline);
      if (timeline.visits.has(module)) timelines.push(timeline);
    }
    return timelines;
  }

  /** The first moment at which a function of this module could be called: the next effect that is not an injection. */
  #firstCall(timeline: Timeline, module: Module): number {
    const { graph } = this;
    const visit = timeline.visits.get(module);
    const from = (graph.cycleOf(module) ? visit?.entered : timeline.timeOf(module, 0)) ?? 0;
    const isInjection = (holder: Module, effect: Span) =>
      injectionsIn(graph, holder).some(
        (injection) => isInside(spansOf(injection), effect) || isInside([effect], injection),
      );
    const next = timeline.effects.find(
      ({ time, module: holder, effect }) => time >= from && !isInjection(holder, effect),
    );
    // `export const first = report()` is no effect, but it is a call.
    let first = next ? (timeline.timeOf(next.module, next.effect.start) as number) : Number.MAX_VALUE;
    for (const [holder, { finished, entered }] of timeline.visits) {
      if (finished < from || entered > first) continue;
      for (const { start, runs, called } of holder.loading.reads) {
        const time = timeline.timeOf(holder, start) as number;
        const isCall = runs && called && !isInjection(holder, { start, end: start + 1 });
        if (isCall && time >= from) first = Math.min(first, time);
      }
    }
    return first;
  }

  /** The injections whose copy a use may read. `undefined` among them means that none may have run yet. */
  seenBy(
    module: Module,
    use: Span & { isLater: boolean },
    injections: readonly Injection[],
  ): Set<Injection | undefined> {
    const timelines = this.#timelinesOf(module);
    const seen = new Set<Injection | undefined>(timelines ? [] : [undefined, ...injections]);
    for (const timeline of timelines ?? []) {
      const { visits } = timeline;
      const loader = visits.get(module)?.loadedLaterBy;
      const isOpen = use.isLater || loader !== undefined;
      const from = isOpen
        ? this.#firstCall(timeline, loader ?? module)
        : (timeline.timeOf(module, use.start) as number);
      let last: { injection: Injection; time: number } | undefined;
      for (const injection of injections) {
        const time = timeline.timeOf(injection.module, injection.end - 1);
        if (time === undefined) continue;
        const follows =
          isInChain(injection, module, use) || (loader === injection.module && loadsOnlyInChain(injection));
        const isFloating = injection.chain !== undefined || injection.within !== undefined;
        const isLoadedAlong = visits.get(injection.module)?.loadedLaterBy === loader && injection.module === module;
        const isBefore =
          isLoadedAlong && loader
            ? injection.end <= use.start
            : time < from && !visits.get(injection.module)?.loadedLaterBy;
        if (follows) last = { injection, time: Number.POSITIVE_INFINITY };
        else if (isFloating || (!isBefore && isOpen)) seen.add(injection);
        else if (isBefore && time > (last?.time ?? 0)) last = { injection, time };
      }
      seen.add(last?.injection);
    }
    return seen;
  }

  #readsAtLoad(module: Module): boolean {
    return (
      this.#eager.has(module) || module.loading.reads.some(({ mention }) => this.graph.importBehind(module, mention))
    );
  }

  #behavesAlike(before: Timeline, after: Timeline, copying: LoadEdge | undefined): boolean {
    const [old, next] = [before.effects, after.effects];
    if (old.length !== next.length || old.some(({ effect }, index) => effect !== next[index]?.effect)) return false;
    const effectsBefore = (timeline: Timeline, module: Module) => {
      const time = timeline.timeOf(module, 0) ?? 0;
      return timeline.effects.findLastIndex((each) => each.time < time);
    };
    for (const [module, { loadedLaterBy }] of after.visits) {
      const visit = before.visits.get(module);
      const { readsGlobals } = module.loading;
      if (!visit) {
        // Where the injection never ran, a module that reads its globals would fail.
        if (readsGlobals && injectionsIn(this.graph, module).length === 0 && this.#eager.has(module)) return false;
        continue;
      }
      const isEarlier = visit.loadedLaterBy && !loadedLaterBy;
      if (isEarlier && old.some((each) => each.module === module)) return false;
      if (readsGlobals && effectsBefore(before, module) !== effectsBefore(after, module)) return false;
    }
    // A module that now runs ahead of one that it imports, in a cycle, must not read anything until that has run.
    return after.unfinished.every(({ from, step, target: loading }) => {
      if (step.edge && step.edge === copying) return false;
      const [importer, target] = [before.visits.get(from), before.visits.get(loading)];
      if (from === loading || (importer && target && target.finished > importer.finished)) return true;
      if (from.facts.syntax !== "esm" && step.timing === "inline") return false;
      const [start = 0, end = 0] = [from, loading].map((each) => after.visits.get(each)?.finished);
      return ![...after.visits].some(
        ([module, { finished }]) => start <= finished && finished < end && this.#readsAtLoad(module),
      );
    });
  }

  /** To be told of every such module before any link is tried. */
  noteEagerUser(module: Module): void {
    this.#eager.add(module);
  }

  /** What loading a module loads, with the links so far. */
  #closureOf(module: Module): Timeline {
    const closure = this.#closures.get(module) ?? this.graph.timelineOf(module, { added: this.#added });
    this.#closures.set(module, closure);
    return closure;
  }

  #setLinks(module: Module, links: LoadEdge[]): void {
    this.#added.set(module, links);
    for (const [target, { visits }] of this.#closures) if (visits.has(module)) this.#closures.delete(target);
  }

  #isHarmless(module: Module, link: LoadEdge, copies: boolean): boolean {
    // An earlier link may load this module sooner than it is loaded today, or from other entries.
    const movers = [...this.#movers].flatMap(([target, users]) =>
      this.#closureOf(target).visits.has(module) ? users : [],
    );
    const timelines = [module, ...movers].map((each) => this.#timelinesOf(each));
    const isLoaded = (timeline: Timeline) => {
      const [visit, target] = [timeline.visits.get(module), timeline.visits.get(link.target)];
      const time = timeline.timeOf(module, link.timing === "inline" ? link.offset : 0) ?? 0;
      return movers.length === 0 && target && !target.loadedLaterBy && !visit?.loadedLaterBy && target.finished < time;
    };
    const staysAlike = (timeline: Timeline) =>
      this.#visits <= MAX_VISITS &&
      this.#behavesAlike(timeline, this.#play(timeline.entry, this.#added), copies ? link : undefined);
    return [...new Set(timelines.flat())].every((timeline) => timeline && (isLoaded(timeline) || staysAlike(timeline)));
  }

  /** Timelines do not play a top-level `await`: it would hold up the module and all that import it. */
  #wouldWait(module: Module, target: Module): boolean {
    if (!this.graph.loadOrderOf().awaits(target)) return false;
    const visit = this.#closureOf(module).visits.get(target);
    return !visit || visit.loadedLaterBy !== undefined;
  }

  /** Adds a link unless that changes what some entry does. A `require` copies, so its target must have finished. */
  tryLink(module: Module, link: LoadEdge, copies: boolean): boolean {
    const { target } = link;
    if (this.#wouldWait(module, target)) return false;
    const known = this.#added.get(module) ?? [];
    this.#setLinks(module, [...known, link]);
    const isAccepted = this.isInert(target) || this.#isHarmless(module, link, copies);
    if (!isAccepted) this.#setLinks(module, known);
    else append(this.#movers, target, module);
    return isAccepted;
  }

  /** Whether it makes no difference when, or whether, a module is loaded. */
  isInert(start: Module): boolean {
    const order = this.graph.loadOrderOf();
    const isQuiet = (module: Module) => !order.hasEffects([module]) && !order.observes(module);
    if (!isQuiet(start)) return false;
    const { unfinished, visits } = this.#closureOf(start);
    const gained = [...visits.keys()].flatMap((module) => this.#added.get(module) ?? []);
    return unfinished.length === 0 && gained.every(({ target }) => isQuiet(target));
  }

  /** The offsets after which a target has been loaded by a module's own `require`s, earliest first. */
  offsetsAfterLoading(module: Module, target: Module): number[] {
    const timeline = this.#play(module);
    const finished = timeline.visits.get(target)?.finished ?? Number.POSITIVE_INFINITY;
    const { steps = [] } = timeline.visits.get(module) ?? {};
    return steps.flatMap(({ step, time }) => (step.timing === "inline" && finished < time ? step.offset : []));
  }
}
