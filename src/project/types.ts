// Every path here is absolute and has its symbolic links resolved.
import type { FileEdit, Moves } from "./files/file-edits.js";
import type { Formats } from "./format-types.js";
import type { Inventory } from "./inventory-types.js";
import type { PathLookup } from "./path-types.js";
import type { ReplacementNeeds, Respeller, ToolLimits } from "./spelling-types.js";

export interface ProjectOptions {
  cwd: string;
  /** `FROM=TO`: a specifier prefix, and the folder or file (from `cwd`) that it stands for. */
  alias?: readonly string[];
  interop?: Interop;
  /** Globs, from `cwd`, of modules that have users outside the project. */
  public?: readonly string[];
  /** Stop treating what manifests expose as public. */
  breaking?: boolean;
}

/** `node`: a CommonJS module's default import is `module.exports`. `bundler`: `__esModule` is honoured. */
export type Interop = "node" | "bundler";

/** Which conditions of an `exports` map apply. */
export type Loader = "import" | "require";

/** A folder with a manifest. */
export interface Package {
  dir: string;
  name: string | undefined;
  /** It lives in a `node_modules` folder or outside the root. */
  installed: boolean;
  /** The parsed `package.json`. */
  manifest: Readonly<Record<string, unknown>>;
}

export type Resolution =
  | { kind: "builtin" /** With the `node:` prefix. */; name: string }
  | { kind: "unresolved" }
  | {
      kind: "file";
      /** What runs: the source for a workspace package. A declaration file only if there is nothing else. */
      path: string;
      /** The declaration file that a type checker reads instead of `path`, `@types` included. */
      declarations?: string;
      /** Other sources that the specifier means under other conditions or platform suffixes. */
      variants?: readonly string[];
    };

/** How the tools around a file treat it. Equal settings are one shared object. */
export interface Settings {
  /** `unclear`: only changes that are right under both may be made. */
  interop: Interop | "unclear";
  /** How Node would load the file, or the compiler's output for it. */
  format: "esm" | "commonjs";
  /** The interop if the file has ES syntax and Node, finding no `type` in the manifest, may run it as an ES module. */
  detectedInterop?: Interop | "unclear";
  /** Node runs this TypeScript file itself, and only blanks out its types. `maybe`: no other tool is seen to run it. */
  stripsTypes: "yes" | "maybe" | "no";
  /** Types need `type` in imports and re-exports: `verbatimModuleSyntax`, type stripping, or no tsconfig at all. */
  markImportedTypes: boolean;
  /** An import loads its module even if no binding is used as a value: `verbatimModuleSyntax` or type stripping. */
  keepsImports: boolean;
  /** `isolatedModules`, or an option that implies it. */
  isolatedModules: boolean;
  emitDecoratorMetadata: boolean;
  experimentalDecorators: boolean;
  /** A `const enum` exists at run time: `preserveConstEnums`, or `isolatedModules`, which implies it. */
  preserveConstEnums: boolean;
  /** Declaration files are written, so every exported type must be nameable: `declaration` or `composite`. */
  declaration: boolean;
  /** As it is set, or else whether the target is ES2022 or later. */
  useDefineForClassFields: boolean;
  /** As it is set, or else `strict`, which is on by default since TypeScript 6. */
  strictNullChecks: boolean;
  checkJs: boolean;
  /** TypeScript that may be compiled without `esModuleInterop`: `* as m` is `module.exports`, and the default is its `default`. */
  lacksInteropHelpers: boolean;
  /** The first names of the JSX factory and fragment (`React`, `h`); empty under the automatic runtime. */
  jsxFactories: readonly string[];
}

/** A file that resolves a specifier, and whether it does so as `import` or as `require`. */
export interface Importer {
  path: string;
  loader: Loader;
}

/** What is on disk, at one moment: files, packages, settings, and the ways between specifiers and files. */
export interface Project extends Inventory, ReplacementNeeds {
  readonly root: string;
  readonly formats: Formats;

  resolve(specifier: string, importer: Importer): Resolution;
  readonly paths: PathLookup;

  /**
   * A specifier that resolves from `importer` to `target`, in the style of `like` (a specifier that the importer has,
   * or else the nearest example). Undefined where no allowed specifier reaches it.
   */
  specifierFor(target: string, importer: Importer, like: Example | undefined): string | undefined;

