// Which rewrites pay: those after which a file no longer loads a barrel, and those that let a barrel be deleted.
import type { Import, Module, Request } from "../../../src/sdk/index.js";
import { globMatcher, isSkipped, perRun } from "../../../src/sdk/index.js";
import { isPureBarrel, ownCodeOf } from "../barrels.js";
import { trace } from "../flatten.js";
import type { Flattening, Limits } from "../options.js";
import { isRepointed } from "../repoint-whole.js";
import { leavesBarrel } from "../worth.js";
import type { Removal } from "./options.js";

/** The files that something imported before the run. A barrel that nothing did may be an entry, and is not ours to delete. */
const importedAtFirst = perRun(({ graph }: Removal) => {
  const imported = [...graph.modules.values()].filter(
    (module) => graph.passesAnythingOn(module) && graph.importersOf(module).length > 0,
  );
  return new Set(imported.map(({ path }) => path));
});

export class BarrelLimits implements Limits {
  readonly flattening: Flattening;
  readonly #isChosen: (path: string) => boolean;
  readonly #imported: ReadonlySet<string>;
  readonly #canGo = new Map<Module, boolean>();

  /** `trial` has flags that the user did not give, to find out what they would free. */
  constructor(removal: Removal, trial: Flattening["options"] = {}) {
    const { graph, options } = removal;
    this.flattening = {
      ...removal,
      options: { ...options, bareImports: options.bareImports ?? 0, ...trial, moveMocks: true, prune: false },
      limits: this,
    };
    this.#isChosen = options.only?.length ? globMatcher(options.only, graph.options.cwd) : () => true;
    this.#imported = importedAtFirst(removal);
  }

  isChosen(module: Module): boolean {
    return this.flattening.graph.passesAnythingOn(module) && this.#isChosen(module.path);
  }

  /** A module with code of its own is a facade that its importers chose, unless it is a package that `--into` names. */
  maySkip(module: Module): boolean {
    return this.isChosen(module) && (!module.isOwn || !ownCodeOf(this.flattening.graph, module));
  }

  concerns(module: Module, request: Request, barrel: Module): boolean {
    const { graph } = this.flattening;
    if (!this.maySkip(barrel)) return false;
    if (!graph.loads(module, request)) return this.#onlyTypesHold(barrel);
    // Nothing is gained while another statement of the file goes on loading the barrel.
    const twins = module.facts.requests.filter(
      (each) => each !== request && each.specifier === request.specifier && each.topLevel && graph.loads(module, each),
    );
    return (
      twins.every((twin) => this.canLeave({ module, request: twin }, barrel)) ||
      !this.canLeave({ module, request }, barrel)
    );
  }

  /** Whether nothing but importers stands between a barrel and its deletion. */
  mayDelete(barrel: Module): boolean {
    const { graph, canEdit } = this.flattening;
    return (
      this.#imported.has(barrel.path) &&
      canEdit(barrel) &&
      this.maySkip(barrel) &&
      isPureBarrel(graph, barrel) &&
      !graph.unseenUserOf(barrel)
    );
  }

  /** Whether one request would move whole, as far as its names say. */
  canLeave({ module, request }: Import, barrel: Module): boolean {
    const { flattening } = this;
    if (!flattening.canEdit(module, request) || isSkipped(flattening, request.specifier) || request.attributes)
      return false;
    const tracing = trace(flattening, module, request, barrel);
    return leavesBarrel(flattening, tracing) && (!isRepointed(request) || tracing.groups.length === 1);
  }

  /** The imports of types cost nothing, so they move only once they are all that keeps a barrel, and all of them can. */
  #onlyTypesHold(barrel: Module): boolean {
    const { graph } = this.flattening;
    if (!this.#canGo.has(barrel)) {
      // Barrels that import each other do not free each other.
      this.#canGo.set(barrel, false);
      const goes = (each: Import) =>
        (!graph.loads(each.module, each.request) && this.canLeave(each, barrel)) || this.#onlyTypesHold(each.module);
      this.#canGo.set(barrel, this.mayDelete(barrel) && graph.importersOf(barrel).every(goes));
    }
    return this.#canGo.get(barrel) as boolean;
  }
}
