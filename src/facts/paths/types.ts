import type { Span } from "../../source/position.js";

/** A path, a glob or a specifier as it stands in some file. The span is what a new path would replace. */
export interface WrittenPath extends Span {
  /** Without quotes, a placeholder such as `<rootDir>/`, a query or a hash. */
  text: string;
  /**
   * Where it starts. `file`: in the folder of the file that has it. `cwd`: where the program is run, which is taken to be
   * its package or the root. `config`: in any of those three, as the tool likes. `root`: in the project's root. `site`: in the folder that is served as `/`.
   */
  from: "file" | "cwd" | "config" | "root" | "site";
  /** The way from there to where it really starts, as for `paths` under a `baseUrl`. */
  via?: string;
  /** `via` is written elsewhere in the file, and follows a move by itself. */
  isViaWritten?: boolean;
  /**
   * What it may leave out. `exact`: nothing. `module`: an extension or an index file. `any`: the same, unless it names a
   * folder. `stylesheet`: also the `_` of a partial. `specifier`: it is resolved as an import would be.
   */
  lookup: "exact" | "module" | "any" | "stylesheet" | "specifier";
  /** `@/a.png` or `~kit/a.css` may stand here. */
  mayBeAlias?: boolean;
  /** It may not lead out of the folder where it starts, like an entry of a manifest. */
  isConfined?: boolean;
  /** `*` and the like are wildcards in the text. In a `subpath` pattern, `*` runs across slashes. */
  wildcards?: "glob" | "subpath";
  /** What is added to the text at run time, with holes. The text is then a folder. */
  tail?: string;
  /**
   * What it does with the files that it matches, or that its folder holds. `loads`: the program needs them. `selects`: a
   * tool works on them. `roots`: a compiler accepts no others.
   * `publishes` and `keeps-effects` are a manifest's `files` and `sideEffects`.
   */
  purpose?: "loads" | "selects" | "roots" | "publishes" | "keeps-effects";
  /** Paths that stand in one list or one command have the same number. */
  list?: number;
  /** The text between this path and a further one, where it stands in a list. */
  separator?: string;
  /** A `url` escapes characters with `%`, and a `word` has no quotes around it. Anything else stands in a string. */
  syntax?: "url" | "word";
  /** Present if it is spread over arguments, as in `join(__dirname, "data", "a.json")`. */
  segments?: PathSegments;
  /** Nothing shows that the string is used as a path. */
  isLoose?: boolean;
  /** There is no text to rewrite: it is a bare `__dirname`, or stands in code that does not parse. */
  isFixed?: boolean;
}

export interface PathSegments {
  quote: string;
  /** Each name is an argument of its own. */
  isSplit: boolean;
  /** For each argument, the text before its opening quote and the number of names in it. */
  items: { gap: string; size: number }[];
}

export type PathTraits = Omit<WrittenPath, "start" | "end" | "text">;

export type ListTraits = Pick<WrittenPath, "list" | "separator">;
