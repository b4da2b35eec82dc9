import { basename } from "node:path";
import { Requests } from "../requests.js";
import { Tree } from "../tree.js";
import type { Binding, Request } from "../types.js";
import type { Source } from "./types.js";

/** The modules that one file's hacks copy from, and the files that their functions come from. */
export class Sources {
  readonly #sources = new Map<string, Source>();
  readonly #files = new Map<string, Requests>();

  constructor(readonly requests: Requests) {}

  of(request: Request, binding?: Binding): Source {
    return this.#intern({
      specifier: request.specifier,
      kind: request.kind === "require" || request.kind === "dynamic" ? request.kind : "import",
      request: this.requests.indexOf(request),
      local: binding?.local,
      isDefault: binding?.imported === "default",
    });
  }

  named(specifier: string, kind: Source["kind"]): Source {
    return this.#intern({ specifier, kind, isDefault: false });
  }

  own(): Source {
    const specifier = `./${basename(this.requests.tree.path)}`;
    return this.#intern({ specifier, kind: "require", local: "module.exports", isDefault: false });
  }

  read({ path, text }: { path: string; text: string }): Requests {
    const requests = this.#files.get(path) ?? new Requests(Tree.of(path, text));
    this.#files.set(path, requests);
    return requests;
  }

  #intern(source: Source): Source {
    const key = JSON.stringify(source);
    if (!this.#sources.has(key)) this.#sources.set(key, source);
    return this.#sources.get(key) as Source;
  }
}
