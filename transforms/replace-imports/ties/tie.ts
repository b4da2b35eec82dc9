// Some requests can only change together: a mock and the imports that see it, a spy and the imports of its member, a
// `declare module` and the imports that it types. A tie that cannot follow holds its requests, which are then planned again.
import type { Edit, FileEdit } from "../../../src/sdk/index.js";
import type { ReplaceObstacle } from "../reasons.js";
import type { RequestPlan } from "../request-plan.js";
import type { Hold, Source } from "../source.js";

export interface TiePlan {
  /** What the mock or the declaration itself needs. */
  edits?: readonly Edit[];
  files?: readonly FileEdit[];
  /** Its members change all at once, although it has no edits of its own. */
  isBinding?: boolean;
  /** Why it stays behind. */
  obstacle?: ReplaceObstacle | undefined;
  /** What its members must not do. */
  holds?: readonly Hold[];
}

export interface Tie {
  /** The mock or declaration, if it is a request itself. */
  own?: Source | undefined;
  members: readonly Source[];
  /** Given the plans of the members. */
  follow(plans: readonly RequestPlan[]): TiePlan;
}
