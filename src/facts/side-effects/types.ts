// What is known of a module's loading, as plain data.
import type { Span } from "../../source/position.js";

/** What a module does, and reads, while it loads. */
export interface Loading {
  effects: LoadEffect[];
  /** In source order. */
  reads: EagerRead[];
  /** The globals and the values of other modules that it reads. */
  observed: StateAccess[];

  /** It reads a global that another module's effect could set, such as `process.env` or a polyfill. */
  readsGlobals: boolean;
  awaits: boolean;
  /** Each `import()` that is awaited by code that runs as the module loads. */
  awaitedImports: Span[];
  /** Read ahead if it calls other modules, as it is then likely to be called in turn. */
  definitions?: Definition[];
}

export interface EagerRead {
  mention: Mention;
  start: number;
  /** Its value may be called, so that whatever its definition mentions may be read too. */
  runs: boolean;
  /** It is itself called or constructed, here or at a later mention. */
  called: boolean;
  /** It is a type in a decorated class, which is read only if the compiler emits metadata. */
  isMetadata?: true;
  /** It happens on every path. */
  certain: boolean;
}

export interface LoadEffect extends Span {
  /** It counts even in a module that `sideEffects` declares free. */
  visible: boolean;
  /** It is no effect if this function of another module turns out to be pure. */
  callee?: Callee;
}

/** Something of another module; `()` in the path stands for the result of a call. */
export interface Callee {
  request: number;
  path: string[];
}

/** A top-level name of the module's own; an anonymous default export is `default`. */
export interface Definition {
  name: string;
  /** How early it can be read without an error: a function at once, a `var` as undefined. */
  hoisted?: "function" | "var";
  /** What its value may read when it is called. */
  mentions: Mention[];
  /** Present if calling it changes nothing, provided that the same holds for these functions. */
  pureIf?: Callee[];
  /** The shared state on which the result of such a call depends. */
  observed?: StateAccess[];
  /** It is a primitive, an array or a built-in collection. */
  plain?: true;
  /** It is, or was made by, something of another module. */
  from?: Callee;
}

export interface StateAccess {
  /** Where the path starts: in the module of the request with this index, the global object, or this module's scope. */
  root: number | "global" | "own";
  path: string[];
  start: number;
  /** What the path leads to is called or constructed. */
  calls: boolean;
}

/** A top-level name, or `namespace.member`. */
export type Mention = string;
