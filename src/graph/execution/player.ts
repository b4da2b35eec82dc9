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
  inner: readonly PlayedMoment[] | undefined;
}

/** A module that is loading, and how far it has come. The lowest frame has no owner and holds the entry. */
interface Frame {
  owner: PlayedMoment | undefined;
  inner: readonly PlayedMoment[];
  next: number;
}

const NOTHING: readonly PlayedMoment[] = [];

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
    const start = this.#start;
    const stack: Frame[] = [{ inner: [this.track(module)], next: 0, owner: undefined }];
    for (let frame = stack.at(-1); frame; ) {
      let played: PlayedMoment | undefined;
      if (frame.next < frame.inner.length) {
        played = frame.inner[frame.next++] as PlayedMoment;
        if (played.entered > start) continue;
        played.entered = ++this.#clock;
        const inner = played.inner ?? this.#link(played);
        if (inner !== NOTHING) {
          frame = { inner, next: 0, owner: played };
          stack.push(frame);
          continue;
        }
      } else {
        played = stack.pop()?.owner;
        frame = stack.at(-1);
      }
      if (!played) continue;
      played.finished = ++this.#clock;
      onFinish?.(played);
    }
  }

  /** Whether, in the last play, `first` had finished by the time that `second` did. True if `second` did not run. */
  precedes(first: PlayedMoment | undefined, second: PlayedMoment): boolean {
    if (second.finished <= this.#start) return true;
    return first !== undefined && first.finished > this.#start && first.finished < second.finished;
  }

  track(moment: LoadMoment): PlayedMoment {
    const key = (moment.kind === "step" && moment.request) || moment;
    const played = this.moments.get(key) ?? { moment, entered: 0, finished: 0, inner: undefined };
    this.moments.set(key, played);
    return played;
  }

  #link(played: PlayedMoment): readonly PlayedMoment[] {
    const { graph, edits, cycle } = this;
    const { moment } = played;
    played.inner = NOTHING;
    if (moment.kind === "module" && (!cycle || cycle.has(moment))) {
      const steps = cycle
        ? loadStepsOf(graph, moment)
        : editedStepsOf(graph, moment, edits).filter(({ timing }) => timing !== "lazy");
      played.inner = momentsOf(graph, moment, steps, edits).map((each) => this.track(each));
    }
    return played.inner;
  }
}
