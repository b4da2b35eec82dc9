import { flatMap } from "../../util/collections.js";
import { postOrder } from "../../util/post-order.js";
import { Sequence } from "../../util/sequence.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { boundaryOf } from "../references/boundaries.js";
import { entriesOf, pinsOf } from "./cycle-entries.js";
import type { CycleRun } from "./cycle-run.js";
import { type Cycle, cycleOf } from "./cycles.js";
import { effectsOf, importBehind } from "./effects.js";
import { type Early, earlyEffectsOf, type Loadable, loadStepsOf } from "./load-steps.js";

/** A module stands for its own effects. */
export type Event = Loadable | Early;

/** The effects of loading something when nothing else is loaded, in order. */
export type Order = Sequence<Event>;

/** A module outside any cycle, or a whole cycle. */
type Component = Module | Cycle;

interface Summary {
  /** Absent for a cycle, where it depends on the entry. */
  order?: Order;
  hasEffects: boolean;
  carriers: readonly Loadable[];
  observes: boolean;
  observesSilently: boolean;
  awaits: boolean;
}

/** Bounds the search for bare imports; only a handful of them is ever written. */
const MAX_CARRIERS = 200;

const isCycle = (component: Component): component is Cycle => component instanceof Set;

/** What loading each module sets off. Each answer is computed once, from those of the module's imports. */
export class LoadOrder {
  readonly empty: Order = Sequence.empty();
  readonly #summaries = new Map<Component, Summary>();
  readonly #entered = new Map<Module, Order>();

  constructor(readonly graph: Graph) {}

  of(target: Loadable): Order {
    if (target.kind === "leaf") return this.empty.with(target);
    const { order, hasEffects } = this.#summaryOf(target);
    if (order || !hasEffects) return order ?? this.empty;
    const entered =
      this.#entered.get(target) ?? this.within(entriesOf(this.graph, cycleOf(this.graph, target) as Cycle).run, target);
    this.#entered.set(target, entered);
    return entered;
  }

  /** The order after loading these as well. */
  after(order: Order, targets: readonly Loadable[]): Order {
    return order.concat(targets.map((target) => this.of(target)));
  }

  hasEffects(targets: readonly Loadable[]): boolean {
    return targets.some((target) => this.of(target).length > 0);
  }

  /** Plays a cycle from an entry. */
  within(run: CycleRun, entry: Module, busy?: Module): Order {
    const parts: Order[] = [];
    const pass = (mark: number) => {
      const passed = run.marks[mark] as CycleRun["marks"][number];
      if (mark < run.modules.length) parts.push(this.#own(passed as Module));
      else if (passed.kind === "module" || passed.kind === "leaf") parts.push(this.of(passed));
      else if (passed.kind === "early") parts.push(this.empty.with(passed));
    };
    run.play(entry, pass, busy);
    return this.empty.concat(parts);
  }

  /** The outermost things under a module that have an effect of their own: what bare imports could name instead of it. */
  carriersUnder(module: Module): readonly Loadable[] {
    return this.#summaryOf(module).carriers;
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

  #own(module: Module): Order {
    const counts = effectsOf(this.graph, module).length > 0 || pinsOf(this.graph).has(module);
    return counts ? this.empty.with(module) : this.empty;
  }

  #componentOf(module: Module): Component {
    return cycleOf(this.graph, module) ?? module;
  }

  /** What a module loads outside its component. */
  #targetsOf(module: Module, component: Component): Loadable[] {
    const targets = flatMap(loadStepsOf(this.graph, module), ({ targets }) => targets);
    return isCycle(component) ? targets.filter((target) => !component.has(target as Module)) : targets;
  }

  #componentsUnder(component: Component): Component[] {
    const under: Component[] = [];
    for (const module of isCycle(component) ? component : [component]) {
      for (const target of this.#targetsOf(module, component))
        if (target.kind !== "leaf") under.push(this.#componentOf(target));
    }
    return under;
  }

  #summaryOf(module: Module): Summary {
    const start = this.#componentOf(module);
    const known = this.#summaries.get(start);
    if (known) return known;
    postOrder(
      start,
      (component) => this.#componentsUnder(component),
      (component) => this.#summaries.set(component, this.#summarize(component)),
      (component) => this.#summaries.has(component),
    );
    return this.#summaries.get(start) as Summary;
  }

  #summarize(component: Component): Summary {
    const { graph } = this;
    const carriers = new Set<Loadable>();
    let hasEffects = false;
    let observes = false;
    let observesSilently = false;
    let awaits = false;
    for (const module of isCycle(component) ? component : [component]) {
      const targets = this.#targetsOf(module, component);
      const hasLeaves = targets.some(({ kind }) => kind === "leaf");
      const below = targets.filter((target) => target.kind !== "leaf").map((target) => this.#summaryOf(target));
      awaits ||= module.loading.awaits || below.some((each) => each.awaits);
      const isObserver = this.#isObserver(module);
      const isSilent = this.#own(module).length === 0;
      observes ||= isObserver || below.some((each) => each.observes);
      observesSilently ||= (isObserver && isSilent) || below.some((each) => each.observesSilently);
      if (isSilent && !hasLeaves && !below.some((each) => each.hasEffects)) continue;

      hasEffects = true;
      const hasOwn = effectsOf(graph, module).length > 0;
      // What a mock or another platform replaces must not be loaded from outside it.
      const isOpaque = boundaryOf(graph, module) || loadStepsOf(graph, module).some((step) => step.targets.length > 1);
      if (!isOpaque && (!hasOwn || isCycle(component))) {
        for (const target of targets) {
          for (const carrier of target.kind === "leaf" ? [target] : this.carriersUnder(target))
            if (carriers.size < MAX_CARRIERS) carriers.add(carrier);
        }
      }
      if (hasOwn || hasLeaves) carriers.add(module);
    }
    const order = isCycle(component) ? undefined : hasEffects ? this.#orderOutsideCycle(component) : this.empty;
    return { order, hasEffects, carriers: [...carriers], observes, observesSilently, awaits };
  }

  #orderOutsideCycle(module: Module): Order {
    const early = earlyEffectsOf(this.graph, module);
    const parts = loadStepsOf(this.graph, module).flatMap(({ request, targets }) => [
      ...(early?.before === request ? [this.empty.with(early)] : []),
      ...targets.map((target) => this.of(target)),
    ]);
    return this.empty.concat([...parts, this.#own(module)]);
  }
}

export const loadOrderOf = perGraph((graph) => new LoadOrder(graph));
