import type { Importer, Package, Resolution } from "./types.js";

/** A folder of output, and the folder of sources that it mirrors. */
export interface BuildFolders {
  outDir: string;
  rootDir: string;
  /** A tsconfig says so, rather than a convention. */
  isConfigured: boolean;
}

/** A resolution, and the way that led to it. */
export interface SpecifierRoute {
  resolution: Resolution;
  way: "relative" | "alias" | "imports" | "package";
  alias?: { key: string };
  /** The specifier names this build's output, and the resolution is its source. */
  build?: BuildFolders | undefined;
}

/** The single steps of resolution, for following a path that is not a plain specifier, or that has to be written again. */
export interface PathLookup {
  routeOf(specifier: string, importer: Importer): SpecifierRoute;
  /** The path that a specifier spells, before an extension or an index file is added. Undefined for a mere name. */
  writtenPathOf(specifier: string, importer: Importer): string | undefined;
  /** The module at a path that may lack its extension or index file. For the output of a build, that is its source. */
  moduleAt(path: string): { path: string; build?: BuildFolders } | undefined;
  /** The builds that may have made a path. */
  buildsOf(output: string): BuildFolders[];
  /** Whether a build is known to name each output after its source, which a bundler need not do. */
  mirrorsEach(build: BuildFolders): boolean;
  /** The paths that the aliases of a file make of a specifier, and the specifiers that they give a path. */
  aliasesOf(importer: string): {
    expand(specifier: string): { key: string; target: string }[];
    abbreviate(path: string): { key: string; specifier: string }[];
  };
  /** The keys of a manifest's map, with their `*` filled in, that lead to a file. */
  subpathsOf(owner: Package, field: "exports" | "imports" | "publishConfig.exports", file: string): readonly string[];
  /** Whether a file's package asks for another, rather than finding it by the luck of hoisting. */
  isDeclared(name: string, importer: string): boolean;
  /** Where a symbolic link leads. Undefined if nothing is there. */
  realPathOf(path: string): string | undefined;
  /** A path with the links among its folders resolved, as far as those exist. Its last name stays, also that of a link. */
  withRealFolders(path: string): string;
}
