import type { Span } from "../types.js";

/** A module whose exports are copied. Equal sources of one file are the same object. */
export interface Source {
  specifier: string;
  kind: "import" | "require" | "dynamic";
  /** Its index among the file's requests; absent where the specifier is put together, and for the file itself. */
  request?: number;
  /** The variable that holds it; `module.exports` for the file itself. */
  local?: string;
  /** It is the default import rather than the namespace. */
  isDefault: boolean;
}

/** One export, as a hack hands it out. */
export interface Copy {
  source: Source;
  imported: string;
}

/** A declaration that a hack relies on, in the hack's file or another. */
export interface Aid {
  path: string;
  name?: string;
  /** Its code. */
  span: Span;
  /** The statement to remove once it is unused. Absent where it cannot go by itself. */
  statement?: Span;
  /** Where it is named, other than to export it. */
  references: Span[];
  /** `removal` is absent for an export that goes with the declaration, and for an item of `export { … }`. */
  exports: { name: string; removal?: Span; isStatement: boolean }[];
}

/** Code that copies exports into a scope. The span is what goes when it is removed. */
export interface Site extends Span {
  into: "global" | "eval" | "with";
  /** By the name that they get. */
  copies: Map<string, Copy>;
  sources: Source[];
  aids: Aid[];
  /** How the file spells the global object. */
  holder: string;
  /** The offset of code that does something besides copying. */
  doesMore?: number;
  /** The offset of a condition, or of a function that may never be called. */
  condition?: number;
  /** It is a statement of the module itself, so what is declared in its place is visible everywhere. */
  isTopLevel?: boolean;
  /** The top-level function whose body it is part of. */
  within?: string;
  /** The `eval` declares its variables where nothing can see them. */
  isBroken: boolean;
  /** The arguments to take out of an `Object.assign` that stays for its other arguments. */
  cuts?: Span[];
  /** For `.then(importAll)` that nothing awaits: the statement around it, and whether that does anything else. */
  chain?: Span & { isAlone: boolean };
  /** Where the names of an `eval` or a `with` are visible. */
  region?: Span;
  /** The body of a `with` can lose its braces and one level of indentation. */
  canUnwrap?: boolean;
}

/** What only the whole project can tell. */
export interface Surroundings {
  /** `all` includes the members that are not enumerable. */
  keysOf(source: Source, all: boolean): string[];
  /** What `typeof` gives, as far as that is known. */
  typeOf(copy: Copy): "function" | "object" | "primitive" | undefined;
  /** Where an imported name is declared. `name` is `NAMESPACE` for the whole of `module.exports`. */
  originOf(path: string, request: number, name: string): { path: string; text: string; name: string } | undefined;
}
