// How far some imports get towards an order, worked out from positions and without building any new order.
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { cycleOf } from "./cycles.js";
import type { EffectOrder, EffectSource } from "./load-order.js";
import { loadOrderOf } from "./load-order.js";

/** An order that imports must reproduce from its start. Progress towards it is the number of its effects that have run. */
export class OrderGoal {
  readonly positions = new Map<EffectSource, number>();
  /** The last answer for each order that had to be walked. All the importers of a barrel try the same bare imports. */
  readonly #walked = new Map<EffectOrder, { progress: number; reached: number | undefined }>();

  constructor(
    readonly graph: Graph,
    readonly order: EffectOrder,
  ) {
    for (let at = order; at.length > 0; at = at.previous) this.positions.set(at.last, at.length - 1);
  }

  /** The progress after loading these too; undefined if they would run something out of turn. */
  after(progress: number, orders: readonly EffectOrder[]): number | undefined {
    let reached: number | undefined = progress;
    for (const order of orders) reached = reached === undefined ? undefined : this.#after(reached, order);
    return reached;
  }

  #after(progress: number, order: EffectOrder): number | undefined {
    const shared = order.commonStartWith(this.order).length;
    if (shared === order.length) return Math.max(progress, shared);
    // Where it parts from the goal, it runs something else than the goal does. That must have run, or be due.
    if ((this.positions.get(order.first(shared + 1).last) ?? Infinity) > progress) return undefined;
    const known = this.#walked.get(order);
    if (known?.progress === progress) return known.reached;
    const reached = this.#walk(progress, order, shared);
    this.#walked.set(order, { progress, reached });
    return reached;
  }

  /** Read from its end, what `order` adds must count down, without a gap, to what has run. Most fail at once. */
  #walk(progress: number, order: EffectOrder, shared: number): number | undefined {
    const { last } = order;
    // A module outside any cycle runs after all that it loads, so in the goal too they all come before it.
    const endsWithItsLoader = last.kind === "module" && this.#isOrderOf(last, order);
    let end: number | undefined;
    let lowest = progress;
    for (let at = order; at.length > shared; at = at.previous) {
      const position = this.positions.get(at.last);
      if (position === undefined) return undefined;
      if (position >= progress) {
        if (end === undefined ? position - progress >= at.length - shared : position !== lowest - 1) return undefined;
        end ??= position + 1;
        lowest = position;
      }
      if (endsWithItsLoader && lowest === progress) break;
    }
    return lowest === progress ? (end ?? progress) : undefined;
  }

  #isOrderOf(module: Module, order: EffectOrder): boolean {
    return !cycleOf(this.graph, module) && loadOrderOf(this.graph).of(module) === order;
  }
}

/** Goals are remembered, since all the importers of a barrel have the same one, until they hold so many positions. */
const MAX_REMEMBERED = 1_000_000;

const rememberedOf = perGraph(() => ({ goals: new Map<EffectOrder, OrderGoal>(), size: 0 }));

/** An order as something for imports to reproduce. */
export function goalOf(graph: Graph, order: EffectOrder): OrderGoal {
  const remembered = rememberedOf(graph);
  const known = remembered.goals.get(order);
  if (known) return known;
  if (remembered.size > MAX_REMEMBERED) Object.assign(remembered, { goals: new Map(), size: 0 });
  const goal = new OrderGoal(graph, order);
  remembered.goals.set(order, goal);
  remembered.size += order.length;
  return goal;
}
