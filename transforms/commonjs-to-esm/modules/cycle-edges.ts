// Which modules of a cycle load which after the change. A `require` in a function counts for the module whose code
// calls that function as it loads.
import type { Module, Place, Request } from "../../../src/sdk/index.js";
import { memoize } from "../../../src/sdk/index.js";
import { Reach, type RequestUse } from "./reach.js";
import type { ModuleSelection } from "./selection.js";
import { sourceOf } from "./source.js";
import { isEsModule } from "./targets.js";

/** One module loads another while it is loading itself. `via` is the `require`, if that stays a call. */
export interface CycleEdge {
  target: Module;
  via?: Place;
}

export class CycleEdges {
  readonly #reach: Reach;
  /** The uses of requests that may happen while a member's code runs. */
  readonly usesDuring = memoize((module: Module) => this.#reach.usesDuring(module, "possible"));
  readonly from = memoize((module: Module) => this.#findEdges(module));
  readonly #loadedBy = memoize((module: Module) => this.#findLoaded(module));

  /** `members` are a cycle today, if every lazy `require` is counted. */
  constructor(
    readonly selection: ModuleSelection,
    readonly members: ReadonlySet<Module>,
  ) {
    this.#reach = new Reach(selection.graph, members);
  }

  /** Its imports after the change, and the `require` calls that stay outside its functions. */
  #requestsAtLoadOf(module: Module): Request[] {
    const { selection } = this;
    const isLazy = (request: Request) =>
      selection.staysRequire(module, request) && sourceOf(module).requires.get(request.start)?.timing === "later";
    return module.facts.requests.filter(
      (request) => request.kind !== "dynamic" && selection.graph.loads(module, request) && !isLazy(request),
    );
  }

  /** A module, and the members that load with it. */
  #findLoaded(start: Module): Set<Module> {
    const loaded = new Set([start]);
    for (const module of loaded) {
      for (const request of this.#requestsAtLoadOf(module)) {
        const target = this.selection.graph.openTargetOf(module, request);
        if (target && this.members.has(target)) loaded.add(target);
      }
    }
    return loaded;
  }

  #findEdges(module: Module): CycleEdge[] {
    const { selection, members } = this;
    const { graph } = selection;
    const own = this.#requestsAtLoadOf(module).map((request) => ({ module, request }));
    const isLazyCall = (use: RequestUse) =>
      use.mention.isRequire && use.mention.depth > 0 && selection.staysRequire(use.module, use.request);
    const called = [
      ...this.#reach.usesDuring(module, "evident").filter(isLazyCall),
      ...this.usesDuring(module).filter((use) => isLazyCall(use) && !this.#wouldBeStale(module, use)),
    ];
    return [...own, ...called].flatMap(({ module: holder, request }) => {
      const target = graph.openTargetOf(holder, request);
      const via = selection.staysRequire(holder, request) ? holder.at(request) : undefined;
      return target && members.has(target) ? { target, via } : [];
    });
  }

  /**
   * We list more calls than really happen. One that would, today, get hold of a module that has yet to set its
   * exports is taken to be none, unless it is evident. What is evident is only known of CommonJS.
   */
  #wouldBeStale(running: Module, { module, request }: RequestUse): boolean {
    const { graph } = this.selection;
    if ([...this.members].some(isEsModule)) return false;
    const target = graph.openTargetOf(module, request);
    const isUnset = (each: Module) => {
      const lastStep = graph.loadStepsOf(each).at(-1)?.offset ?? 0;
      return (sourceOf(each).exports.replacedUntil ?? 0) > lastStep && this.#loadedBy(each).has(running);
    };
    const loaded = target ? [...this.#loadedBy(target)] : [];
    return target === running || loaded.some((each) => this.members.has(each) && isUnset(each));
  }
}
