// Facts are plain data: they cross threads (`packing.ts`) and outlive their syntax tree.
import type { Framework } from "../source/parsed.js";
import type { Span } from "../source/position.js";
import type { Mock } from "./mocks/types.js";
import type { Loading } from "./side-effects/types.js";

export type { Span };

export interface Facts {
  language: "js" | "ts" | "flow";
  /** `script` has neither module syntax nor any use of `require`, `module` or `exports`. */
  syntax: "esm" | "commonjs" | "script";
  /** In source order. */
  requests: Request[];
  /** Specifiers that are only known at run time. */
  patterns: Pattern[];
  /** The modules, members and variables that it replaces for a test. */
  mocks?: Mock[];
  /** What `export` declares by name. Stars are requests. */
  exports: Export[];
  /** What `module.exports` or `export =` ends up as. */
  commonjs?: Shape;
  /** Packed; `names.ts` reads them. */
  topLevelNames: string;
  /** Names that are used but not declared. */
  free: string[];
  directives: string[];
  /** Where the first statement after the shebang and the directives starts. */
  bodyStart: number;
  /** The offset of a direct `eval` or a `with`, which can reach any name. */
  dynamicScope?: number;
  /** The offset of an `export as namespace`, through which scripts use the exports without importing them. */
  globalNamespace?: number;
  /** The offset of code that may take the global object as a whole, as `const root = window` does. */
  globalObjectUse?: number;
  /** The offset of a `declare global`. */
  globalAugmentation?: number;
  /** What it may change in objects that other modules can reach. */
  writes: Write[];
  /** The offset of the first JSX element, and the first names of the factories that its pragmas give. */
  jsx?: { start: number; factories?: string[] };
  hasDecorators: boolean;
  /** What `import-codemods-ignore` comments protect. */
  ignored: Span[];
  component?: ComponentFacts;
  /** These two are only read ahead for a transform that asks for them; `Module` has them in any case. */
  loading?: Loading;
  innerScopes?: string;
}

/** The facts that cost much and that not every transform needs. */
export type EagerFact = "loading" | "innerScopes";

/** Of a `.vue`, `.svelte`, `.astro` or `.mdx` file. */
export interface ComponentFacts {
  framework: Framework;
  hasScript: boolean;
  /** Where its code is. The rest is markup. */
  scripts: Span[];
  /** The names of the tags that Astro loads apart from the page, as with `client:load`. */
  islands: string[];
  /** Where the later of two script blocks starts. An import stays in its block. */
  secondScript?: number;
  /** What the framework gives a meaning that other text would not have, such as `<my-tag>` or `$store`. */
  fixed: Span[];
}

export type RequestKind =
  | "import"
  /** `export { a } from` and `export * as a from` */
  | "reexport"
  /** `export * from` */
  | "star"
  /** `import m = require("m")` */
  | "import-equals"
  | "require"
  /** `import("m")` */
  | "dynamic"
  /** `import("m").T` in a type, and JSDoc's `@import` */
  | "type"
  /** `jest.mock("m")` and its kin */
  | "mock"
  /** `declare module "m"` */
  | "augment"
  /** `require.resolve("m")`, `new URL("m", import.meta.url)`, `jest.requireActual("m")`: used in ways we cannot follow */
  | "path";

/** One mention of another module. The span is the statement, or the call where there is no statement of its own. */
export interface Request extends Span {
  kind: RequestKind;
  specifier: string;
  /** The specifier with its quotes. */
  literal: Span;
  /** `import type`, `export type`. */
  typeOnly: boolean;
  /** It runs unconditionally while the module loads. */
  topLevel: boolean;
  bindings: Binding[];
  /** The text of `with { … }`, or of a phase such as `defer`: the module is not simply loaded as code. */
  attributes?: string;
  /** The compiler's errors in it are switched off, for its line (`@ts-ignore`, `@ts-expect-error`) or its file (`@ts-nocheck`). */
  unchecked?: "line" | "file";
  /** It is `import {} from` or `export {} from`, which a compiler may drop, unlike `import "m"`. */
  isEmptyList?: true;
  /** Present if `bindings` come from `const … = require("m")` or `const … = await import("m")`. */
  declarator?: Declarator;
  /** What becomes of a call's result when it is neither bound nor discarded, as in `require("m").a`. */
  use?: Use;
}

export interface Declarator extends Span {
  keyword: string;
  /** The identifier or pattern. */
  target: Span;
  /** The whole declaration, if this is its only declarator and it stands in a list of statements. */
  statement?: Span;
  /** For a `var` in an inner block, that block: the variable is undefined wherever that block has not run. */
  block?: Span;
  /** Where the variables are visible. */
  scope: Span;
}

/** Stands for the whole module where a name is expected; no export can have this name. */
export const NAMESPACE = "\ud800*";

/** One item of a request. The span is the item, as in `type a as b`. */
export interface Binding extends Span {
  /** An export's name, `default`, or `NAMESPACE`. */
  imported: string;
  /** The variable; in a re-export, the exported name. */
  local: string;
  /** By its own `type` or its statement's. */
  typeOnly: boolean;
  /** Flow's `typeof a`, which binds the type of a value. */
  isTypeof?: true;
  /** It stands between braces. */
  braced: boolean;
  uses: Use[];
}

