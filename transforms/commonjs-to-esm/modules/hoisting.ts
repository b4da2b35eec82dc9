// Which `require` calls of a module can become imports, which always run, and run before the module's code.
import type { Explorer, Target } from "../../../src/sdk/index.js";
import { isBuiltin, withoutNodePrefix } from "../../../src/sdk/index.js";
import { conflictOf, type Footprint, footprintOfCode, joined, LoadedSoFar } from "./footprints.js";
import { modulesUnder } from "./modules-under.js";
import type { ModuleObstacle } from "./reasons.js";
import { quoted, type RequireCall } from "./source.js";

/** Loading one of these prints a warning, changes other modules, or fails in some builds of Node. */
const DELICATE_BUILTINS = /^(?:_|domain|inspector|punycode|repl|sea|sqlite|sys|test|trace_events|wasi)/;

const isPure = ({ effect, readsEnvironment, readsState }: Footprint): boolean =>
  !(effect ?? readsEnvironment ?? readsState);

/** Goes through the calls that are sure to run. `earlier` is what those that stay have done by then. */
class Hoister {
  readonly loaded: LoadedSoFar;
  #earlier: Footprint = {};
  /** Requests that are hoisted, but not yet noted as loaded. Most modules never need to know. */
  readonly #pending: RequireCall[] = [];

  constructor(
    readonly graph: Explorer,
    readonly module: RequireCall["module"],
  ) {
    this.loaded = new LoadedSoFar(graph, module);
    for (const request of module.facts.requests)
      if (request.kind === "import" && request.topLevel && graph.loads(module, request)) this.loaded.add(request);
  }

  hoist(call: RequireCall): void {
    this.#pending.push(call);
  }

  keep(call: RequireCall): void {
    if (call.site.timing !== "later") this.#earlier = joined(this.#earlier, this.#footprintOf(call, false));
  }

  /** Why a call that always runs cannot run before the code above it. */
  obstacleToMoving(call: RequireCall): ModuleObstacle | undefined {
    const { graph, module } = this;
    const target = graph.openTargetOf(module, call.request);

    const isReachable = (owner: Target) =>
      owner.kind !== "module" || (target !== undefined && modulesUnder(graph, target).has(owner));
    const code = footprintOfCode(graph, module, isReachable, call.request.start);
    const earlier = joined(code, this.#earlier);
    if (isPure(earlier)) return undefined;
    const later = this.#footprintOf(call, false);
    if (earlier.effect) earlier.mayChangeEnvironment ??= this.loaded.mayChangeEnvironment;
    const conflict = conflictOf(earlier, later);
    if (!conflict) return undefined;
    return {
      reason: "require-order",
      cause: conflict.cause,
      details: { specifier: quoted(call.request), why: conflict.why },
    };
  }

  /** Why a call that may run at any time, or never, cannot always run at the start. */
  obstacleToAnticipating(call: RequireCall): ModuleObstacle | undefined {
    const { module, request, site } = call;
    const { effect, readsEnvironment, readsState } = this.#footprintOf(call, true);
    const isDelicate = isBuiltin(request.specifier) && DELICATE_BUILTINS.test(withoutNodePrefix(request.specifier));
    const acts = effect ?? (site.isDiscarded || isDelicate ? module.at(request) : undefined);
    const cause = acts ?? readsEnvironment ?? readsState;
    const why = acts ? "may have an effect" : "may depend on when that happens";
    return cause && { reason: "lazy-require", cause, details: { specifier: quoted(request), why } };
  }

  #footprintOf({ request }: RequireCall, isAnyStateShared: boolean): Footprint {
    for (const hoisted of this.#pending.splice(0)) this.loaded.add(hoisted.request);
    return this.loaded.footprintOf(request, (owner) => isAnyStateShared || this.loaded.has(owner));
  }
}

/**
 * For each call, what keeps it a call, or undefined if it becomes an import. They are listed in the order of those
 * imports: first the calls that always run, then the others. `obstacleTo` has the reasons that are not about order.
 */
export function hoistingOf(
  graph: Explorer,
  calls: readonly RequireCall[],
  obstacleTo: (call: RequireCall) => ModuleObstacle | undefined,
): Map<RequireCall, ModuleObstacle | undefined> {
  const verdicts = new Map<RequireCall, ModuleObstacle | undefined>();
  if (!calls[0]) return verdicts;
  const hoister = new Hoister(graph, calls[0].module);
  // The check of a cycle knows only the calls that the engine takes to be certain.
  const isCertain = ({ module, site }: RequireCall) =>
    site.timing === "always" || (site.isUnconditional && !graph.cycleOf(module));
  for (const call of calls) {
    if (isCertain(call)) {
      const obstacle = obstacleTo(call) ?? hoister.obstacleToMoving(call);
      verdicts.set(call, obstacle);
      if (obstacle) hoister.keep(call);
      else hoister.hoist(call);
    } else if (call.site.timing === "maybe") hoister.keep(call);
  }
  for (const call of calls) {
    if (isCertain(call)) continue;
    const details = { specifier: quoted(call.request) };
    const guard: ModuleObstacle | undefined = call.site.isGuarded ? { reason: "optional-require", details } : undefined;
    verdicts.set(call, guard ?? obstacleTo(call) ?? hoister.obstacleToAnticipating(call));
  }
  return verdicts;
}
