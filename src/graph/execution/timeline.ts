// One play of a whole program, kept: when each part of each module runs, from one entry.
import type { Span } from "../../facts/types.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { effectsOf } from "./effects.js";
import type { LoadStep } from "./load-steps.js";
import { editedStepsOf, type LoadEdits } from "./moments.js";
import { type PlayedMoment, Player } from "./player.js";

export interface Visit {
  entered: number;
  finished: number;
  /** Its hoisted and inline steps, and when each was complete. */
  steps: { step: LoadStep; time: number }[];
  /** It is loaded by a function of this module, or by something that such a function loads. */
  loadedLaterBy?: Module;
}

/** When each module starts and finishes, as one entry loads. */
export class Timeline {
  /** In the order in which the modules finish. */
  readonly visits = new Map<Module, Visit>();
  #effects: { effect: Span; module: Module; time: number }[] | undefined;
  readonly #graph: Graph;

  /** Lazy steps are played last, once the entry has finished. */
  constructor(
    player: Player,
    readonly entry: Module,
  ) {
    this.#graph = player.graph;
    const finish =
      (loadedLaterBy?: Module) =>
      ({ moment, entered, finished, inner = [] }: PlayedMoment) => {
        if (moment.kind !== "module") return;
        const steps = inner.flatMap(({ moment: step, finished: time }) => (step.kind === "step" ? { step, time } : []));
        this.visits.set(moment, { entered, finished, steps, loadedLaterBy });
      };
    player.play(entry, finish());
    for (let done = 0; done < this.visits.size; ) {
      const batch = [...this.visits].slice(done).sort(([, a], [, b]) => a.entered - b.entered);
      done = this.visits.size;
      for (const [module, { loadedLaterBy }] of batch) {
        const lazy = editedStepsOf(player.graph, module, player.edits).filter(({ timing }) => timing === "lazy");
        for (const target of lazy.flatMap(({ targets }) => targets))
          if (target.kind === "module") player.evaluate(target, finish(loadedLaterBy ?? module));
      }
    }
  }

  /** When the top-level code at an offset runs; undefined if its module is never loaded. */
  timeOf(module: Module, offset: number): number | undefined {
    const visit = this.visits.get(module);
    const last = visit?.steps.findLast(({ step }) => step.timing === "hoisted" || step.offset <= offset);
    return visit && (last?.time ?? visit.entered) + offset / (module.text.length + 1);
  }

  /** The steps that found their target still loading. */
  get unfinished(): { from: Module; step: LoadStep; target: Module }[] {
    const found = [];
    for (const [from, { steps }] of this.visits) {
      for (const { step, time } of steps) {
        for (const target of step.targets as Module[])
          if ((this.visits.get(target)?.finished ?? 0) > time) found.push({ from, step, target });
      }
    }
    return found;
  }

  /** Every load effect, in order. */
  get effects(): readonly { effect: Span; module: Module; time: number }[] {
    this.#effects ??= [...this.visits.keys()]
      .flatMap((module) =>
        effectsOf(this.#graph, module).map((effect) => ({
          effect,
          module,
          time: this.timeOf(module, effect.end) as number,
        })),
      )
      .sort((a, b) => a.time - b.time);
    return this.#effects;
  }
}

const uneditedPlayerOf = perGraph((graph) => new Player(graph));

/** Plays the loading of an entry, with or without edits. */
export const timelineOf = (graph: Graph, entry: Module, edits?: LoadEdits): Timeline =>
  new Timeline(edits ? new Player(graph, edits) : uneditedPlayerOf(graph), entry);
