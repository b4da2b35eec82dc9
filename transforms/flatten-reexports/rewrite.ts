import type { Edit, Loadable, Module, NewSubpath, Request } from "../../src/sdk/index.js";

/** One way to rewrite one request. */
export interface Rewrite {
  module: Module;
  request: Request;
  message: string;
  /** Called once, for a rewrite that is taken. */
  edits(): Edit[];
  /** What the statements that take its place load, in order. */
  targets: Loadable[];
  /** Where each name that moved now comes from. */
  moved?(): ReadonlyMap<string, Module | undefined>;
  subpaths: NewSubpath[];
  isPruning?: boolean;
}
