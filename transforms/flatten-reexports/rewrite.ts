import type { Edit, Loadable, Module, NewSubpath, Request, RewrittenRequest } from "../../src/sdk/index.js";
import type { FlattenObstacle } from "./reasons.js";

/** One way to rewrite one request. */
export interface Rewrite extends RewrittenRequest {
  module: Module;
  request: Request;
  message: string;
  /** Called once, for a rewrite that is taken. */
  edits(): Edit[];
  targets: Loadable[];
  subpaths: NewSubpath[];
  isPruning?: boolean;
  hasBareImports?: boolean;
  /** What would have held it back without `--allow`, one for each cause. */
  unproven?: readonly FlattenObstacle[];
}
