// Which candidates become ES modules, and which of their `require` calls become imports.
import type { Explorer, Module, Request } from "../../../src/sdk/index.js";
import { isDeclarationFile, isObstacle } from "../../../src/sdk/index.js";
import { type Hoisting, hoistingOf } from "./hoisting.js";
import { pinOf } from "./pins.js";
import type { ModuleObstacle } from "./reasons.js";
import type { RequireCall } from "./source.js";
import { importedPathOf, obstacleInSpecifier, offerOf } from "./targets.js";
import type { Terms } from "./terms.js";

/** It only ever shrinks: a module is left, or a call is kept, and what depends on that is decided again. */
export class ModuleSelection {
  readonly converted = new Set<Module>();
  readonly left = new Map<Module, ModuleObstacle>();
  readonly #withheld = new Map<Request, ModuleObstacle>();
  readonly #hoistings = new Map<Module, Hoisting>();

  constructor(
    readonly graph: Explorer,
    readonly terms: Terms,
  ) {
    for (const module of terms.candidates) {
      const pin = pinOf(graph, module);
      if (pin) this.left.set(module, pin);
      else this.converted.add(module);
    }
  }

  /** It grows whenever something is decided anew. */
  get version(): number {
    return this.left.size + this.#withheld.size;
  }

  leave(module: Module, obstacle: ModuleObstacle): void {
    if (!this.converted.delete(module)) return;
    this.left.set(module, obstacle);
    for (const importer of this.graph.importersOf(module)) this.#hoistings.delete(importer.module);
  }

  withhold({ module, request }: RequireCall, obstacle: ModuleObstacle): void {
    this.#withheld.set(request, obstacle);
    this.#hoistings.delete(module);
  }

  hoistingIn(module: Module): Hoisting {
    const hoisting = this.#hoistings.get(module) ?? hoistingOf(this.graph, module, (call) => this.#obstacleTo(call));
    this.#hoistings.set(module, hoisting);
    return hoisting;
  }

  verdictsIn(module: Module): Hoisting["verdicts"] {
    return this.hoistingIn(module).verdicts;
  }

  hoistedIn(module: Module): RequireCall[] {
    return this.converted.has(module) ? [...this.verdictsIn(module)].flatMap(([call, kept]) => (kept ? [] : call)) : [];
  }

  /** Whether a request still goes through `require` after the change. */
  staysRequire(module: Module, request: Request): boolean {
    if (request.typeOnly || isDeclarationFile(module.path) || module.asImporter(request).loader !== "require")
      return false;
    if (!this.converted.has(module)) return true;
    return [...this.verdictsIn(module)].some(([call, obstacle]) => obstacle && call.request === request);
  }

  /** The converted module that a request leads to. */
  convertedTargetOf(module: Module, request: Request): Module | undefined {
    const resolution = this.graph.resolutionOf(module, request);
    const target = resolution.kind === "file" ? this.graph.modules.get(resolution.path) : undefined;
    return target && this.converted.has(target) ? target : undefined;
  }

  /** The same for the import that takes the place of a call. */
  importedTargetOf(call: RequireCall): Module | undefined {
    const target = this.convertedTargetOf(call.module, call.request);
    return target && importedPathOf(this.graph, call) === target.path ? target : undefined;
  }

  #obstacleTo(call: RequireCall): ModuleObstacle | undefined {
    const obstacle = this.#withheld.get(call.request) ?? obstacleInSpecifier(this.graph, call);
    if (obstacle || this.importedTargetOf(call)) return obstacle;
    const offer = offerOf(this.graph, this.terms, call);
    return isObstacle(offer) ? offer : undefined;
  }
}
