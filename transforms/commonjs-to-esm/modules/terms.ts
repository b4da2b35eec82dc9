// Where the two halves of the transform meet. The package side says which files may change and who else uses them.
// `convertModules` answers with the files that become ES modules, and with the edits in them and in their importers.
import type { Edit, Module, Obstacle, Report, Request } from "../../../src/sdk/index.js";

/** What only some versions of Node can do. */
export type NodeFeature =
  /** `require` of an ES module, and its `"module.exports"` export: ^20.19 || >=22.12 */
  | "require-esm"
  /** `import.meta.dirname` and `import.meta.filename`: ^20.11 || >=21.2 */
  | "import.meta.dirname"
  /** `import.meta.main`: ^22.18 || >=24.2 */
  | "import.meta.main"
  /** `with { type: "json" }`: ^18.20 || >=20.10 */
  | "import-attributes";

/** How code that cannot be edited loads a module. */
export interface OutsideUsers {
  /** `require` must go on giving the value that it gave. */
  require: boolean;
  /** `import` must go on giving the default and the names that it gave. */
  import: boolean;
  /** No such user is known, as for a file that nothing imports. Named exports then do without a default. */
  isPresumed?: boolean;
}

export interface Terms {
  /** The modules that may become ES modules. Those that do not, and all other files, keep their format. */
  candidates: ReadonlySet<Module>;
  /** The path that a file has after the change. It is also asked for files that are no candidates. */
  pathOf(path: string, isConverted: boolean): string;
  /** Users outside the project. A computed `require` or `import()` inside it need not be listed. */
  outsideUsersOf(module: Module): OutsideUsers;
  /** Whether every Node that runs this module has the feature. */
  supports(module: Module, feature: NodeFeature): boolean;
}

export interface ModuleConversion<Id extends string = string> {
  converted: ReadonlySet<Module>;
  /** The other candidates, each with the reason why it stays CommonJS. */
  left: ReadonlyMap<Module, Obstacle<Id>>;
  /** For one change. They move no existing code, so other edits may rewrite any string that `rewritten` does not list. */
  edits: readonly Edit[];
  /** The requests that the edits remove, or point at their targets' new paths. All others have yet to follow a rename. */
  rewritten: ReadonlySet<Request>;
  /** One `kept` report for each `require` that stays in a converted module. */
  reports: readonly Report<Id>[];
}
