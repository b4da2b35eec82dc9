// One entry played twice, as it is and with rewrites: what differs, and which rewrite is likely to be at fault.
import type { Request } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { loadOrderOf } from "./load-order.js";
import { loadStepsOf } from "./load-steps.js";
import type { LoadTimeRead } from "./load-time-reads.js";
import type { Loadable } from "./loadables.js";
import { earlyEffectsOf, type LoadMoment, type RewrittenRequest } from "./moments.js";
import { type PlayedMoment, Player, type PlayScope } from "./player.js";
import { awaitedRequestsOf, ReadCheck } from "./read-checks.js";

/** A read that would come too early, or the effects that an entry has and would have, from where they first differ. */
export type OrderDifference = { read: LoadTimeRead } | { before: readonly Loadable[]; after: readonly Loadable[] };

export interface Divergence {
  difference: OrderDifference;
  /** The requests that led to it, the likeliest cause first. */
  suspects: Request[];
}

/** What a comparison looks at. */
export interface ProgramView {
  reads: readonly LoadTimeRead[];
  isPlayed(module: Module): boolean;
  /** Whether the module's own code must keep its place among the effects. */
  hasOwnPlace(module: Module): boolean;
  /** Only reads can differ, so an entry from which none fails need not be played as it is. */
  hasNoEffects?: boolean;
}

/** What a play ran, in order. */
interface Recording {
  effects: PlayedMoment[];
  /** What may read the results of effects, and how many had run by then. */
  observers: Map<LoadMoment, number>;
}

/** A step, and the effects before it, are reported as their module's. */
const sourceOf = ({ moment, parent }: PlayedMoment): Loadable =>
  (moment.kind === "step" || moment.kind === "early" ? parent?.moment : moment) as Loadable;

export class Comparison {
  readonly #graph: Graph;
  readonly #view: ProgramView;
  readonly #before: ReadCheck;
  readonly #after: ReadCheck;
  readonly #awaited: Map<Request, number[]>;
  readonly #observers = new Set<LoadMoment>();
  #plays = 0;
  /** The last play of the program as it is. An entry is often tried many times in a row, and no rewrite changes this play. */
  #original: { entry: Module; recording: Recording } | undefined;

  /** The caller may change `rewritten`, and must then call `refresh`. */
  constructor(graph: Graph, rewritten: ReadonlyMap<Request, RewrittenRequest>, view: ProgramView) {
    const { reads, isPlayed } = view;
    this.#graph = graph;
    this.#view = view;
    this.#awaited = awaitedRequestsOf(graph, reads);
    const scope: PlayScope = {
      enters: () => true,
      includes: (moment, owner) => {
        if (moment.kind !== "step") return moment.kind !== "module" || isPlayed(moment);
        return this.#awaited.has(moment.request as Request) || this.#isOrdered(moment, owner);
      },
      reports: (moment, owner) => this.#isOrdered(moment, owner),
    };
    this.#before = new ReadCheck(new Player(graph, {}, scope), reads);
    this.#after = new ReadCheck(new Player(graph, { rewritten }, scope), reads);
  }

