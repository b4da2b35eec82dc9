import { loadPrinter } from "../edit/print.js";
import { Graph, type GraphOptions } from "../graph/graph.js";
import { Module, type Place } from "../graph/module.js";
import { filesOf } from "../graph/references/importers.js";
import type { AsideKind } from "../project/files/set-aside.js";
import { looksMinified } from "../project/files/set-aside.js";
import type { Project } from "../project/types.js";
import { restoreCarriageReturns, withLineFeeds } from "../source/carriage-returns.js";
import type { Decoded, Encoding } from "../source/encoding.js";
import { isMdx, isSource } from "../source/kinds.js";
import { readSource } from "../source/read.js";
import type { Revision } from "../source/revision.js";
import type { OffsetMap } from "../source/splice.js";
import { InputError } from "../util/input-error.js";
import { EditedText } from "./edited-text.js";
import { type Problem, problemOf } from "./workers/read-batch.js";
import type { Reader } from "./workers/reader.js";

/** The next version of a file. `module` is absent for a file that is not code, and `text` is null for a deleted one. */
export interface Update {
  path: string;
  text: string | null;
  module?: Module;
  offsetMap?: OffsetMap;
}

export interface Failure extends Problem {
  path: string;
}

/** Beyond so much text, memory matters more than the time that working out an original takes. */
const MAX_KEPT_ORIGINALS = 30_000_000;

/** The project in memory, as the rounds so far have left it. */
export class Draft {
  graph: Graph;
  /** Files to be edited that cannot be read or parsed. */
  readonly failures: Failure[] = [];
  /** The sources that are not parsed, and so not edited, because they are not the project's own code. */
  readonly setAside = new Map<string, AsideKind>();
  readonly #modules = new Map<string, Module>();
  /** Only those that are not UTF-8. */
  readonly #encodings = new Map<string, Encoding>();
  /** The texts as they were read, for the files that have CR line ends. Their modules have LFs in those places. */
  readonly #withCarriageReturns = new Map<string, string>();
  readonly #edited = new Map<string, EditedText>();
  #editedLength = 0;
  #revisions: Revision[] | undefined;

