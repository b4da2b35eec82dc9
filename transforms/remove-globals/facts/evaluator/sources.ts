import { basename } from "node:path";
import type { Binding, Request } from "../../../../src/sdk/index.js";
import { memoize } from "../../../../src/sdk/index.js";
import { Requests, Tree } from "../../../../src/sdk/syntax.js";
import type { Definer, InjectionContext, InjectionSource } from "../types.js";

/** What all evaluations of one file share: the modules that it copies from, and the files of its helpers. */
export class InjectionSources {
  readonly #sources = new Map<string, InjectionSource>();
  readonly read = memoize(({ path, text }: Definer["module"]) => new Requests(Tree.of(path, text)));

  constructor(
    readonly requests: Requests,
    readonly project: InjectionContext,
  ) {}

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
