// What a piece of loading does and depends on, which tells whether two pieces can change places.
//
//   process.env.MODE = "test";                 // changes the environment
//   const { mode } = require("./settings");    // settings.js reads process.env as it loads
//
// An import would run settings.js first. That is safe only if neither piece writes what the other reads, and at most
// one has an effect. The engine says what is an effect and what is read; this file adds those up over modules.
import type { Explorer, Module, Place, Request, StateAccess } from "../../../src/sdk/index.js";
import { isBuiltin, isPlatformGlobal, perGraph } from "../../../src/sdk/index.js";
import { sourceOf } from "./source.js";

/** Each field is the first place where that happens. */
export interface Footprint {
  effect?: Place;
  /** It changes `process`, a global or an installed package. */
  changesEnvironment?: Place;
  /** It has a function that does so, which any effect may call. */
  mayChangeEnvironment?: Place;
  readsEnvironment?: Place;
  /** It reads a value of another module that can change. */
  readsState?: Place;
}

export const joined = (a: Footprint, b: Footprint): Footprint => ({
  effect: a.effect ?? b.effect,
  changesEnvironment: a.changesEnvironment ?? b.changesEnvironment,
  mayChangeEnvironment: a.mayChangeEnvironment ?? b.mayChangeEnvironment,
  readsEnvironment: a.readsEnvironment ?? b.readsEnvironment,
  readsState: a.readsState ?? b.readsState,
});

const environmentChangeOf = (footprint: Footprint): Place | undefined =>
  footprint.changesEnvironment ?? (footprint.mayChangeEnvironment && footprint.effect);

/** Why `later` cannot run before `earlier`. The cause is in `earlier`, and `why` completes "code that …". */
export function conflictOf(earlier: Footprint, later: Footprint): { cause: Place; why: string } | undefined {
  const change = environmentChangeOf(earlier);
  if (change && later.readsEnvironment) return { cause: change, why: "changes what it may read" };
  if (earlier.effect && later.readsState) return { cause: earlier.effect, why: "may change what it reads" };
  if (earlier.effect && later.effect) return { cause: earlier.effect, why: "has an effect, as it has itself" };
  const read = (environmentChangeOf(later) && earlier.readsEnvironment) || (later.effect && earlier.readsState);
  return read && { cause: read, why: "reads what it may change" };
}

const assignedGlobalsOf = perGraph((graph: Explorer) => {
  const writes = [...graph.modules.values()].flatMap(({ facts }) => facts.writes);
  return new Set(writes.filter(({ root }) => root === "global").map(({ path }) => path[0]));
});

const FIXED_STATE = /^(?:__dirname|__filename|process\.(?:platform|arch|versions?|execPath|release|pid))\b/;

/** A package's function may read the environment, even if it is known to change nothing. */
function readsEnvironment(graph: Explorer, module: Module, { root, path, calls }: StateAccess): boolean {
  const [name = "*"] = path;
  const request = typeof root === "number" ? module.facts.requests[root] : undefined;
  if (request) return calls && !isBuiltin(request.specifier) && !graph.openTargetOf(module, request);
  if (root !== "global" || FIXED_STATE.test(path.join("."))) return false;
  return /^(?:process|Date|performance)$/.test(name) || !isPlatformGlobal(name) || assignedGlobalsOf(graph).has(name);
}

/** The project's module whose changing state is read. A call that reads such state is an effect already. */
function ownerOfState(graph: Explorer, module: Module, { root, path, calls }: StateAccess): Module | undefined {
  const request = typeof root === "number" ? module.facts.requests[root] : undefined;
  const owner = request && graph.openTargetOf(module, request);
  const [name, inner] = path;
  if (!request || !owner || name === undefined || name === "prototype" || path.includes("()")) return undefined;
  const isInside = name === "*" || (inner !== undefined && inner !== "prototype" && !calls);
  return isInside || graph.mutationOf(module, request, name) ? owner : undefined;
}

/**
 * The footprint of a module's own code up to an offset, without its `require` calls. Only the state of a module that
 * passes `isShared` counts: nobody can have changed one that is only just being loaded.
 */
export function footprintOfCode(
  graph: Explorer,
  module: Module,
  isShared: (owner: Module) => boolean,
  until = module.text.length,
): Footprint {
  const isRequest = ({ start, end }: { start: number; end: number }) =>
    module.facts.requests.some(
      (request) => request.kind === "require" && request.start === start && request.end === end,
    );
  const effect = graph.effectsOf(module).find((each) => each.end <= until && !isRequest(each));
  const observed = module.loading.observed.filter(({ start }) => start < until);
  const readsState = (access: StateAccess) => {
    const owner = ownerOfState(graph, module, access);
    return owner !== undefined && isShared(owner);
  };
  const changes = module.isOwn ? sourceOf(module).environmentChanges : [];
  const placeOf = (found: { start: number } | undefined) => found && module.at(found);
  return {
    effect: placeOf(effect),
    changesEnvironment: placeOf(effect && changes.find(({ isLater, end }) => !isLater && end <= until)),
    mayChangeEnvironment: placeOf(changes.find(({ isLater }) => isLater)),
    readsEnvironment: placeOf(observed.find((access) => readsEnvironment(graph, module, access))),
    readsState: placeOf(observed.find(readsState)),
  };
}

/** A package that is loaded for its bindings is assumed to read the environment and to leave it alone. */
function footprintOfOutside(graph: Explorer, module: Module, request: Request): Footprint {
  const { kind } = graph.resolutionOf(module, request);
  const here = module.at(request);
  if (graph.loadablesOf(module, request).length > 0)
    return { effect: here, changesEnvironment: here, readsEnvironment: here };
  return kind === "builtin" || graph.targetOf(module, request).kind === "asset" ? {} : { readsEnvironment: here };
}

/** What one module's requests have loaded so far, and the footprint of loading one more. */
export class LoadedSoFar {
  readonly #loaded = new Set<unknown>();
  readonly #modules: Module[] = [];

  constructor(
    readonly graph: Explorer,
    readonly module: Module,
  ) {}

  has(target: Module): boolean {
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
      const change = module.isOwn && sourceOf(module).environmentChanges.find(({ isLater }) => isLater);
      if (change) return module.at(change);
    }
    return undefined;
  }

  /** All that a request would load that is not loaded yet. */
  footprintOf(request: Request, isShared: (owner: Module) => boolean): Footprint {
    const { graph } = this;
    const seen = new Set<unknown>([this.module]);
    const queue = [{ module: this.module, request }];
    let footprint: Footprint = {};
    for (const step of queue) {
      const key = this.#keyOf(step.module, step.request);
      if (this.#loaded.has(key) || seen.has(key)) continue;
      seen.add(key);
      const target = graph.openTargetOf(step.module, step.request);
      const own = target
        ? footprintOfCode(graph, target, isShared)
        : footprintOfOutside(graph, step.module, step.request);
      footprint = joined(footprint, own);
      if (target) for (const next of requestsAtLoadOf(graph, target)) queue.push({ module: target, request: next });
    }
    return footprint;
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
