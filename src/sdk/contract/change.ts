// What a transform says should change. The editor decides the names and prints the syntax.
import type { namedTypes } from "ast-types";
import type { Binding, Export, Request, Span } from "../../facts/types.js";
import type { Module, Place } from "../../graph/module.js";
import type { FileEdit } from "../../project/files/file-edits.js";
import type { NewSubpath } from "../../project/types.js";

export type { Module, Place };

/** A binding that does not exist yet. Edits refer to it by identity, and get the name that it is given. */
export interface NewBinding {
  /** An export's name, `default`, or `NAMESPACE`. */
  imported: string;
  /** The names to try, best first; numbers are added to the last. Defaults to the imported name. */
  candidates?: readonly string[];
  /** The name is settled, because existing code uses it or because it is an exported name. */
  local?: string;
  typeOnly?: boolean;
  /** It is used as a JSX tag, which needs a capital, or as a type, which cannot be called `string`. */
  usedAs?: { tag?: boolean; type?: boolean };
  /** The binding that this one succeeds; its comments come along. */
  replaces?: Binding;
}

/** A statement that does not exist yet. Without bindings, it only loads its module. */
export interface NewRequest {
  /** `star` is `export * from`; `dynamic` is `const … = await import(…)`. */
  kind: "import" | "reexport" | "star" | "require" | "dynamic";
  specifier: string;
  /** The file that the specifier must resolve to; it is checked. */
  target?: string;
  bindings: readonly NewBinding[];
  typeOnly?: boolean;
  attributes?: string;
  /** It does not matter when its module loads, so it may join a statement for that module anywhere in the file. */
  floats?: boolean;
  /** Comments that move here with the code that it replaces: on the lines above it, and at the end of its line. */
  comments?: { above: readonly string[]; beside?: string };

  /** The compiler drops it, since all its bindings are used as types only. */
  elided?: boolean;
}

/** A name in new code, which may stand for a new binding or for existing text. See `../edits/code.ts`. */
export interface CodeLeaf extends namedTypes.Identifier {
  binding?: NewBinding;
  verbatim?: { module: Module; span: Span; edits: readonly TextEdit[] };
}

/** New code: ast-types nodes, new bindings that stand for their names, and strings for the layout between them. */
export type Parts = readonly (string | NewBinding | namedTypes.Node)[];

/** The edits that put text in place of a span. */
export type TextEdit =
  | {
      kind: "replace";
      module: Module;
      span: Span;
      parts: Parts;
      /** The top-level names that its text adds, which no new binding may get. */
      declares?: readonly string[];
      /** Whether its statements end in one. By default they do if the replaced text or the file's imports do. */
      semicolon?: boolean;
      /** It writes a name as a component's framework spells it, such as `<my-tag>` or `$store`. */
      respells?: boolean;
    }
  /** Gives a request another specifier, which is checked like that of a new request. The span is its literal. */
  | { kind: "repoint"; module: Module; span: Span; request: Request; specifier: string; target?: string };

/** One step of a change, in one module. */
export type Edit =
  | TextEdit
  /** Removes a statement, with its line if it has that to itself. `frees`: the top-level names that it declared. */
  | { kind: "remove"; module: Module; span: Span; frees?: readonly string[] }
  /** Takes bindings out of a request and puts new requests after what is left. With nothing left, the statement goes. */
  | { kind: "relink"; module: Module; request: Request; drop: readonly Binding[]; add: readonly NewRequest[] }
  /**
   * New requests in place of a statement, at the start of one (an empty span), or else after the file's imports.
   * `scope` is given below the top level. Only requests of equal scopes are joined.
   */
  | { kind: "insert"; module: Module; span?: Span; scope?: Span; add: readonly NewRequest[] }
  /** Takes items out of `export { … }` lists that have no `from`. */
  | { kind: "unexport"; module: Module; exports: readonly Export[] }
  | { kind: "delete-file"; module: Module }
  /** What the engine makes of a `spliceFile` whose file is a module. */
  | { kind: "splice"; module: Module; span: Span; text: string };

/** Applied whole or not at all. One that overlaps an earlier change is planned again in the next round. */
export interface Change {
  kind: "change";
  /** What is converted: it is counted and reported. */
  conversions: readonly { at: Place; message: string }[];
  edits: readonly Edit[];
  /**
   * Renamed and created files, and edits of files that are not modules. `edits` still name modules as they are now, but
   * each new specifier is checked from its file's new place, and its `target` is a path after the change.
   */
  files?: readonly FileEdit[];
  /** What workspace packages must add to their `exports` for the new specifiers to resolve. */
  subpaths?: readonly NewSubpath[];
  /**
   * It alters what the edited modules export, or what loading them does. Changes without this flag can be applied
   * in any combination; one with it may need earlier changes, and later ones may need it.
   */
  altersInterface?: boolean;
  /** Modules of which that is true although they are not edited. */
  alsoAlters?: readonly Module[];
}

/** Puts new code in the place of a span. Without parts, it deletes the span. */
export const replace = (module: Module, span: Span, ...parts: Parts): Edit & { kind: "replace" } => ({
  kind: "replace",
  module,
  span,
  parts,
});

/**
 * Points any request at the file `target`, also one that `relink` cannot reprint: `require("m").a`, a mock, a type.
 * `target` is undefined only for a module that is no file, such as `node:fs`. A `replace` may not write a specifier.
 */
export const repoint = (
  module: Module,
  request: Request,
  to: { specifier: string; target: string | undefined },
): TextEdit => ({
  kind: "repoint",
  module,
  span: request.literal,
  request,
  specifier: to.specifier,
  target: to.target,
});

/** A change that converts one thing. `at` and `message` are what the report says of it. */
export const change = (at: Place, message: string, edits: readonly Edit[], more?: Partial<Change>): Change => ({
  kind: "change",
  conversions: [{ at, message }],
  edits,
  ...more,
});
