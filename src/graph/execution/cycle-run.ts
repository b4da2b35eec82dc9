import type { Request } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import type { Cycle } from "./cycles.js";
import { type Early, earlyEffectsOf, type Loadable, type LoadStep, loadStepsOf } from "./load-steps.js";
import type { LoadTimeRead } from "./load-time-reads.js";

/** Where a rewritten request will get one of its names from; undefined if it stays as it is. */
export type Redirect = (request: Request, name: string) => { to: Module | undefined } | undefined;

/** A loadable outside the cycle, a finished module of it, that module's early effects, or a finished request. */
type Mark = Loadable | Early | Request;

/** The events of a module, in order: a number from 0 enters that module, and a negative one is the mark `~n`. */
type Script = number[];

/**
 * Plays the loading of a cycle from any entry. Modules and moments are numbers, because it is played once for each
 * entry and for each set of changes that is tried.
 */
export class CycleRun {
  readonly modules: readonly Module[];
  readonly marks: Mark[] = [];
  readonly #markOf = new Map<Mark, number>();
  readonly #scripts: Script[];
  /** When each mark was first passed in the last play; 0 if it was not. */
  readonly #times: Int32Array;
  readonly #next: Int32Array;

  constructor(
    graph: Graph,
    readonly cycle: Cycle,
    targetsOf = (step: LoadStep): readonly Loadable[] => step.targets,
  ) {
    this.modules = [...cycle];
    // So a module's number is also its mark.
    for (const module of cycle) this.#mark(module);
    this.#scripts = this.modules.map((module, index) => {
      const early = earlyEffectsOf(graph, module);
      const events = loadStepsOf(graph, module).flatMap((step) => [
        ...(early?.before === step.request ? [~this.#mark(early)] : []),
        ...targetsOf(step).map((target) => (cycle.has(target as Module) ? this.#mark(target) : ~this.#mark(target))),
        ~this.#mark(step.request),
      ]);
      return [...events, ~index];
    });
    this.#times = new Int32Array(this.marks.length + 1);
    this.#next = new Int32Array(this.modules.length);
  }

  #mark(what: Mark): number {
    if (!this.#markOf.has(what)) this.#markOf.set(what, this.marks.push(what) - 1);
    return this.#markOf.get(what) as number;
  }

  /** Loads the cycle from an entry, as if `busy` were loading already. `pass` is told of each mark, once. */
  play(entry: Module, pass?: (mark: number) => void, busy?: Module): void {
    const [times, next] = [this.#times.fill(0), this.#next.fill(0)];
    if (busy) next[this.#mark(busy)] = 1;
    const stack = [this.#mark(entry)];
    for (let time = 0; stack.length > 0; ) {
      const index = stack[stack.length - 1] as number;
      const event = (this.#scripts[index] as Script)[(next[index] as number)++];
      if (event === undefined) stack.pop();
      else if (event >= 0) {
        if (next[event] === 0) stack.push(event);
      } else if (times[~event] === 0) {
        times[~event] = ++time;
        pass?.(~event);
      }
    }
  }

  /** Returns a test of whether the last play met each need. */
  watch(needs: readonly LoadTimeRead[], redirect?: Redirect): (index: number) => boolean {
    const times = this.#times;
    const never = this.marks.length;
    const readers = needs.map(({ reader }) => this.#mark(reader));
    const awaited = needs.map((need) => this.#markOf.get(this.#awaitedBy(need, redirect)) ?? never);
    return (index) => {
      const [read, provided] = [times[readers[index] as number] as number, times[awaited[index] as number] as number];
      return read === 0 || (provided > 0 && provided < read);
    };
  }

  /** A provider in the cycle must have finished. One outside it is only sure once the request that leads there has. */
  #awaitedBy({ provider, links }: LoadTimeRead, redirect?: Redirect): Module | Request {
    if (provider && this.cycle.has(provider)) return provider;
    for (let index = 0; ; ) {
      const { request, name } = links[index] as LoadTimeRead["links"][number];
      const moved = redirect?.(request, name);
      const next = moved ? links.findIndex(({ module }, at) => at > index && module === moved.to) : index + 1;
      if (next < 0 || next === links.length) return request;
      index = next;
    }
  }
}
