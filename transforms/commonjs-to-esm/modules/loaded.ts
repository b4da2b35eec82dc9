// What the requests of one module have loaded by some point, and what one more would add.
import type { Explorer, Import, Module, Place, Request, Target } from "../../../src/sdk/index.js";
import { type ThrowSites, throwSitesIn } from "../facts/throws.js";
import { type Footprint, footprintOfCode, joined } from "./footprints.js";
import { environmentChangesOf } from "./load-reads.js";
import { modulesUnder } from "./modules-under.js";

/** A package that is loaded for its bindings is assumed to read the environment and to leave it alone. */
function footprintOfOutside(graph: Explorer, module: Module, request: Request): Footprint {
  const { kind } = graph.resolutionOf(module, request);
  const here = module.at(request);
  if (graph.loadablesOf(module, request).length > 0)
    return { effect: here, changesEnvironment: here, readsEnvironment: here };
  return kind === "builtin" || graph.targetOf(module, request).kind === "asset" ? {} : { readsEnvironment: here };
}

export class LoadedSoFar {
  readonly #loaded = new Set<unknown>();
  readonly #modules: Module[] = [];

  constructor(
    readonly graph: Explorer,
    readonly module: Module,
  ) {}

  has(target: Target): boolean {
    if (target.kind !== "module") return "path" in target && this.#loaded.has(target.path);
    return this.#loaded.has(target) || target === this.module || this.graph.cycleOf(this.module)?.has(target) === true;
  }

  /** Notes a request that is sure to run. A module of the same cycle may be unfinished, and so loads nothing for sure. */
  add(request: Request): void {
    const cycle = this.graph.cycleOf(this.module);
    const queue = [{ module: this.module, request }];
    for (const step of queue) {
      const key = this.#keyOf(step.module, step.request);
      const target = this.graph.openTargetOf(step.module, step.request);
      if (this.#loaded.has(key)) continue;
      if (target) this.#modules.push(target);
      this.#loaded.add(key);
      if (target && !cycle?.has(target))
        for (const next of this.graph.loadStepsOf(target)) queue.push({ module: target, request: next.request });
    }
  }

  /** A function of a loaded module that changes the environment. */
  get mayChangeEnvironment(): Place | undefined {
    for (const module of this.#modules) {
      const change = environmentChangesOf(this.graph, module).find(({ isLater }) => isLater);
      if (change) return module.at(change);
    }
    return undefined;
  }

  /** The requests that would load something new if this one ran now, itself included. */
  #stepsUnder(request: Request): Import[] {
    const { graph } = this;
    const seen = new Set<unknown>([this.module]);
    const queue = [{ module: this.module, request }];
    const steps: Import[] = [];
    for (const step of queue) {
      const key = this.#keyOf(step.module, step.request);
      if (this.#loaded.has(key) || seen.has(key)) continue;
      seen.add(key);
      steps.push(step);
      const target = graph.openTargetOf(step.module, step.request);
      if (target) for (const next of requestsAtLoadOf(graph, target)) queue.push({ module: target, request: next });
    }
    return steps;
  }

  footprintOf(request: Request, isShared: (owner: Target) => boolean): Footprint {
    const { graph } = this;
    const ofStep = (step: Import) => {
      const target = graph.openTargetOf(step.module, step.request);
      return target ? footprintOfCode(graph, target, isShared) : footprintOfOutside(graph, step.module, step.request);
    };
    return this.#stepsUnder(request).map(ofStep).reduce(joined, {});
  }

  /** Code that may throw while a request loads what is new. */
  throwUnder(request: Request): Place | undefined {
    const { graph } = this;
    const modules = this.#stepsUnder(request).flatMap((step) => graph.openTargetOf(step.module, step.request) ?? []);
    const placeOf = (module: Module, when: keyof ThrowSites) => {
      const start = module.read(throwSitesIn)[when];
      return start === undefined ? [] : module.at(start);
    };
    const callers = modules.filter(({ loading }) =>
      loading.reads.some(({ called, isDeferred }) => called && !isDeferred),
    );
    const called = new Set(callers.flatMap((module) => [...modulesUnder(graph, module)]));
    return (
      modules.flatMap((module) => placeOf(module, "atLoad"))[0] ??
      [...called].flatMap((module) => placeOf(module, "later"))[0]
    );
  }

  #keyOf(module: Module, request: Request): unknown {
    const resolution = this.graph.resolutionOf(module, request);
    return (
      this.graph.openTargetOf(module, request) ?? (resolution.kind === "file" ? resolution.path : request.specifier)
    );
  }
}

/** Those that are sure to run, and each `require` under a condition, which the engine lists as an effect. */
function requestsAtLoadOf(graph: Explorer, module: Module): Request[] {
  const effects = graph.effectsOf(module);
  const conditional = module.facts.requests.filter(
    ({ kind, topLevel, start }) => kind === "require" && !topLevel && effects.some((effect) => effect.start === start),
  );
  return [...graph.loadStepsOf(module).map(({ request }) => request), ...conditional];
}
