import type { WrittenPath } from "../../facts/paths/types.js";
import type { Request } from "../../facts/types.js";
import type { BuildFolders } from "../../project/path-types.js";
import type { Importer } from "../../project/types.js";

interface Placed {
  /** The file that has it. */
  holder: string;
  written: WrittenPath;
  /** The request whose specifier it is, or is a part of, as in `./a.svg?raw`. */
  request?: Request;
}

/** A specifier that the resolver follows to a file. */
export interface ResolvedSpecifier extends Placed {
  kind: "specifier";
  importer: Importer;
  file: string;
}

/** Where a path starts. */
export interface PathStart {
  folder: string;
  /** The alias that stands for the folder, such as `@/`. It is a part of the written text. */
  lead: string;
  /** The way to the folder from that of the holder, if the two move together. */
  fromHolder?: string;
}

/** A path or a pattern whose start is known. */
export interface LocatedPath extends Placed {
  kind: "path";
  start: PathStart;
  /** What it spells, which need not exist. For a pattern, the folder before the first wildcard. */
  path: string;
  /** The text of a pattern after that folder. */
  wildcards?: string;
  /** The file that it means. Absent for a folder, a pattern, or a path that leads nowhere. */
  file?: string;
  /** It names this build's output, and `file` is the source. */
  build?: BuildFolders;
}

/** A specifier that leads to no file: a built-in, a package that is not installed, an alias that we do not know. Or a loose string. */
export interface UnresolvedSpecifier extends Placed {
  kind: "unresolved";
  importer: Importer;
}

/** One place that names a file, a folder, or the files that match a pattern. */
export type FileMention = ResolvedSpecifier | LocatedPath | UnresolvedSpecifier;
