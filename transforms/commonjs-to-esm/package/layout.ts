// Which files of a package may be converted, and what each is called afterwards. Planning narrows this down until every
// new name can be had.

import { extname } from "node:path";
import type { Module, Moves, Obstacle } from "../../../src/sdk/index.js";
import { isDeclarationFile, isWithin } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import { type CommonJsFiles, followsType } from "./candidates.js";
import { declarationPathFor, declarationsFor } from "./declarations.js";
import { withFormat } from "./names.js";
import { runsWithoutExtension } from "./node-versions.js";
import { isTypeModule, type PackageScope } from "./scopes.js";

export class PackageLayout {
  /** The modules that stay CommonJS for a reason of the package's. */
  readonly held: Map<Module, Obstacle>;
  /** The folders that get a manifest of their own, each with the file that needs it. */
  readonly marked = new Map<string, string>();
  /** The package gets `"type": "module"`. */
  readonly setsType: boolean;

  constructor(
    readonly context: PackageContext,
    readonly scope: PackageScope,
    readonly files: CommonJsFiles,
  ) {
    this.held = new Map(files.held);
    this.setsType = !context.options.mjs && !isTypeModule(scope);
  }

  isMarked(path: string): boolean {
    return [...this.marked.keys()].some((folder) => isWithin(folder, path));
  }

  get candidates(): Set<Module> {
    const isFree = (module: Module) => !this.held.has(module) && !this.isMarked(module.path);
    return new Set(this.files.modules.filter((module) => this.context.canEdit(module) && isFree(module)));
  }

  /** The path of a CommonJS file after the change. */
  pathOf(path: string, isConverted: boolean): string {
    const { graph, options } = this.context;
    if (!isConverted) return this.setsType && followsType(path) && !this.isMarked(path) ? withFormat(path, "c") : path;
    if (options.mjs) return withFormat(path, "m");
    return extname(path) === "" && runsWithoutExtension(graph.project, path) ? path : withFormat(path, "");
  }

  /** The renames of the code. */
  movesOf(converted: ReadonlySet<Module>): Map<string, string> {
    const { modules, others } = this.files;
    const { formats } = this.context.graph.project;
    const moves = [
      ...modules.map((module) => [module.path, this.pathOf(module.path, converted.has(module))] as const),
      // A build writes its output anew.
      ...others.filter((path) => !formats.isOutput(path)).map((path) => [path, this.pathOf(path, false)] as const),
    ];
    return new Map(moves.filter(([from, to]) => from !== to));
  }

  /** Declarations get the extension of their code. Those with an `export =` that describe no converted file stay CommonJS. */
  declarationMovesOf(moves: Moves, described: ReadonlyMap<Module, Module>): Map<string, string> {
    const { graph } = this.context;
    const renamed = new Map<string, string>();
    for (const module of this.setsType ? this.declarations : [])
      if (module.facts.commonjs && !described.has(module)) renamed.set(module.path, withFormat(module.path, "c"));
    for (const [from, to] of moves) {
      const beside = declarationPathFor(from);
      const path =
        declarationsFor(graph, from)?.path ?? (from.endsWith("js") && graph.project.kindAt(beside) && beside);
      const letter = /\.([cm])js$/.exec(to)?.[1] as "c" | "m" | undefined;
      if (path) renamed.set(path, withFormat(path, letter ?? ""));
    }
    return new Map([...renamed].filter(([from, to]) => from !== to));
  }

  /** The declaration files whose format `type` settles. */
  get declarations(): Module[] {
    const { isOutput } = this.context.graph.project.formats;
    return this.scope.modules.filter(
      ({ path }) => isDeclarationFile(path) && path.endsWith(".d.ts") && !this.isMarked(path) && !isOutput(path),
    );
  }
}