/** What one use does with a binding. */
export type Role =
  | "read"
  /** Handed to a function that may do anything with it. */
  | "argument"
  /** Called, or the tag of a template: a member gets a receiver. */
  | "call"
  /** `x.a?.()` is both a call and a probe. */
  | "optional-call"
  | "new"
  /** A JSX or component tag. */
  | "tag"
  /** Assigned, updated or deleted. */
  | "write"
  /** Tested for presence: `typeof x`, `x ?? y`, `if (x)`. */
  | "probe"
  /** Only looked at: `Object.keys(x)`, `for (k in x)`, `{ ...x }`, `"k" in x`. */
  | "inspect"
  /** `x[key]` is read or called; if it is written, the role is `patch`. */
  | "computed"
  /** Unknown members are replaced: `x[key] = …`, `jest.spyOn(x, …)`, `Object.assign(x, …)`. */
  | "patch"
  /** It has a `member`, whose role says more. */
  | "member"
  /** It has a `pattern`. */
  | "destructure"
  /** `{ x }` */
  | "shorthand"
  /** `export { x }` */
  | "export"
  /** `import y = x.z` */
  | "alias"
  | "type"
  /** A value named in a type: `typeof x`, `{ [x]: T }`. */
  | "typeof"
  /** A JSDoc type. */
  | "doc"
  /** `{@link x}` */
  | "link";

/** The span is the identifier. */
export interface Use extends Span {
  role: Role;
  member?: MemberExpression;
  pattern?: Destructuring;
  /**
   * Whether it makes TypeScript keep the import, where the role says otherwise. `export type { x }` does not. A type in a
   * decorated class does under `emitDecoratorMetadata`, and `User | null` there only without `strictNullChecks`.
   */
  keepsImport?: "always" | "never" | "in-metadata" | "in-nullable-metadata";
  /** It is in a Vue template, which unwraps a ref that is a variable, but not one that is a member. */
  unwraps?: true;
  /** The module's object goes to code that is known to take only its default export, such as React's `lazy`. */
  takesDefault?: true;
  /** The module's object is given a type that is declared elsewhere, and that may name its members. */
  isRetyped?: true;
}

/** The span is the whole of `x.name` or `x["name"]`. */
export interface MemberExpression extends Span {
  name: string;
  role: Role;
}

/** `{ a, b: c } = x`, with fixed keys and no rest. */
export interface Destructuring {
  properties: Property[];
  /** Absent in an assignment, an export or a declaration with a type. */
  declarator?: Declarator;
}

export interface Property extends Span {
  name: string;
  /** What it is bound to, without a default value. */
  target: Span;
  /** The target, if that is a plain variable. */
  local?: string;
  hasDefault: boolean;
  /** The variable is declared once, never assigned and never exported. */
  constant: boolean;
}

/** Matches the specifiers that start with `prefix` and end with `suffix`. */
export interface Pattern extends Span {
  prefix: string;
  suffix: string;
  /** Nothing is computed: `prefix` is the whole specifier, which a constant held. */
  isWhole?: true;
}

/** The span is the exported name, or its item in `export { … }`. */
export interface Export extends Span {
  name: string;
  /** The variable that is exported, if it has one. */
  local?: string;
  /** The binding that is passed on, as indexes: `export { a } from`, or `import { a }` with `export { a }`. */
  link?: { request: number; binding: number };
  /** The statement, if the export is an item of a list without `from`. */
  list?: Span;
  /** `export type { a }`: whatever `a` is, it does not exist at run time. */
  typeOnly: boolean;
  /** A type of the same name is exported from somewhere else. */
  merged?: true;
  /** How it is declared, where that matters to a compiler's output: `declare` emits nothing, and a function is hoisted. */
  form?: "ambient" | "function";
  /** What a local declaration is. A `const enum` is `inlined`; a class is a `value`. */
  meaning: "value" | "type" | "inlined";
  /** The offset of an assignment that can change it after it is initialized. */
  reassigned?: number;
  /** The same for one that can run after the module has loaded, unlike that in `(…)(Color || (Color = {}))`. */
  reassignedLater?: number;
  value: Value;
  /** The members of a default export. */
  shape?: Shape;
}

export type Value =
  | { kind: "function" /** The offset of a `this`. */; readsThis?: number }
  | { kind: "class" | "object" | "instance" | "primitive" | "unknown" }
  /** A copy of something from another module; an empty path is its namespace or `module.exports`. */
  | { kind: "imported"; request: number; path: string[] };

/** What is known about an object's members. */
export interface Shape extends Span {
  /** What the object is before `entries` are added to it. Several where conditions choose. */
  bases: Value[];
  /** In order; a later one wins. */
  entries: ShapeEntry[];
  /** The offset of code that may add members that are not listed. */
  open?: number;
  /** The offset of code that may replace any member later on. */
  volatile?: number;
  /** Writes after loading, listed only where members may come from another module and so have no entry. */
  lateWrites?: { name: string; start: number }[];
}

export type ShapeEntry = MemberEntry | SpreadEntry;

export interface MemberEntry extends Span {
  kind: "member";
  name: string;
  value: Value;
  /** It is not set on every path. */
  conditional: boolean;
  /** A getter: it follows its value instead of copying it. */
  live: boolean;
  enumerable: boolean;
  /** The offset of code that can change it after the module has loaded. */
  reassigned?: number;
}

export interface SpreadEntry extends Span {
  kind: "spread";
  request: number;
  /** Names that a rest pattern took out. */
  omit: string[];
  /** A compiled `export *`: live, without `default`, and losing to every other entry. */
  star: boolean;
}

/** Code that changes a member, or assigns a global. */
export interface Write {
  /** Where the path starts: in the module of the request with this index, the global object, this module's own scope, or a value that cannot be followed. */
  root: number | "global" | "own" | "unknown";
  /** `ANY_KEY` stands for a key that is not known. From an unknown root, only the last key is listed. */
  path: string[];
  start: number;
  /** It stands in a function, so it may run at any time. */
  isLater: boolean;
}
