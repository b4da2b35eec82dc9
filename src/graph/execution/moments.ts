// What happens within one module as it loads, with or without edits.
import type { Request } from "../../facts/types.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { effectsOf } from "./effects.js";
import { allStepsOf, type LoadEdge, type LoadStep, loadStepsOf } from "./load-steps.js";
import type { Loadable } from "./loadables.js";

/** What takes the place of a request. */
export interface RewrittenRequest {
  /** What the new statements load, in order. */
  targets: readonly Loadable[];
  /** Where each name that moved now comes from. */
  moved?(): ReadonlyMap<string, Module | undefined>;
}

export interface LoadEdits {
  rewritten?: ReadonlyMap<Request, RewrittenRequest>;
  added?: ReadonlyMap<Module, readonly LoadEdge[]>;
}

/** Those of a module's effects that run before one of its steps, as in `start(); require("./a");`. */
export interface EarlyEffects {
  kind: "early";
  module: Module;
  /** The first such step's request. */
  before: Request;
}

/** Something that happens while a program loads: a target has run, early effects have, or a step is complete. */
export type LoadMoment = Loadable | EarlyEffects | LoadStep;

/** Those of a module's effects that run before one of its requests, if there are any. */
export const earlyEffectsOf = perKey((graph, module: Module): EarlyEffects | undefined => {
  const effects = effectsOf(graph, module);
  const [first] = effects;
  // No code runs before a hoisted step, but an earlier import of CommonJS can be an effect itself.
  const copy = effects.find((effect) => module.facts.requests.includes(effect as Request));
  const step = loadStepsOf(graph, module).find(({ request, timing }) => {
    const effect = timing === "hoisted" ? copy : first;
    return effect !== undefined && effect.end <= request.start;
  });
  return step && { kind: "early", module, before: step.request };
});

/** What happens in a module from its start until its last step is complete. */
export function momentsOf(graph: Graph, module: Module, steps: readonly LoadStep[], edits: LoadEdits): LoadMoment[] {
  const early = earlyEffectsOf(graph, module);
  const moments: LoadMoment[] = [];
  for (const step of steps) {
    if (early && early.before === step.request) moments.push(early);
    const { targets } = (step.request && edits.rewritten?.get(step.request)) ?? step;
    moments.push(...targets, step);
  }
  return moments;
}

/** Every step of a module, and those that edits add, in order. */
export function editedStepsOf(graph: Graph, module: Module, edits: LoadEdits): readonly LoadStep[] {
  const added = edits.added
    ?.get(module)
    ?.map(
      (edge): LoadStep => ({ kind: "step", edge, targets: [edge.target], timing: edge.timing, offset: edge.offset }),
    );
  const isHoisted = ({ timing }: LoadStep) => Number(timing === "hoisted");
  const steps = allStepsOf(graph, module);
  return added ? [...steps, ...added].sort((a, b) => isHoisted(b) - isHoisted(a) || a.offset - b.offset) : steps;
}
