import { forgetResolutions, Graph, type GraphOptions } from "../graph/graph.js";
import type { Module, Place } from "../graph/module.js";
import type { Moves } from "../project/files/file-edits.js";
import type { Project } from "../project/types.js";
import type { Encoding } from "../source/encoding.js";
import { readSource } from "../source/read.js";
import type { Rename, Revision } from "../source/revision.js";
import type { OffsetMap } from "../source/splice.js";
import { DraftFiles } from "./draft-files.js";
import type { ProjectAsRead } from "./read-project.js";
import { readProject } from "./read-project.js";
import type { Reader } from "./workers/reader.js";

/** The next version of a file. `module` is absent for a file that is not code, and `text` is null for a deleted one. */
export interface Update {
  /** The path that the file has before its round. */
  path: string;
  text: string | null;
  module?: Module;
  offsetMap?: OffsetMap;
  isNew?: true;
}

/** The project in memory, as the rounds so far have left it. */
export class Draft {
  graph: Graph;
  failures: ProjectAsRead["failures"] = [];
  setAside: ProjectAsRead["setAside"] = new Map();
  readonly #modules = new Map<string, Module>();
  readonly #files = new DraftFiles();
  /** The project as it is on disk. */
  readonly #original: Project;
  #revisions: Revision[] | undefined;

  constructor(
    project: Project,
    readonly options: GraphOptions & { paths?: readonly string[]; ignore?: readonly string[] },
  ) {
    this.#original = project;
    this.graph = new Graph(project, options, this.#modules);
  }

  /** Reads the whole project. `overlay` has texts that stand in for those on disk. */
  async read(
    reader: Reader,
    targets: ReadonlySet<string>,
    onProgress: (done: number, total: number) => void,
    overlay?: ReadonlyMap<string, string>,
  ): Promise<void> {
    const request = { targets, paths: this.options.paths, overlay, onProgress };
    const { modules, failures, setAside } = await readProject(this.graph, reader, this.#files, request);
    for (const module of modules) this.#modules.set(module.path, module);
    this.failures = failures;
    this.setAside = setAside;
  }

  encodingOf(path: string): Encoding {
    return this.#files.encodingOf(path);
  }

  /** The path under which a file was read, from the one that it has now. */
  originOf(path: string): string {
    return this.#files.originOf(path);
  }

  /** The other way round. */
  currentPathOf(origin: string): string {
    return this.#files.moves.get(origin) ?? origin;
  }

  /** Whether a path is that of one of the project's files, or of one that this run deletes. */
  holds(path: string): boolean {
    return this.graph.project.isListed(path) || this.#files.editedTextOf(path) !== undefined;
  }

  /** A file stays one of the `targets` when it moves, and a new file is one. */
  isTarget(path: string, targets: ReadonlySet<string>): boolean {
    return targets.has(this.originOf(path)) || this.#files.isNew(path);
  }

  /** The current text of any file. */
  textOf(path: string): string {
    const known = this.#modules.get(path)?.text ?? this.#files.editedTextOf(path)?.current;
    return known ?? this.#files.addText(path, readSource(this.originOf(path)));
  }

  originalTextOf(origin: string): string {
    const path = this.currentPathOf(origin);
    return this.#files.editedTextOf(path)?.original ?? this.textOf(path);
  }

  /**
   * The project once a round is committed. New text in a module changes none of its answers, unless that module is a
   * tool's config which follows a move. So without `moves`, the project and its caches may stay.
   */
  projectAfter(updates: readonly Update[], moves: Moves | undefined): Project {
    const { project } = this.graph;
    if (!moves)
      return project.withEdits(new Map(updates.filter(({ module }) => !module).map(({ path, text }) => [path, text])));
    const placed = (path: string) => moves.get(path) ?? path;
    const texts = new Map([...this.#files.texts()].map(([path, text]) => [placed(path), text]));
    for (const { path, text, isNew } of updates) texts.set(isNew ? path : placed(path), text);
    return project.withMoves(moves).withEdits(texts);
  }

  /** Ends a round: the graph is replaced by one that has these versions. */
  commit(updates: readonly Update[], moves?: Moves): void {
    this.#revisions = undefined;
    const project = this.projectAfter(updates, moves);
    for (const { path, text, module, offsetMap } of updates.filter(({ isNew }) => !isNew)) {
      this.#files.edit(path, text, offsetMap, (each) => this.textOf(each));
      if (module) this.#modules.set(path, module);
      else this.#modules.delete(path);
    }
    if (moves)
      this.#relocate(
        moves,
        updates.filter(({ isNew }) => isNew),
        project,
      );
    const { options, outside } = this.graph;
    this.graph = new Graph(project, options, this.#modules, moves ? undefined : outside);
  }

  /** Any module may now run in another way, and any specifier lead elsewhere. So each module is made anew. */
  #relocate(moves: Moves, created: readonly Update[], project: Project): void {
    this.#files.move(moves);
    const modules = [...this.#modules].map(([path, module]) => module.movedTo(moves.get(path) ?? path, project));
    for (const { path, text, module } of created) {
      this.#files.create(path, text as string);
      if (module) modules.push(module.movedTo(path, project));
    }
    this.#modules.clear();
    for (const module of modules.sort((a, b) => (a.path < b.path ? -1 : 1))) {
      forgetResolutions(module.facts);
      this.#modules.set(module.path, module);
    }
  }

  /** Returns a function that takes places in the current texts back to the files as they were read. */
  tracer(): (place: Place) => Place {
    let last: { path: string; trace: ((offset: number) => number) | undefined } | undefined;
    return ({ path, start }) => {
      if (last?.path !== path) last = { path, trace: this.#files.editedTextOf(path)?.tracer() };
      return { path: this.originOf(path), start: last.trace?.(start) ?? start };
    };
  }

  get revisions(): Revision[] {
    this.#revisions ??= this.#files.revisions();
    return this.#revisions;
  }

  get renames(): Rename[] {
    const ignored = new Set(this.#original.unlisted.filter(({ kind }) => kind === "ignored").map(({ path }) => path));
    return [...this.#files.moves]
      .map(([from, to]): Rename => (ignored.has(from) ? { from, to, isIgnored: true } : { from, to }))
      .sort((a, b) => (a.from < b.from ? -1 : 1));
  }
}
