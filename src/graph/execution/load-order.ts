// The effects that importing a module runs, in order.
//
// Skipping a barrel skips, or moves, what the modules behind it do as they load:
//
//   index.js   export * from "./theme.js"; export * from "./button.js";
//   theme.js   registerTheme("dark");
//   app.js     import { Button } from "./index.js";
//
// The order of index.js is [theme.js] and that of button.js is empty, so app.js cannot simply import button.js.
//
// By InnerModuleEvaluation of the ECMAScript specification (see `player.ts`), a module's requests run in order, each
// unless it has run already, and then the module's own code. Outside a cycle, its order is therefore those of its
// steps, joined without repeats, and nothing has to be played. If every module keeps its order, so does every program.
import { flatMap } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import { postOrder } from "../../util/post-order.js";
import { Sequence } from "../../util/sequence.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { pinsOf } from "./cycle-entries.js";
import type { Cycle } from "./cycles.js";
import { cycleOf } from "./cycles.js";
import { effectRootsUnder } from "./effect-roots.js";
import { effectsOf, importBehind } from "./effects.js";
import { loadStepsOf } from "./load-steps.js";
import type { Loadable } from "./loadables.js";
import { type EarlyEffects, type LoadMoment, momentsOf } from "./moments.js";
import { type PlayedMoment, Player } from "./player.js";

/** A module stands for its own effects. */
export type EffectSource = Loadable | EarlyEffects;

/** The effects of loading something when nothing else is loaded, in order. */
export type EffectOrder = Sequence<EffectSource>;

interface Summary {
  hasEffects: boolean;
  /** It, or something that it loads, reads what an earlier effect could have set. */
  observes: boolean;
  observesSilently: boolean;
  awaits: boolean;
}

/** What loading each module sets off. Each answer is computed once, from those of the module's imports. */
export class LoadOrder {
  readonly empty: EffectOrder = Sequence.empty();
  readonly #summaries = new Map<Module, Summary>();
  /** Only for modules with effects. In a cycle the order depends on the entry, and is played when it is asked for. */
  readonly #orders = new Map<Module, EffectOrder>();

