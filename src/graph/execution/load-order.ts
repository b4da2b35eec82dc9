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
import { postOrder } from "../../util/post-order.js";
import { Sequence } from "../../util/sequence.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { boundaryOf } from "../references/boundaries.js";
import { entriesOf, pinsOf } from "./cycle-entries.js";
import { cycleOf } from "./cycles.js";
import { effectsOf, importBehind } from "./effects.js";
import { loadStepsOf } from "./load-steps.js";
import type { Loadable } from "./loadables.js";
import { type EarlyEffects, type LoadMoment, momentsOf } from "./moments.js";
import type { PlayedMoment, Player } from "./player.js";

/** A module stands for its own effects. */
export type EffectSource = Loadable | EarlyEffects;

/** The effects of loading something when nothing else is loaded, in order. */
export type EffectOrder = Sequence<EffectSource>;

interface Summary {
  hasEffects: boolean;
  effectRoots: readonly Loadable[];
  /** It, or something that it loads, reads what an earlier effect could have set. */
  observes: boolean;
  observesSilently: boolean;
  awaits: boolean;
}

/** Bounds the search for bare imports; only a handful of them is ever written. */
const MAX_EFFECT_ROOTS = 200;

/** What loading each module sets off. Each answer is computed once, from those of the module's imports. */
export class LoadOrder {
  readonly empty: EffectOrder = Sequence.empty();
  readonly #summaries = new Map<Module, Summary>();
  /** Only for modules with effects. In a cycle the order depends on the entry, and is played when it is asked for. */
  readonly #orders = new Map<Module, EffectOrder>();

  constructor(readonly graph: Graph) {}

  /** With `loading`, a module of the target's cycle counts as loading already, so nothing is reached through it. */
  of(target: Loadable, loading?: Module): EffectOrder {
    if (target.kind === "leaf") return this.empty.with(target);
    if (!this.#summaryOf(target).hasEffects) return this.empty;
    const cycle = cycleOf(this.graph, target);
    if (cycle && loading && cycle.has(loading))
      return this.within(entriesOf(this.graph, cycle).player, target, loading);
    if (cycle && !this.#orders.has(target))
      this.#orders.set(target, this.within(entriesOf(this.graph, cycle).player, target));
    return this.#orders.get(target) as EffectOrder;
  }

  /** The order after loading these as well. */
  after(order: EffectOrder, targets: readonly Loadable[]): EffectOrder {
    return order.concat(targets.map((target) => this.of(target)));
  }

  hasEffects(targets: readonly Loadable[]): boolean {
    return targets.some((target) => this.of(target).length > 0);
  }

  /** Plays a cycle from an entry. */
  within(player: Player, entry: Module, loading?: Module): EffectOrder {
    const parts: EffectOrder[] = [];
    const finish = ({ moment }: PlayedMoment) => {
      if (moment.kind === "step") return;
      parts.push(moment.kind === "module" && player.cycle?.has(moment) ? this.#own(moment) : this.#during(moment));
    };
    player.play(entry, finish, loading);
    return this.empty.concat(parts);
  }

  /** The outermost things under a module that have an effect of their own: what bare imports could name instead of it. */
  effectRootsUnder(module: Module): readonly Loadable[] {
    return this.#summaryOf(module).effectRoots;
  }

  /** Whether loading a module reads anything that an earlier effect could have set. */
  observes(module: Module): boolean {
    return this.#summaryOf(module).observes;
  }

  /** It observes, but has no effect of its own: no order shows when it runs. */
  isSilentObserver(module: Module): boolean {
    return this.#own(module).length === 0 && this.#isObserver(module);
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

  #isObserver(module: Module): boolean {
    const { reads, readsGlobals } = module.loading;
    return readsGlobals || reads.some(({ mention, runs }) => runs && importBehind(this.graph, module, mention));
  }

  #own(module: Module): EffectOrder {
    const counts = effectsOf(this.graph, module).length > 0 || pinsOf(this.graph).has(module);
    return counts ? this.empty.with(module) : this.empty;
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
    const summary = {
      hasEffects: false,
      effectRoots: [] as Loadable[],
      observes: false,
      observesSilently: false,
      awaits: false,
    };
    const roots = new Set<Loadable>();
    // A bundler drops an unused module that `sideEffects` declares free, with all that it imports. A bare import of
    // something under it would bring that into the bundle, unless the bundler drops that import too.
    const isDroppable = (each: Loadable) => each.kind === "module" && graph.project.isDeclaredPure(each.path);
    let mayBeDropped: boolean | undefined;
    for (const module of members) {
      this.#summaries.set(module, summary);
      const targets = this.#targetsOf(module);
      const hasLeaves = targets.some(({ kind }) => kind === "leaf");
      const below = targets.filter((target) => target.kind !== "leaf").map((target) => this.#summaryOf(target));
      summary.awaits ||= module.loading.awaits || below.some((each) => each.awaits);
      summary.observes ||= this.#isObserver(module) || below.some((each) => each.observes);
      summary.observesSilently ||= this.isSilentObserver(module) || below.some((each) => each.observesSilently);
      const own = this.#own(module);
      if (own.length === 0 && !hasLeaves && !below.some((each) => each.hasEffects)) continue;

      summary.hasEffects = true;
      const steps = loadStepsOf(graph, module);
      const isInCycle = cycleOf(graph, module) !== undefined;
      if (!isInCycle) {
        const parts = momentsOf(graph, module, steps, {}).map((moment) => this.#during(moment));
        this.#orders.set(module, this.empty.concat([...parts, own]));
      }
      mayBeDropped ??= members.some(isDroppable);
      const hasOwn = effectsOf(graph, module).length > 0;
      // What a mock or another platform replaces must not be loaded from outside it.
      const isOpaque = boundaryOf(graph, module) || steps.some((step) => step.targets.length > 1);
      for (const target of !isOpaque && (!hasOwn || isInCycle) ? targets : []) {
        for (const root of target.kind === "leaf" ? [target] : this.effectRootsUnder(target))
          if (roots.size < MAX_EFFECT_ROOTS && (!mayBeDropped || isDroppable(root))) roots.add(root);
      }
      if (hasOwn || (hasLeaves && !isDroppable(module))) roots.add(module);
    }
    summary.effectRoots = [...roots];
  }
}

export const loadOrderOf = perGraph((graph) => new LoadOrder(graph));
