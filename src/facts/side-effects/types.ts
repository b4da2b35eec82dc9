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
  /** Present if it runs only in case one of these does more than keep it. */
  handoffs?: Handoff[];
  /** It is mentioned only inside functions, so it is not read unless it runs. */
  isDeferred?: true;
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
  /** It is no effect if this turns out to hold. */
  unless?: Condition;
}

/** What one file, or one function, cannot tell by itself. */
export type Condition =
  /** The call changes nothing but what the caller owns. */
  | { kind: "pure"; call: Call }
  /** The caller owns what the call returns. */
  | { kind: "new"; call: Call }
  /** The call returns nothing, as a decorator does that leaves its class in place. */
  | { kind: "void"; call: Call }
  /** The caller owns this argument, or the receiver. */
  | { kind: "own"; parameter: number | "this" }
  /** The class is constructed itself, and not as the base of another. */
  | { kind: "unextended" }
  /** The function is called for its result, and not to check something. */
  | { kind: "used" };

/** The conditions under which the running code may change a value; null if it may not. */
export type OwnIf = Condition[] | null;

export interface Call extends Callee {
  args: OwnIf[];
  constructs?: boolean;
  isBase?: boolean;
  isDiscarded?: boolean;
  /** It may be there to stop the program: its statement discards the result, or reads the environment. */
  checks?: boolean;
}

/** A place where a function, or an object that holds one, leaves the code that was looked at. */
export type Handoff =
  /** `wrap(value)`, or with `isCalledAgain` `wrap(value)(…)`. */
  | { callee: Callee; index: number; isCalledAgain: boolean }
  /** It is put into a top-level collection, which these top-level names take things out of. */
  | { storedIn: string; readers: string[] };

/** Something of another module; `()` in the path stands for the result of a call. */
export interface Callee {
  request: number;
  path: string[];
}

/** What is known of a value that another module may call. */
export interface Behaviour {
  /** Present if calling it changes nothing, provided that these hold. */
  pureIf?: Condition[];
  /** The shared state on which the result of such a call depends. */
  observed?: StateAccess[];
  /** Present if the caller owns the result, provided that these hold. */
  newIf?: Condition[];
  isVoid?: true;
  /** The function that it returns, as a decorator factory does. */
  result?: Behaviour;
  /** It is a primitive, an array or a built-in collection. */
  plain?: true;
  /** It is a primitive, a function or a class. */
  isConstant?: true;
  /** It is, or was made by, something of another module. */
  from?: Callee;
}

/** A top-level name of the module's own; an anonymous default export is `default`. */
export interface Definition extends Behaviour {
  name: string;
  /** How early it can be read without an error: a function at once, a `var` as undefined. */
  hoisted?: "function" | "var";
  /** What its value may read when it is called. */
  mentions: Mention[];
}

/** A read or a call of state that may change: a global, an import or a variable of the module. */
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