  /** The moments and reads that were played so far. */
  get work(): number {
    return (this.#before.player.clock + this.#after.player.clock) / 2 + this.#plays * this.#after.reads.length;
  }

  refresh(module: Module, request: Request): void {
    this.#after.player.relink(module);
    for (const index of this.#awaited.get(request) ?? []) this.#after.refresh(index);
  }

  /** The first difference that is not tolerated, if there is one. */
  divergenceAt(entry: Module, tolerates: (difference: OrderDifference) => boolean): Divergence | undefined {
    this.#plays++;
    const after = this.#record(this.#after.player, entry);
    const failures = this.#after.failures();
    if (failures.length === 0 && this.#view.hasNoEffects) return undefined;
    if (this.#original?.entry !== entry)
      this.#original = { entry, recording: this.#record(this.#before.player, entry) };
    const before = this.#original.recording;
    for (const index of failures) {
      const difference = { read: this.#after.reads[index] as LoadTimeRead };
      if (!this.#before.succeeds(index) || tolerates(difference)) continue;
      const reader = this.#after.player.track(difference.read.reader);
      return { difference, suspects: this.#suspects(this.#before.awaited[index], reader) };
    }

    let same = 0;
    while (same < before.effects.length && before.effects[same]?.moment === after.effects[same]?.moment) same++;
    const [expected, found] = [before.effects[same], after.effects[same]];
    if (expected || found) {
      const [old, now] = [before.effects.slice(same), after.effects.slice(same)];
      const difference = { before: old.map(sourceOf), after: now.map(sourceOf) };
      return tolerates(difference) ? undefined : { difference, suspects: this.#suspects(expected, found) };
    }

    for (const [moment, count] of after.observers) {
      const needed = before.observers.get(moment) ?? 0;
      if (count >= needed) continue;
      const missed = before.effects.slice(count, needed);
      const difference = { before: missed.map(sourceOf), after: [] };
      if (!tolerates(difference))
        return { difference, suspects: this.#suspects(missed[0], this.#after.player.track(moment)) };
    }
    return undefined;
  }

  /** Whether a moment is an effect or an observer. A module's code also runs between its inline steps. */
  #isOrdered(moment: LoadMoment, owner: Module | undefined): boolean {
    if (moment.kind === "leaf" || moment.kind === "early") return true;
    if (moment.kind === "step" && moment.timing !== "inline") return false;
    const order = loadOrderOf(this.#graph);
    const module = moment.kind === "step" ? (owner as Module) : moment;
    const isEffect = moment.kind === "step" ? earlyEffectsOf(this.#graph, module) : this.#view.hasOwnPlace(module);
    if (isEffect) return true;
    if (!this.#view.hasNoEffects && order.isObserver(module)) this.#observers.add(moment);
    return this.#observers.has(moment);
  }

  #record(player: Player, entry: Module): Recording {
    const recording: Recording = { effects: [], observers: new Map() };
    player.play(entry, (played) => {
      if (this.#observers.has(played.moment)) recording.observers.set(played.moment, recording.effects.length);
      else recording.effects.push(played);
    });
    return recording;
  }

  /** `missing` ran before and is now late or gone; `early` ran in its place. */
  #suspects(missing: PlayedMoment | undefined, early: PlayedMoment | undefined): Request[] {
    const [before, after] = [this.#before.player, this.#after.player];
    const oldWay = missing && before.hasEntered(missing) ? this.#wayTo(before, missing) : [];
    const newWay = early ? this.#wayTo(after, early) : [];
    const wasStarted = ({ moment }: PlayedMoment) => {
      const now = after.track(moment);
      return after.hasEntered(now) && (!early || now.entered < early.finished);
    };
    // Either the old way was cut, or what is missing is still loading because a new way entered it too soon.
    const cut = oldWay.find(({ target }) => !wasStarted(target));
    const entered = newWay.findIndex(({ target }) => target.moment === (missing && sourceOf(missing)));
    const ways = [cut ? [cut] : [], newWay.slice(0, entered + 1).reverse(), newWay.toReversed(), oldWay];
    return ways.flat().map(({ request }) => request);
  }

  /** The requests by which the last play came from its entry to a moment. */
  #wayTo(player: Player, end: PlayedMoment): { request: Request; target: PlayedMoment }[] {
    const way = [];
    for (let target = end; target.parent; target = target.parent) {
      const { moment } = target;
      const step = loadStepsOf(this.#graph, target.parent.moment as Module).find(
        (each) =>
          each === moment || (player.edits.rewritten?.get(each.request) ?? each).targets.includes(moment as Loadable),
      );
      if (step) way.push({ request: step.request, target });
    }
    return way.reverse();
  }
}
