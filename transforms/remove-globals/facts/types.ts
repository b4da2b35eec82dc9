import type { Span } from "../../../src/sdk/index.js";

/** A module whose exports are copied. Equal sources of one file are the same object. */
export interface InjectionSource {
  specifier: string;
  kind: "import" | "require" | "dynamic";
  /** Its index among the file's requests; absent where the specifier is put together, and for the file itself. */
  request?: number;
  /** The variable that holds it; `module.exports` for the file itself. */
  local?: string;
  /** It is the default import rather than the namespace. */
  isDefault: boolean;
}

/** One export, as an injection hands it out. */
export interface InjectedCopy {
  source: InjectionSource;
  imported: string;
}

/** A declaration that an injection relies on, in the injection's file or another. */
export interface InjectionHelper {
  path: string;
  name?: string;
  /** Its code. */
  span: Span;
  /** The statement to remove once it is unused. Absent where it cannot go by itself. */
  statement?: Span;
  /** The global that holds it: `globalThis.importAll = …`. */
  global?: string;
  /** It is a method, reached by `name` on an object that stays. */
  isMethod?: boolean;
  /** Where it is named, other than to export it. */
  references: Span[];
  /** `removal` is absent for an export that goes with the declaration, and for an item of `export { … }`. */
  exports: { name: string; removal?: Span; isStatement: boolean }[];
}

/** Code that copies exports into a scope. The span is what goes when it is removed. */
export interface InjectionSite extends Span {
  into: "global" | "eval" | "with";
  /** By the name that they get. */
  copies: Map<string, InjectedCopy>;
  sources: InjectionSource[];
  helpers: InjectionHelper[];
  /** How the file spells the global object. */
  holder: string;
  /** The offset of code that does something besides copying. */
  doesMore?: number;
  /** The offset of a condition, or of a function that may never be called. */
  condition?: number;
  /** It is a statement of the module itself, so what is declared in its place is visible everywhere. */
  isTopLevel?: boolean;
  /** The top-level function, or the test hook, whose body it is part of. */
  within?: string;
  /** It stands in a test's setup hook. `statement` is the call of the hook, if that does nothing else. */
  hook?: { statement?: Span; isExpressionBody: boolean };
  /** It defines getters, which follow their exports. */
  isLive?: boolean;
  /** The `eval` declares its variables where nothing can see them. */
  isBroken?: boolean;
  /** The arguments to take out of an `Object.assign` that stays for its other arguments. */
  cuts?: Span[];
  /** For `.then(importAll)` that nothing awaits: the statement around it, and whether that does anything else. */
  chain?: Span & { isAlone: boolean };
  /** Where the names of an `eval` or a `with` are visible. */
  region?: Span;
  /** The body of a `with` can lose its braces and one level of indentation. */
  canUnwrap?: boolean;
}

/** What the search of one file finds. */
export interface InjectionSearch<Site = InjectionSite> {
  /** In source order. Empty if the search ran out of steps. */
  sites: readonly Site[];
  /** The offset that the search had reached when it ran out of steps. */
  stoppedAt?: number;
  /** The calls that run the text of a file. */
  includes: Span[];
}

/** A name and the file that declares it. `name` is `NAMESPACE` for the whole of `module.exports`. */
export interface Definer {
  module: { path: string; text: string };
  name: string;
}

export type ExportType = "function" | "object" | "primitive";

/** What only the whole project can tell. */
export interface InjectionContext {
  /** `all` includes the members that are not enumerable. */
  keysOf(source: InjectionSource, all: boolean): string[];
  /** What `typeof` gives, as far as that is known. */
  typeOf(copy: InjectedCopy): ExportType | undefined;
  /** Where a name is declared that a file imports, by a request's index or from a source. */
  originOf(path: string, from: number | InjectionSource, name: string): Definer | undefined;
  /** The one place that assigns a global of this name. */
  assignerOf(name: string): { module: Definer["module"]; start: number } | undefined;
  /** For an export that is a whole module (`export * as math`), the specifier that reaches it from this file. */
  specifierBehind(copy: InjectedCopy): string | undefined;
}