  readonly #playerOf = memoize(
    (cycle: Cycle) =>
      new Player(
        this.graph,
        {},
        {
          enters: (module) => cycle.has(module),
          includes: (moment) => cycle.has(moment as Module) || this.#during(moment).length > 0,
          reports: (moment) => moment.kind !== "module" || !cycle.has(moment) || this.hasOwnPlace(moment),
        },
      ),
  );

  constructor(readonly graph: Graph) {}

  /** With `loading`, a module of the target's cycle counts as loading already, so nothing is reached through it. */
  of(target: Loadable, loading?: Module): EffectOrder {
    if (target.kind === "leaf") return this.empty.with(target);
    if (!this.#summaryOf(target).hasEffects) return this.empty;
    const cycle = cycleOf(this.graph, target);
    if (cycle && loading && cycle.has(loading)) return this.#play(cycle, target, loading);
    if (cycle && !this.#orders.has(target)) this.#orders.set(target, this.#play(cycle, target));
    return this.#orders.get(target) as EffectOrder;
  }

  /** The order after loading these as well. */
  after(order: EffectOrder, targets: readonly Loadable[]): EffectOrder {
    return order.concat(targets.map((target) => this.of(target)));
  }

  hasEffects(targets: readonly Loadable[]): boolean {
    return targets.some(
      (target) =>
        target.kind === "leaf" || (this.#summaryOf(target).hasEffects && this.#orders.get(target) !== this.empty),
    );
  }

  /** The outermost things under a module that have an effect of their own. */
  effectRootsUnder(module: Module): readonly Loadable[] {
    return effectRootsUnder(this.graph, module);
  }

  /** Whether orders hold the module itself: it has an effect, or a cycle works only with it in its place. */
  hasOwnPlace(module: Module): boolean {
    return effectsOf(this.graph, module).length > 0 || pinsOf(this.graph).has(module);
  }

  /** Whether loading a module reads anything that an earlier effect could have set. */
  observes(module: Module): boolean {
    return this.#summaryOf(module).observes;
  }

  /** It observes, but has no effect of its own: no order shows when it runs. */
  isSilentObserver(module: Module): boolean {
    return !this.hasOwnPlace(module) && this.isObserver(module);
  }

  loadsSilentObserver(module: Module): boolean {
    return this.#summaryOf(module).observesSilently;
  }

  /** Whether a top-level `await` makes a module's importers wait. */
  awaits(module: Module): boolean {
    return this.#summaryOf(module).awaits;
  }

  /** Under a top-level `await`, which modules of a cycle wait depends on each import: no order can be promised. */
  isInRacingCycle(module: Module): boolean {
    return cycleOf(this.graph, module) !== undefined && this.awaits(module) && this.of(module).length > 1;
  }

  /** Whether its own code reads anything that an earlier effect could have set. */
  isObserver(module: Module): boolean {
    const { reads, readsGlobals } = module.loading;
    return readsGlobals || reads.some(({ mention, runs }) => runs && importBehind(this.graph, module, mention));
  }

  #play(cycle: Cycle, entry: Module, loading?: Module): EffectOrder {
    const parts: EffectOrder[] = [];
    const finish = ({ moment }: PlayedMoment) =>
      parts.push(moment.kind === "module" && cycle.has(moment) ? this.empty.with(moment) : this.#during(moment));
    this.#playerOf(cycle).play(entry, finish, loading);
    return this.empty.concat(parts);
  }

  #during(moment: LoadMoment): EffectOrder {
    if (moment.kind === "step") return this.empty;
    return moment.kind === "early" ? this.empty.with(moment) : this.of(moment);
  }

  /** What a module loads outside its cycle. */
  #targetsOf(module: Module): Loadable[] {
    const cycle = cycleOf(this.graph, module);
    const targets = flatMap(loadStepsOf(this.graph, module), ({ targets }) => targets);
    return cycle ? targets.filter((target) => !cycle.has(target as Module)) : targets;
  }

  #summaryOf(start: Module): Summary {
    const known = this.#summaries.get(start);
    if (known) return known;
    const membersWith = (module: Module) => [...(cycleOf(this.graph, module) ?? [module])];
    postOrder(
      start,
      (module) => flatMap(membersWith(module), (each) => this.#targetsOf(each)).filter((each) => each.kind !== "leaf"),
      (module) => this.#summarize(membersWith(module)),
      (module) => this.#summaries.has(module),
    );
    return this.#summaries.get(start) as Summary;
  }

  /** The modules of a cycle all load each other, so they share one summary. */
  #summarize(members: readonly Module[]): void {
    const { graph } = this;
    const summary: Summary = { hasEffects: false, observes: false, observesSilently: false, awaits: false };
    for (const module of members) {
      this.#summaries.set(module, summary);
      const targets = this.#targetsOf(module);
      const below = targets.filter((target) => target.kind !== "leaf").map((target) => this.#summaryOf(target));
      const [hasOwnPlace, isObserver] = [this.hasOwnPlace(module), this.isObserver(module)];
      summary.awaits ||= module.loading.awaits || below.some((each) => each.awaits);
      summary.observes ||= isObserver || below.some((each) => each.observes);
      summary.observesSilently ||= (isObserver && !hasOwnPlace) || below.some((each) => each.observesSilently);
      summary.hasEffects ||= hasOwnPlace || below.length < targets.length || below.some((each) => each.hasEffects);
      if (!summary.hasEffects || cycleOf(graph, module)) continue;

      const parts = momentsOf(graph, module, loadStepsOf(graph, module), {}).map((moment) => this.#during(moment));
      const loaded = this.empty.concat(parts);
      this.#orders.set(module, hasOwnPlace ? loaded.with(module) : loaded);
    }
  }
}

/** Tells what loading each module sets off. */
export const loadOrderOf = perGraph((graph) => new LoadOrder(graph));
