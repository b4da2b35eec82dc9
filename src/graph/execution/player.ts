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
import { loadStepsOf } from "./load-steps.js";
import { editedStepsOf, type LoadEdits, type LoadMoment, momentsOf } from "./moments.js";

/** A moment, and the times at which it last began and ended. */
export interface PlayedMoment {
  moment: LoadMoment;
  entered: number;
  finished: number;
  /** The module that started it. */
  parent: PlayedMoment | undefined;
  /** What happens within it. They are linked once, because the same modules are played from many entries. */
  inner: readonly PlayedMoment[] | undefined;
  /** How many of those have begun. */
  next: number;
  /** Whether a play's `onFinish` is told of it. */
  isReported: boolean;
}

/** The part of a program that a question is about. Leaving out the rest makes each play several times faster. */
export interface PlayScope {
  /** Whether a module's steps are taken. Only those that are sure to run are. */
  enters(module: Module): boolean;
  /** Whether a moment within `owner` is played at all. */
  includes(moment: LoadMoment, owner: Module): boolean;
  reports(moment: LoadMoment, owner: Module | undefined): boolean;
}

type OnFinish = (played: PlayedMoment) => void;

const NOTHING: readonly PlayedMoment[] = [];

export class Player {
  /** A step is filed under its request, if it has one. */
  readonly moments = new Map<LoadMoment | Request, PlayedMoment>();
  /** It never goes back, so it also measures the work so far. */
  clock = 0;
  /** Times up to this one belong to earlier plays. */
  #start = 0;

  constructor(
    readonly graph: Graph,
    readonly edits: LoadEdits = {},
    readonly scope?: PlayScope,
  ) {}

  /** Forgets what has been loaded, and loads an entry. `loading` is treated as if it were loading already. */
  play(entry: Module, onFinish?: OnFinish, loading?: Module): void {
    this.#start = this.clock;
    if (loading) this.track(loading).entered = ++this.clock;
    this.evaluate(entry, onFinish);
  }

  /** InnerModuleEvaluation, without recursion, since chains of imports can be thousands deep. */
  evaluate(module: Module, onFinish?: OnFinish): void {
    const start = this.#start;
    const first = this.track(module);
    let current = this.hasEntered(first) ? undefined : this.#enter(first, undefined);
    while (current) {
      const inner = current.inner as readonly PlayedMoment[];
      if (current.next < inner.length) {
        const played = inner[current.next++] as PlayedMoment;
        if (played.entered <= start) current = this.#enter(played, current);
        continue;
      }
      current.finished = ++this.clock;
      if (current.isReported) onFinish?.(current);
      current = current.parent;
    }
  }

  /** Whether it began in the last play. */
  hasEntered(played: PlayedMoment): boolean {
    return played.entered > this.#start;
  }

  /** Whether, in the last play, `first` had finished by the time that `second` did. True if `second` did not run. */
  precedes(first: PlayedMoment, second: PlayedMoment): boolean {
    if (second.finished <= this.#start) return true;
    return first.finished > this.#start && first.finished < second.finished;
  }

  track(moment: LoadMoment, owner?: Module): PlayedMoment {
    const key = (moment.kind === "step" && moment.request) || moment;
    let played = this.moments.get(key);
    if (!played) {
      const isReported = this.scope?.reports(moment, owner) ?? true;
      played = { moment, entered: 0, finished: 0, parent: undefined, inner: undefined, next: 0, isReported };
      this.moments.set(key, played);
    }
    return played;
  }

  /** To be called when the edits of a module have changed. */
  relink(module: Module): void {
    this.track(module).inner = undefined;
  }

  #enter(played: PlayedMoment, parent: PlayedMoment | undefined): PlayedMoment {
    played.entered = ++this.clock;
    played.parent = parent;
    played.next = 0;
    played.inner ??= this.#link(played.moment);
    return played;
  }

  #link(module: LoadMoment): readonly PlayedMoment[] {
    const { graph, edits, scope } = this;
    if (module.kind !== "module" || (scope && !scope.enters(module))) return NOTHING;
    const steps = scope
      ? loadStepsOf(graph, module)
      : editedStepsOf(graph, module, edits).filter(({ timing }) => timing !== "lazy");
    return momentsOf(graph, module, steps, edits)
      .filter((moment) => scope?.includes(moment, module) ?? true)
      .map((moment) => this.track(moment, module));
  }
}