  constructor(
    project: Project,
    readonly options: GraphOptions & { paths?: readonly string[]; ignore?: readonly string[] },
  ) {
    this.graph = new Graph(project, options, this.#modules);
  }

  /** Reads the whole project. `overlay` has texts that stand in for those on disk. */
  async read(
    reader: Reader,
    targets: ReadonlySet<string>,
    onProgress: (done: number, total: number) => void,
    overlay?: ReadonlyMap<string, string>,
  ): Promise<void> {
    const { graph, setAside, options } = this;
    const { project } = graph;
    const files = project.files.filter((path) => isSource(path) || isMdx(path));
    const paths = [...new Set([...files, ...(overlay?.keys() ?? [])])];
    const isInPaths = project.namedBy(options.paths?.length ? options.paths : ["."]);
    const isNamed = (path: string) => overlay?.has(path) || isInPaths(path);
    for (const path of paths) {
      const kind = project.asideKindOf(path);
      if (kind && kind !== "nested-repository" && !isNamed(path)) setAside.set(path, kind);
    }

    const modules = new Map<string, Module>();
    // Test data may be broken on purpose, also where a test imports it. MDX may be documentation that nothing compiles.
    const mustParse = (path: string) => targets.has(path) && !setAside.has(path) && !isMdx(path);
    const fail = (path: string, problem: Problem) => mustParse(path) && this.failures.push({ path, ...problem });
    const encodings = this.#encodings;
    const withCarriageReturns = this.#withCarriageReturns;
    function* textsOf(batch: readonly string[]) {
      for (const path of batch) {
        try {
          const given = overlay?.get(path);
          const { text: asRead, encoding }: Decoded =
            given === undefined ? readSource(path) : { text: given, encoding: "utf8" };
          const text = withLineFeeds(asRead);
          if (text !== asRead) withCarriageReturns.set(path, asRead);
          if (encoding !== "utf8") encodings.set(path, encoding);
          if (looksMinified(path, text) && !isNamed(path)) setAside.set(path, "minified");
          else if (mustParse(path) || hasSettings(project, path)) yield { path, text };
        } catch (error) {
          fail(path, problemOf(error));
        }
      }
    }

    // Test data is code like any other once the project imports it, and so is what that imports in turn.
    const testData = new Set(paths.filter((path) => setAside.get(path) === "test-data"));
    for (let batch = paths.filter((path) => !setAside.has(path)); batch.length > 0; ) {
      const imported: string[] = [];
      await reader.read(textsOf(batch), ({ path, text }, reading) => {
        if ("problem" in reading) fail(path, reading);
        else {
          const module = new Module(path, text, reading, project, true);
          modules.set(path, module);
          setAside.delete(path);
          // Planning and editing would do this later. Now the other threads have work meanwhile.
          if (reader.hasThreads) loadPrinter();
          if (reader.hasThreads || testData.size > 0)
            for (const file of importsOf(graph, module)) if (testData.delete(file)) imported.push(file);
        }
        onProgress(modules.size, paths.length - setAside.size);
      });
      batch = imported;
    }
    // The order must not depend on which thread was faster.
    for (const path of paths) if (modules.has(path)) this.#modules.set(path, modules.get(path) as Module);
    this.failures.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  encodingOf(path: string): Encoding {
    return this.#encodings.get(path) ?? "utf8";
  }

  /** The current text of any file. */
  textOf(path: string): string {
    const known = this.#modules.get(path)?.text ?? this.#edited.get(path)?.current;
    if (typeof known === "string") return known;
    const { text, encoding } = readSource(path);
    this.#encodings.set(path, encoding);
    return text;
  }

  originalTextOf(path: string): string {
    return this.#edited.get(path)?.original ?? this.textOf(path);
  }

  /** Ends a round: the graph is replaced by one that has these versions. */
  commit(updates: readonly Update[]): void {
    this.#revisions = undefined;
    const others = new Map<string, string | null>();
    for (const { path, text, module, offsetMap } of updates) {
      (this.#edited.get(path) ?? this.#startEditing(path)).replace(text, offsetMap);
      if (module) this.#modules.set(path, module);
      else others.set(path, text);
      if (text === null) this.#modules.delete(path);
    }
    const { project, options, outside } = this.graph;
    this.graph = new Graph(others.size > 0 ? project.withEdits(others) : project, options, this.#modules, outside);
  }

  #startEditing(path: string): EditedText {
    const original = this.textOf(path);
    this.#editedLength += original.length;
    const edited = new EditedText(original, this.#editedLength <= MAX_KEPT_ORIGINALS);
    this.#edited.set(path, edited);
    return edited;
  }

  /** Returns a function that takes places in the current texts back to the files as they were read. */
  tracer(): (place: Place) => Place {
    let last: { path: string; trace: ((offset: number) => number) | undefined } | undefined;
    return ({ path, start }) => {
      if (last?.path !== path) last = { path, trace: this.#edited.get(path)?.tracer() };
      return { path, start: last.trace?.(start) ?? start };
    };
  }

  get revisions(): Revision[] {
    this.#revisions ??= [...this.#edited]
      .map(([path, edited]) => this.#revisionOf(path, edited))
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    return this.#revisions;
  }

  #revisionOf(path: string, edited: EditedText): Revision {
    const asRead = this.#withCarriageReturns.get(path);
    const { current } = edited;
    const after = asRead && current ? restoreCarriageReturns(current, asRead, edited.tracer()) : current;
    return { path, encoding: this.encodingOf(path), before: asRead ?? edited.original, after };
  }
}

/** The files that a module imports. Taking a file's path, as `require.resolve` does, is no import. */
function importsOf(graph: Graph, module: Module): string[] {
  try {
    const requests = module.facts.requests.filter(({ kind }) => kind !== "path");
    return requests.flatMap((request) => filesOf(graph.resolutionOf(module, request)));
  } catch (error) {
    // A broken manifest is an error only for a transform that needs it.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A broken manifest or tsconfig far from the given paths, in a fixture say, must not fail the run: its files are scanned. */
function hasSettings(project: Project, path: string): boolean {
  try {
    project.settingsOf(path);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
