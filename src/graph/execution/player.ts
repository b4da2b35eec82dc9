// Plays the loading of a program, as it is or with edits that are not written yet.
//
// A module runs once, after the modules that it requests. So the order depends on who asks first:
//
//   main.js   import "./a.js"; import "./b.js";
//   a.js      import "./b.js"; console.log("a");
//   b.js      import "./a.js"; console.log("b");
//
// From main.js, a.js starts to load and requests b.js. The request that leads back to a.js is passed over, as a.js is
// still loading. The program prints "b", then "a". Swap the imports of main.js, and it prints "a" first.
//
// This is InnerModuleEvaluation of the ECMAScript specification (under "Cyclic Module Records"): a walk, depth first,
// that returns at once from a module whose status is evaluating or evaluated. Node's `require` does the same, but in
// the middle of the module's code. The asynchronous half of that algorithm, for top-level `await`, is not played:
// callers ask `LoadOrder.awaits` and leave such code alone.
import type { Request } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import type { Cycle } from "./cycles.js";
import { loadStepsOf } from "./load-steps.js";
import { editedStepsOf, type LoadEdits, type LoadMoment, momentsOf } from "./moments.js";

/** A moment, and the times at which it last began and ended. */
export interface PlayedMoment {
  moment: LoadMoment;
  entered: number;
  finished: number;
  /** What happens within it. They are linked once, because a cycle is played from each of its modules. */
  inner: PlayedMoment[] | undefined;
  next: number;
}

export class Player {
  /** A step is filed under its request, if it has one. */
  readonly moments = new Map<LoadMoment | Request, PlayedMoment>();
  #clock = 0;
  /** The clock never goes back. Times up to this one belong to earlier plays. */
  #start = 0;

  /** With a cycle, only its modules are entered, and only the steps that are sure to run are taken. */
  constructor(
    readonly graph: Graph,
    readonly edits: LoadEdits = {},
    readonly cycle?: Cycle,
  ) {
    for (const module of cycle ?? []) this.#link(this.track(module));
  }

  /** Forgets what has been loaded, and loads an entry. `loading` is treated as if it were loading already. */
  play(entry: Module, onFinish?: (played: PlayedMoment) => void, loading?: Module): void {
    this.#start = this.#clock;
    if (loading) this.track(loading).entered = ++this.#clock;
    this.evaluate(entry, onFinish);
  }

  /** InnerModuleEvaluation, with a stack of its own, since chains of imports can be thousands deep. */
  evaluate(module: Module, onFinish?: (played: PlayedMoment) => void): void {
    const stack: PlayedMoment[] = [];
    let next: PlayedMoment | undefined = this.track(module);
    do {
      if (!next) {
        const done = stack.pop() as PlayedMoment;
        done.finished = ++this.#clock;
        onFinish?.(done);
      } else if (next.entered <= this.#start) {
        next.entered = ++this.#clock;
        this.#link(next);
        next.next = 0;
        stack.push(next);
      }
      const current = stack.at(-1);
      next = current?.inner && current.next < current.inner.length ? current.inner[current.next++] : undefined;
    } while (stack.length > 0);
  }

  /** When a moment ended in the last play; infinite if it did not. */
  timeOf(played: PlayedMoment | undefined): number {
    return played && played.finished > this.#start ? played.finished : Number.POSITIVE_INFINITY;
  }

  track(moment: LoadMoment): PlayedMoment {
    const key = (moment.kind === "step" && moment.request) || moment;
    const played = this.moments.get(key) ?? { moment, entered: 0, finished: 0, inner: undefined, next: 0 };
    this.moments.set(key, played);
    return played;
  }

  #link(played: PlayedMoment): void {
    played.inner ??= this.#within(played.moment).map((moment) => this.track(moment));
  }

  #within(moment: LoadMoment): LoadMoment[] {
    const { graph, edits, cycle } = this;
    if (moment.kind !== "module" || (cycle && !cycle.has(moment))) return [];
    const steps = cycle
      ? loadStepsOf(graph, moment)
      : editedStepsOf(graph, moment, edits).filter(({ timing }) => timing !== "lazy");
    return momentsOf(graph, moment, steps, edits);
  }
}
