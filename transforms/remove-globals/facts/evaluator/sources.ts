import { basename } from "node:path";
import type { Binding, Request } from "../../../../src/sdk/index.js";
import { memoize } from "../../../../src/sdk/index.js";
import { Requests, Tree } from "../../../../src/sdk/syntax.js";
import type { Definer, InjectionContext, InjectionSource } from "../types.js";
import { OutOfSteps } from "./terms.js";

/**
 * How many expressions and statements are evaluated for one file, over all attempts. Copying takes steps for each
 * export, so the budget grows with the exports that the file's code lists.
 */
const STEPS_PER_FILE = 50_000;
const STEPS_PER_EXPORT = 2_000;

/** What all evaluations of one file share: the modules that it copies from, its helpers' files, and the budget. */
export class InjectionSources {
  #stepsLeft = STEPS_PER_FILE;
  readonly #listed = new Set<InjectionSource>();
  readonly #sources = new Map<string, InjectionSource>();
  readonly read = memoize(({ path, text }: Definer["module"]) => new Requests(Tree.of(path, text)));

  constructor(
    readonly requests: Requests,
    readonly project: InjectionContext,
  ) {}

  step(count = 1): void {
    this.#stepsLeft -= count;
    if (this.#stepsLeft < 0) throw new OutOfSteps();
  }

  /** `all` includes the members that are not enumerable. */
  keysOf(source: InjectionSource, all: boolean): string[] {
    const keys = this.project.keysOf(source, all);
    if (!this.#listed.has(source)) this.#stepsLeft += keys.length * STEPS_PER_EXPORT;
    this.#listed.add(source);
    return keys;
  }

  of(request: Request, binding?: Binding): InjectionSource {
    return this.#intern({
      specifier: request.specifier,
      kind: request.kind === "require" || request.kind === "dynamic" ? request.kind : "import",
      request: this.requests.indexOf(request),
      local: binding?.local,
      isDefault: binding?.imported === "default",
    });
  }

  named(specifier: string, kind: InjectionSource["kind"]): InjectionSource {
    return this.#intern({ specifier, kind, isDefault: false });
  }

  own(): InjectionSource {
    const specifier = `./${basename(this.requests.tree.path)}`;
    return this.#intern({ specifier, kind: "require", local: "module.exports", isDefault: false });
  }

  #intern(source: InjectionSource): InjectionSource {
    const key = JSON.stringify(source);
    if (!this.#sources.has(key)) this.#sources.set(key, source);
    return this.#sources.get(key) as InjectionSource;
  }
}
