import type { AbsentPart } from "./files/git-index.js";
import type { AsideKind } from "./files/set-aside.js";
import type { Unlisted } from "./files/tree.js";
import type { StyleLookup } from "./tool-configs/style/types.js";

/** Why a module has users that cannot be seen. */
export interface Exposure {
  kind: "manifest" | "published" | "convention" | "flag";
  /** For a message: "`exports` of package.json", "a Storybook story". */
  detail: string;
  /** Of a convention: it is only named on a command line, which may run it, check it or bundle it. */
  isInScript?: true;
}

/** Where a manifest or tsconfig names a file. */
export interface Listed {
  file: string;
  /** For a message: "`files` of tsconfig.json". */
  detail: string;
}

/** Which files are the project, who may use them from outside it, and what style they are held to. */
export interface Inventory extends StyleLookup {
  /** Every file under the root that git tracks or would not ignore, outside `node_modules`, once each and sorted. */
  readonly files: readonly string[];
  /** What git has and the disk lacks. The code in there may use any file. */
  readonly absent: readonly AbsentPart[];

  /** The symbolic links, and the files and folders that git ignores, in the folders of the project. */
  readonly unlisted: readonly Unlisted[];

  /** Whether `files` has this path. */
  isListed(path: string): boolean;
  /** What is at a path, listed or not. Symbolic links are followed. */
  kindAt(path: string): "file" | "folder" | undefined;
  /** The text of a file that is not a module, with the edits of earlier rounds. Throws `Unreadable`. */
  textOf(path: string): string;

  /**
   * The files that `paths` (files, folders, globs; from `cwd`) reach, less the `ignore` globs. Those of a nested
   * repository count only for a path that lies in it.
   * @internal
   */
  select(paths: readonly string[], ignore: readonly string[]): Set<string>;
  /** Why a file's path says that it is not the project's own code. */
  asideKindOf(path: string): AsideKind | undefined;
  /** Matches the files that `paths` ask for even if they are set aside: by name, or by a folder that is set aside too. */
  namedBy(paths: readonly string[]): (path: string) => boolean;

  exposureOf(path: string): Exposure | undefined;
  /** Whether the file would be public but for `--breaking`. */
  isGivenUp(path: string): boolean;
  /** @internal Where a manifest or tsconfig names the file itself, rather than by a pattern. */
  listingOf(path: string): Listed | undefined;
}
