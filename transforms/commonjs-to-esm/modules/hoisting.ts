// Which `require` calls of a module can become imports, which always run, and run before the module's code.
import type { Explorer, Module, Place, Request, Target } from "../../../src/sdk/index.js";
import { isBuiltin, withoutNodePrefix } from "../../../src/sdk/index.js";
import { conflictOf, type Footprint, footprintOfCode, joined } from "./footprints.js";
import { LoadedSoFar } from "./loaded.js";
import { modulesUnder } from "./modules-under.js";
import type { ModuleObstacle } from "./reasons.js";
import { quoted, type RequireCall, requireCallsOf } from "./source.js";

/** Loading one of these prints a warning, changes other modules, or fails in some builds of Node. */
const DELICATE_BUILTINS = /^(?:_|domain|inspector|punycode|repl|sea|sqlite|sys|test|trace_events|wasi)/;

const isPure = ({ effect, readsEnvironment, readsState }: Footprint): boolean =>
  !(effect ?? readsEnvironment ?? readsState);

/** Goes through a module's requests in the order in which they run today. */
class Hoister {
  readonly #loaded: LoadedSoFar;
  /** What the calls that stay have done so far. */
  #earlier: Footprint = {};
  /** Requests that are hoisted, but not yet noted as loaded. Most modules never need to know. */
  readonly #pending: Request[] = [];
  /** The members of the cycles that a call which stays is the first to enter, each with that call. */
  readonly #entered = new Map<Module, Request>();

  constructor(
    readonly graph: Explorer,
    readonly module: Module,
  ) {
    this.#loaded = new LoadedSoFar(graph, module);
  }

  hoist(request: Request): void {
    this.#pending.push(request);
  }

  keep(request: Request): void {
    this.#earlier = joined(this.#earlier, this.#footprintOf(request, false));
    for (const member of this.#cyclesUnder(request)) if (!this.#loaded.has(member)) this.#entered.set(member, request);
  }

  #cyclesUnder(request: Request): Module[] {
    const { graph, module } = this;
    const target = graph.openTargetOf(module, request);
    return [...(target ? modulesUnder(graph, target) : [])].filter(
      (each) => graph.cycleOf(each)?.has(module) === false,
    );
  }

  /** What the modules of a cycle get from each other depends on where it is entered. */
  #obstacleInCycles(request: Request): ModuleObstacle | undefined {
    const members = this.#entered.size > 0 ? this.#cyclesUnder(request) : [];
    const first = members.map((member) => this.#entered.get(member)).find(Boolean);
    const details = { specifier: quoted(request), why: "enters the same cycle at another place" };
    return first && { reason: "require-order", cause: this.module.at(first), details };
  }

  /** Why a request that always runs cannot run before the code above it. */
  obstacleToMoving(request: Request): ModuleObstacle | undefined {
    const { graph, module } = this;
    const inCycles = this.#obstacleInCycles(request);
    if (inCycles) return inCycles;
    const target = graph.openTargetOf(module, request);
    const isReachable = (owner: Target) =>
      owner.kind !== "module" || (target !== undefined && modulesUnder(graph, target).has(owner));
    const earlier = joined(footprintOfCode(graph, module, isReachable, request.start), this.#earlier);
    if (isPure(earlier)) return undefined;
    const later = this.#footprintOf(request, false);
    if (earlier.effect) earlier.mayChangeEnvironment ??= this.#loaded.mayChangeEnvironment;
    const conflict = conflictOf(earlier, later);
    return (
      conflict && {
        reason: "require-order",
        cause: conflict.cause,
        details: { specifier: quoted(request), why: conflict.why },
      }
    );
  }

  /** Why a call that may run at any time, or never, cannot always run at the start. */
  obstacleToAnticipating({ module, request, site }: RequireCall): ModuleObstacle | undefined {
    const { effect, readsEnvironment, readsState } = this.#footprintOf(request, true);
    const isDelicate = isBuiltin(request.specifier) && DELICATE_BUILTINS.test(withoutNodePrefix(request.specifier));
    const acts = effect ?? (site.isDiscarded || isDelicate ? module.at(request) : undefined);
    const because = (cause: Place | undefined, why: string): ModuleObstacle | undefined =>
      cause && { reason: "lazy-require", cause, details: { specifier: quoted(request), why } };
    return (
      because(acts, "may have an effect") ??
      because(readsEnvironment ?? readsState, "may depend on when that happens") ??
      because(this.#loaded.throwUnder(request), "may throw")
    );
  }

  #footprintOf(request: Request, isAnyStateShared: boolean): Footprint {
    for (const hoisted of this.#pending.splice(0)) this.#loaded.add(hoisted);
    return this.#loaded.footprintOf(request, (owner) => isAnyStateShared || this.#loaded.has(owner));
  }
}

export interface Hoisting {
  /**
   * For each call, what keeps it a call, or undefined if it becomes an import. They are listed in the order of those
   * imports: first the calls that always run, then the others.
   */
  verdicts: Map<RequireCall, ModuleObstacle | undefined>;
  /** Why an `import` that TypeScript compiles to a call in its place cannot run first. The module then has to stay. */
  obstacle?: ModuleObstacle;
}

/** `obstacleTo` has the reasons that are not about order. */
export function hoistingOf(
  graph: Explorer,
  module: Module,
  obstacleTo: (call: RequireCall) => ModuleObstacle | undefined,
): Hoisting {
  const calls = new Map(requireCallsOf(module).map((call) => [call.request, call]));
  const hoisting: Hoisting = { verdicts: new Map() };
  const hoister = new Hoister(graph, module);
  // The check of a cycle knows only the calls that the engine takes to be certain.
  const isCertain = ({ site }: RequireCall) =>
    site.timing === "always" || (site.isUnconditional && !graph.cycleOf(module));
  for (const request of module.facts.requests) {
    const call = calls.get(request);
    const isLoaded = graph.loads(module, request);
    if (call && isCertain(call)) {
      const obstacle = obstacleTo(call) ?? (isLoaded ? hoister.obstacleToMoving(request) : undefined);
      hoisting.verdicts.set(call, obstacle);
      if (obstacle) hoister.keep(request);
      else if (isLoaded) hoister.hoist(request);
    } else if (call?.site.timing === "maybe") hoister.keep(request);
    else if (!call && request.topLevel && isLoaded) {
      hoisting.obstacle ??= hoister.obstacleToMoving(request);
      hoister.hoist(request);
    }
  }
  for (const call of [...calls.values()].filter((each) => !isCertain(each))) {
    const details = { specifier: quoted(call.request) };
    const guard: ModuleObstacle | undefined = call.site.isGuarded ? { reason: "optional-require", details } : undefined;
    hoisting.verdicts.set(call, guard ?? obstacleTo(call) ?? hoister.obstacleToAnticipating(call));
  }
  return hoisting;
}
