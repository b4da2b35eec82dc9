import { outsideFactsOf } from "../facts/facts.js";
import type { Facts, Request } from "../facts/types.js";
import type { Project, Resolution } from "../project/types.js";
import { isSource } from "../source/kinds.js";
import { Unreadable } from "../source/unreadable.js";
import { Module } from "./module.js";

export interface GraphOptions {
  cwd: string;
  trust?: readonly string[];
  load?: readonly string[];
  assumePure?: readonly string[];
  /** Installed packages whose modules are followed like the project's own. */
  into?: readonly string[];
}

/** What a request leads to. Within one graph, equal targets are the same object. */
export type Target =
  | Module
  | { kind: "builtin"; name: string }
  /** A stylesheet, JSON or any other file that is not code. */
  | { kind: "asset"; path: string }
  /** Code whose exports cannot be told: it does not parse, or `require` gets its `"module.exports"` export. */
  | { kind: "unreadable"; path: string }
  | { kind: "unresolved"; specifier: string };

/** A request remembers its resolution: a map from requests would cost more than the facts themselves. */
type Resolved = Request & { resolution?: Resolution };

/** For facts that are used again in a project where files or manifests have changed. */
export function forgetResolutions({ requests }: Facts): void {
  for (const request of requests as readonly Resolved[]) request.resolution = undefined;
}

/** The request as it would be with another specifier. */
export const redirected = (request: Resolved, specifier: string): Resolved => ({
  ...request,
  specifier,
  resolution: undefined,
});

/** The project at one moment. Questions about it are functions that take it; `perGraph` makes them remember. */
export class Graph {
  /** @internal By the number of the question. */
  readonly answers: ({ value: unknown } | undefined)[] = new Array(questions).fill(undefined);

  /** @internal */
  constructor(
    readonly project: Project,
    readonly options: GraphOptions,
    /** The project's own files that parse, in the order of their paths. */
    readonly modules: ReadonlyMap<string, Module>,
    /** @internal Every other target so far. It is shared by the graphs of one run, since no edit changes these. */
    readonly outside = new Map<string, Target>(),
  ) {}

  /** @internal Frees the memory of the answers so far. */
  forget(): void {
    this.answers.fill(undefined);
  }

  resolutionOf(module: Module, request: Resolved): Resolution {
    request.resolution ??= this.project.resolve(request.specifier, module.asImporter(request));
    return request.resolution;
  }

  targetOf(module: Module, request: Request): Target {
    const resolution = this.resolutionOf(module, request);
    if (resolution.kind === "file") {
      const { path } = resolution;
      const file = this.fileAt(path);
      const isOpaque =
        file.kind === "module" && file.overridesRequire && module.asImporter(request).loader === "require";
      return isOpaque ? this.#intern(`!${path}`, () => ({ kind: "unreadable", path })) : file;
    }
    const { specifier } = request;
    if (resolution.kind === "builtin") return this.#intern(resolution.name, () => resolution);
    return this.#intern(`?${specifier}`, () => ({ kind: "unresolved", specifier }));
  }

  /** The declaration file that describes a request's target, if it has one. */
  declarationsOf(module: Module, request: Request): Module | undefined {
    const resolution = this.resolutionOf(module, request);
    const target =
      resolution.kind === "file" && resolution.declarations ? this.fileAt(resolution.declarations) : undefined;
    return target?.kind === "module" ? target : undefined;
  }

  /** What the request means under other conditions or on other platforms. */
  variantsOf(module: Module, request: Request): Target[] {
    const resolution = this.resolutionOf(module, request);
    return (resolution.kind === "file" && resolution.variants?.map((path) => this.fileAt(path))) || [];
  }

  /** Files outside the project are read when they are first asked for. */
  fileAt(path: string): Target {
    return this.modules.get(path) ?? this.#intern(path, () => this.#read(path));
  }

  #read(path: string): Target {
    if (!isSource(path)) return { kind: "asset", path };
    try {
      const text = this.project.textOf(path);
      return new Module(path, text, outsideFactsOf(path, text), this.project, false);
    } catch (error) {
      if (error instanceof Unreadable) return { kind: "unreadable", path };
      throw error;
    }
  }

  #intern(key: string, make: () => Target): Target {
    const target = this.outside.get(key) ?? make();
    this.outside.set(key, target);
    return target;
  }
}

let questions = 0;

/** Computes something once for each graph. */
export function perGraph<T, G extends Graph = Graph>(compute: (graph: G) => T): (graph: G) => T {
  const index = questions++;
  return (graph) => {
    graph.answers[index] ??= { value: compute(graph) };
    return graph.answers[index].value as T;
  };
}

/** Computes something once for each graph and key. */
export function perKey<Key, T, G extends Graph = Graph>(compute: (graph: G, key: Key) => T): (graph: G, key: Key) => T {
  const index = questions++;
  // It is asked millions of times in a run, so it does without `perGraph` and `memoize`, which would add two calls to each.
  return (graph, key) => {
    graph.answers[index] ??= { value: new Map() };
    const answers = graph.answers[index].value as Map<Key, T>;
    let answer = answers.get(key) as T;
    if (answer === undefined && !answers.has(key)) {
      answer = compute(graph, key);
      answers.set(key, answer);
    }
    return answer;
  };
}

/** `@scope/name` for `@scope/name/sub`; undefined for a path or a subpath import. */
export const packageNameOf = (specifier: string): string | undefined =>
  /^(?:@[^/]+\/)?[\w][^/:]*(?=\/|$)/.exec(specifier)?.[0];

/** Whether a list of packages, as given to `--trust`, covers a specifier. */
export const listsPackage = (packages: readonly string[] | undefined, specifier: string): boolean =>
  packages?.some((name) => specifier === name || specifier.startsWith(`${name}/`)) ?? false;
