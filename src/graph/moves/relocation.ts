import { basename, dirname, join } from "node:path";
import type { Moves } from "../../project/files/file-edits.js";
import { filesUnder } from "../../project/files/listing.js";
import type { Project } from "../../project/types.js";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom, isWithin, pathFrom } from "../../util/paths.js";

/** Where each path is once some files have moved. A folder moves if all its files do, and keep their places in it. */
export class Relocation {
  /** The folders that lose a file or gain one. */
  readonly #touched: ReadonlySet<string>;

  constructor(
    readonly project: Project,
    readonly moves: Moves,
  ) {
    const ends = [...moves].flat();
    this.#touched = new Set(ends.flatMap((path) => [...foldersUpFrom(dirname(path), project.root)]));
  }

  touches(folder: string): boolean {
    return this.#touched.has(folder);
  }

  /** For a file, a folder, or a path in a folder that has nothing there yet. */
  placeOf = (path: string): string => this.moves.get(path) ?? this.#placeOfOther(path);

  readonly #placeOfOther = memoize((path: string): string => {
    const { root, files } = this.project;
    if (path === root || !isWithin(root, path)) return path;
    const inside = this.touches(path) ? filesUnder(files, path) : [];
    if (inside.length === 0) return join(this.placeOf(dirname(path)), basename(path));
    const moved = this.commonFolderOf(path, inside);
    // `src` is still there when its only file goes to `src/shop`.
    return moved === undefined || isWithin(path, moved) ? path : moved;
  });

  /** The folder in which all these files end up at the places that they now have in `folder`, if there is one. */
  commonFolderOf(folder: string, files: readonly string[]): string | undefined {
    let common: string | undefined;
    for (const file of files) {
      const [inner, moved] = [pathFrom(folder, file), this.moves.get(file) ?? file];
      common ??= join(moved, ...inner.split("/").map(() => ".."));
      if (join(common, inner) !== moved) return undefined;
    }
    return common;
  }

  /** The files under a folder that move. */
  movedUnder(folder: string): string[] {
    return this.touches(folder) ? [...this.moves.keys()].filter((file) => isWithin(folder, file)) : [];
  }
}
