import type { Package } from "./types.js";

/** How those who install a package reach one of its files. */
export type Publication =
  /** `main` or a key of `exports` names it, so its subpath survives a new file name. */
  | { kind: "entry"; isForRequire: boolean }
  /** A pattern of `exports` matches it. */
  | { kind: "pattern"; isForRequire: boolean }
  /** `bin` names it. */
  | { kind: "command" }
  /** The package has no `exports`, so the file's path is its subpath. */
  | { kind: "file" };

/** What a tsconfig makes of its files. */
export interface Compilation {
  tsconfig: string;
  /** In lower case, and empty if it is not set. */
  module: string;
  /** The names of the options that are set. */
  options: readonly string[];
  emits: boolean;
  /** It extends something that cannot be read, so an option may be set after all. */
  isPartial: boolean;
}

/** What depends on whether a file is CommonJS or an ES module. */
export interface Formats {
  /** The nearest manifest, whose `type` says how Node loads a `.js` file. */
  scopeOf(path: string): Package | undefined;
  /** Undefined in a private package. `--breaking` makes no difference to it. */
  publicationOf(path: string): Publication | undefined;
  /** Whether `npm pack` would take a file of this path. */
  isPacked(path: string): boolean;
  /** The tools that a package and the project's root use. */
  toolsOf(owner: Package): ReadonlySet<string>;
  /** The version of a tool that is installed for a package, or else the lowest that it asks for. */
  versionOf(tool: string, owner: Package): string | undefined;
  /** The commands of a package's scripts, and of the root's. */
  commandsOf(owner: Package): readonly string[];
  /** Whether a script hands this very file to `node` as the program to run. */
  isProgram(path: string): boolean;
  compilationOf(path: string): Compilation | undefined;
  /** The compilations of the tsconfigs in a package's own folder. */
  compilationsIn(owner: Package): readonly Compilation[];
  /** Whether a build writes this path. The file need not exist. */
  isOutput(path: string): boolean;
  /** The `.js` outputs that a manifest hands to Node, and that a build writes in its own format whatever `type` says. */
  fixedOutputsOf(owner: Package): readonly string[];
}
