import { basename } from "node:path";
import type { Binding, Request } from "../../../../src/sdk/index.js";
import { Requests, Tree } from "../../../../src/sdk/syntax.js";
import type { InjectionSource } from "./types.js";

/** The modules that one file's hacks copy from, and the files that their functions come from. */
export class InjectionSources {
  readonly #sources = new Map<string, InjectionSource>();
  readonly #files = new Map<string, Requests>();

  constructor(readonly requests: Requests) {}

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

  read({ path, text }: { path: string; text: string }): Requests {
    const requests = this.#files.get(path) ?? new Requests(Tree.of(path, text));
    this.#files.set(path, requests);
    return requests;
  }

  #intern(source: InjectionSource): InjectionSource {
    const key = JSON.stringify(source);
    if (!this.#sources.has(key)) this.#sources.set(key, source);
    return this.#sources.get(key) as InjectionSource;
  }
}
