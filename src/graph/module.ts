import { type LazyFact, readLazyFact } from "../facts/facts.js";
import { packInnerScopes } from "../facts/scope/names.js";
import { loadingOf } from "../facts/side-effects/loading.js";
import type { Loading } from "../facts/side-effects/types.js";
import type { Facts, Request, Span } from "../facts/types.js";
import type { Importer, Package, Project } from "../project/types.js";
import { contains } from "../source/position.js";
import type { Runtime } from "./runtime.js";
import { runtimeOf } from "./runtime.js";

/** A place in a file. */
export interface Place {
  path: string;
  start: number;
}

/** One version of a parsed file. An edit makes a new `Module`. */
export class Module {
  readonly kind = "module";
  #lazyFacts: Map<LazyFact<unknown>, unknown> | undefined;
  #runtime: Runtime | undefined;
  #overridesRequire: boolean | undefined;

  /** @internal */
  constructor(
    readonly path: string,
    readonly text: string,
    readonly facts: Facts,
    readonly project: Project,
    /** It is one of the project's own files, rather than installed or ignored by git. */
    readonly isOwn: boolean,
  ) {}

  /** @internal The same text at another path, or in another view of the project. */
  movedTo(path: string, project: Project): Module {
    const moved = new Module(path, this.text, this.facts, project, this.isOwn);
    moved.#lazyFacts = this.#lazyFacts;
    return moved;
  }

  get runtime(): Runtime {
    this.#runtime ??= runtimeOf(this.facts, this.project.settingsOf(this.path));
    return this.#runtime;
  }

  /** Node's `require` of this ES module yields one of its exports, and not its namespace. */
  get overridesRequire(): boolean {
    this.#overridesRequire ??= this.facts.exports.some(({ name }) => name === "module.exports");
    return this.#overridesRequire;
  }

  get package(): Package | undefined {
    return this.project.packageOf(this.path);
  }

  get loading(): Loading {
    return this.facts.loading ?? this.read(loadingOf);
  }

  /** Packed; `facts/scope/names.ts` reads them. */
  get innerScopes(): string {
    return this.facts.innerScopes ?? this.read(packInnerScopes);
  }

  /** Parses the file again, so ask only where a cheap test of the facts or the text says that it is worth it. */
  read<T>(fact: LazyFact<T>): T {
    this.#lazyFacts ??= new Map();
    if (!this.#lazyFacts.has(fact)) this.#lazyFacts.set(fact, readLazyFact(this.path, this.text, fact));
    return this.#lazyFacts.get(fact) as T;
  }

  at(where: { start: number } | number): Place {
    return { path: this.path, start: typeof where === "number" ? where : where.start };
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  isIgnored(span: Span): boolean {
    for (const ignored of this.facts.ignored) if (contains(ignored, span)) return true;
    return false;
  }

  /** This file as the one that resolves a request of this kind. */
  asImporter({ kind }: Pick<Request, "kind">): Importer {
    if (kind === "require" || kind === "import-equals") return { path: this.path, loader: "require" };
    const isCompiledToRequire = kind !== "dynamic" && this.facts.language === "ts" && this.runtime.isCompiledToCommonJs;
    return { path: this.path, loader: isCompiledToRequire ? "require" : "import" };
  }
}
