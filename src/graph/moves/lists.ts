// A glob in a config can be widened to keep a file that has moved out of it.
//
//   "test": "mocha test/*.js"     gains `test/*.cjs` once a test has that extension
//   "files": ["src"]              gains `shims/polyfill.js` once that has left `src`
import { dirname, extname } from "node:path";
import { groupBy } from "../../util/collections.js";
import { isWithin, pathFrom, stemOf } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import { coverageOf, isInManifestList } from "../mentions/coverage.js";
import type { LocatedPath } from "../mentions/types.js";
import { importersOf } from "../references/importers.js";
import { folderAfter } from "./endings.js";
import { startAfter } from "./paths.js";
import type { Relocation } from "./relocation.js";

export class Lists {
  readonly #byHolder: Map<string, LocatedPath[]>;

  constructor(
    readonly graph: Graph,
    readonly relocation: Relocation,
    paths: readonly LocatedPath[],
  ) {
    this.#byHolder = groupBy(paths, ({ holder }) => holder);
  }

  /** Those of some moved files that no other entry of a mention's list will cover. */
  uncovered(mention: LocatedPath, files: readonly string[]): string[] {
    const { list, purpose } = mention.written;
    const others = (files.length > 0 ? (this.#byHolder.get(mention.holder) ?? []) : []).filter(
      (other) => other !== mention && other.written.list === list && other.written.purpose === purpose,
    );
    return files.filter((file) => !others.some((other) => this.#coversAfter(other, file)));
  }

  #coversAfter(mention: LocatedPath, file: string): boolean {
    if (mention.file !== undefined) return mention.file === file;
    const [folder, moved] = [folderAfter(this.relocation, mention.path), this.relocation.placeOf(file)];
    return isWithin(folder, moved) && coverageOf(mention)(pathFrom(folder, moved));
  }

  /** Whether a module that stays in a folder imports a file. */
  isImportedFrom(folder: string, file: string): boolean {
    const importers = importersOf(this.graph, this.graph.fileAt(file));
    return importers.some(({ module }) => isWithin(folder, this.relocation.placeOf(module.path)));
  }

  /** A module that nothing uses may well be moved so as not to be published any more. */
  #mustBePublished(file: string): boolean {
    const { graph, relocation } = this;
    if (!graph.modules.has(file) || dirname(file) === dirname(relocation.placeOf(file))) return true;
    const isPacked = ({ module }: { module: { path: string } }) => graph.project.formats.isPacked(module.path);
    return graph.project.listingOf(file) !== undefined || importersOf(graph, graph.fileAt(file)).some(isPacked);
  }

  /** The entries that keep the `lost` files in a manifest's list. Undefined for any other list. */
  entriesFor(mention: LocatedPath, lost: readonly string[]): string[] | undefined {
    const { text, purpose, separator } = mention.written;
    if (!isInManifestList(mention) || separator === undefined) return undefined;
    const start = startAfter(this.relocation, mention);
    return lost
      .filter((file) => purpose !== "publishes" || this.#mustBePublished(file))
      .map(this.relocation.placeOf)
      .filter((file) => isWithin(start, file))
      .map((file) => (text.startsWith("./") ? "./" : "") + pathFrom(start, file));
  }

  /**
   * The wildcards that match the `lost` files too, if these only change their extension. `keepsOwn` says that the old
   * extension still has files.
   */
  wildcardsFor(
    { written, wildcards = "" }: LocatedPath,
    lost: readonly string[],
    keepsOwn: boolean,
  ): string[] | undefined {
    const { placeOf } = this.relocation;
    const [, stem, own] = /^(.*)\.(\w+)$/s.exec(wildcards) ?? [];
    const keepsPlace = (file: string) => stemOf(placeOf(file)) === stemOf(file);
    if (written.wildcards !== "glob" || !own || lost.length === 0 || !lost.every(keepsPlace)) return undefined;
    const endings = [...new Set([...(keepsOwn ? [own] : []), ...lost.map((file) => extname(placeOf(file)).slice(1))])];
    // Not every shell expands braces, so they are used only where there is room for one glob.
    const isAlone = written.separator === undefined && endings.length > 1;
    return isAlone ? [`${stem}.{${endings.join(",")}}`] : endings.map((ending) => `${stem}.${ending}`);
  }
}