  /** The same for the platform files (`a.ios.js`, `a.android.js`) that `wanted` lets a bundler choose from, all together. */
  commonSpecifierFor(wanted: Example, like: Example): string | undefined;

  /** The specifier with the extension, index file or `main` that a resolver adds today. It leads to the same file. */
  completeSpecifier(specifier: string, importer: Importer): CompletedSpecifier;

  readonly respell: Respeller;
  readonly limits: ToolLimits;

  /** Why the file that has `like` cannot name what `wanted` names. To be asked once no specifier was found. */
  whyUnreachable(wanted: Example, like: Example): Unreachable;

  /** Whether `importer` may write `specifier`, which names a package in `from`, and get the same copy of it. */
  sharesDependency(specifier: string, from: Importer, importer: Importer): boolean;

  /** The project files that an unresolved specifier may mean: those whose path ends like it. */
  candidatesFor(specifier: string): readonly string[];

  packageOf(path: string): Package | undefined;
  settingsOf(path: string): Settings;
  /** Matches the files that the tsconfig of this file includes. Files of one tsconfig get the same function. */
  inclusionOf(path: string): ((path: string) => boolean) | undefined;

  /** Whether the `sideEffects` of the file's own package declares it free of them. */
  isDeclaredPure(path: string): boolean;

  /**
   * The subpath of `exports` that would expose a workspace package's file. Undefined where it has one, where none can do
   * so faithfully, or where the tools around the file that has `like` would not follow it.
   */
  subpathFor(target: string, like?: Example): NewSubpath | undefined;

  /** @internal A project that sees these texts in place of those on disk, and no longer the files mapped to null. */
  withEdits(edits: ReadonlyMap<string, string | null>): Project;
  /** The project once these files have moved. A view starts with empty caches, so make one and keep it. */
  withMoves(moves: Moves): Project;
  /** The project after the `files` of a change: its moves, new files and edited manifests. */
  withFileEdits(edits: readonly FileEdit[]): Project;
}

/** A specifier as native ES modules need it, or why there is none. */
export type CompletedSpecifier =
  | {
      kind: "complete";
      /** The old one, if nothing was missing. */
      specifier: string;
      /** Undefined for a built-in, and for what is not installed but needs no completing, such as a package's name. */
      target: string | undefined;
      /** Node imports it only `with { type: "json" }`. */
      isJson: boolean;
      /** It starts with an alias or at `baseUrl`, which Node does not read. */
      isAliased: boolean;
    }
  | {
      kind: "incomplete";
      /**
       * `platform`: a bundler chooses among `a.ios.js` and its kin. `unknown-build`: it leads into a build whose output
       * is not known. `resolver`: the `tool` would load another file, or none. `spelling`: no ending names the file.
       */
      cause: "unresolved" | "platform" | "unknown-build" | "resolver" | "spelling";
      tool?: string;
    };

/** Why an importer has no specifier for a file. */
export interface Unreachable {
  cause:
    | "no-export"
    | "generated-exports"
    | "installed"
    | "not-a-dependency"
    | "other-copy"
    | "bundle"
    | "unknown-build"
    | "resolver"
    | "alias"
    | "not-published"
    | "conditions"
    | "unresolved"
    | "spelling";
  /** The name of the package that holds the module. */
  package?: string | undefined;
  /** The bundler or the resolver. */
  tool?: string | undefined;
  /** The tool that writes the package's `exports` at each build. */
  exportsWriter?: string | undefined;
}

/** A subpath for `addExports` to write. */
export interface NewSubpath {
  /** The path of the `package.json`. */
  manifest: string;
  /** The new key, which is a pattern for a private package. */
  subpath: string;
  /** The package's name and the subpath of the file. */
  specifier: string;
  models: readonly SubpathModel[];
}

/** An entry of a manifest to copy, and the path that takes the place of each path in it. */
export interface SubpathModel {
  field: "exports" | "publishConfig.exports";
  key: string;
  paths: ReadonlyMap<string, string>;
}

/** A specifier and the file that has it. */
export interface Example {
  specifier: string;
  importer: Importer;
}
