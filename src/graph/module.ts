import { readTopic, type Topic } from "../facts/facts.js";
import { type Loading, loadingOf } from "../facts/loading.js";
import { packInnerScopes } from "../facts/names.js";
import type { Facts, Request, Span } from "../facts/types.js";
import type { Importer, Package, Project, Settings } from "../project/types.js";
import { contains } from "../source/position.js";

/** A place in a file. */
export interface Place {
  path: string;
  start: number;
}

/** Whatever the tsconfig says, Vue exposes imports to the template by name, and Svelte drops only marked types. */
function compiledAs({ component }: Facts, settings: Settings): Settings {
  if (!component) return settings;
  const keepsImports = settings.keepsImports || component.framework === "svelte";
  return { ...settings, keepsImports, markImportedTypes: true, isolatedModules: true };
}

/** One version of a parsed file. An edit makes a new `Module`. */
export class Module {
  readonly kind = "module";
  #topics: Map<Topic<unknown>, unknown> | undefined;
  #settings: Settings | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly facts: Facts,
    readonly project: Project,
    /** It is one of the project's own files, rather than installed or ignored by git. */
    readonly isOwn: boolean,
  ) {}

  get settings(): Settings {
    this.#settings ??= compiledAs(this.facts, this.project.settingsOf(this.path));
    return this.#settings;
  }

  get package(): Package | undefined {
    return this.project.packageOf(this.path);
  }

  get loading(): Loading {
    return this.facts.loading ?? this.read(loadingOf);
  }

  /** Packed; `facts/names.ts` reads them. */
  get innerScopes(): string {
    return this.facts.innerScopes ?? this.read(packInnerScopes);
  }

  /** The first names of the factories that this file's JSX calls. */
  get jsxFactories(): readonly string[] {
    const { jsx } = this.facts;
    return jsx ? (jsx.factories ?? this.settings.jsxFactories) : [];
  }

  /** Parses the file again, so ask only where a cheap test of the facts or the text says that it is worth it. */
  read<T>(topic: Topic<T>): T {
    this.#topics ??= new Map();
    if (!this.#topics.has(topic)) this.#topics.set(topic, readTopic(this.path, this.text, topic));
    return this.#topics.get(topic) as T;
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
    const isCompiledToRequire =
      kind !== "dynamic" && this.facts.language === "ts" && this.settings.format === "commonjs";
    return { path: this.path, loader: isCompiledToRequire ? "require" : "import" };
  }
}
