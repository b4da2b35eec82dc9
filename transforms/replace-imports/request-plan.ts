import { type Binding, type Edit, NAMESPACE } from "../../src/sdk/index.js";
import type { NewExport } from "./destination.js";
import type { ObjectPlan } from "./objects.js";
import type { ReplaceObstacle } from "./reasons.js";
import type { Source } from "./source.js";

export interface Move {
  /** The old name, or `NAMESPACE` for the module's own object. */
  name: string;
  to: NewExport;
  /** It was read from the default, and is a named import now. */
  leavesDefault?: boolean;
}

export interface NamePlan {
  moves: Move[];
  /** The names that are still taken from the old module. */
  stays: string[];
  edits: Edit[];
  obstacles: ReplaceObstacle[];
}

export interface RequestPlan extends NamePlan {
  source: Source;
  /** The names that leave nothing behind at run time, so that no mock is about them. */
  erased: ReadonlySet<string>;
}

export const keepsName = ({ name, to }: Move): boolean => to.name === name && to.imported === name;

export const staying = (...obstacles: ReplaceObstacle[]): NamePlan => ({
  moves: [],
  stays: [NAMESPACE],
  edits: [],
  obstacles,
});

/** A named binding is planned as an object without members. */
export interface BindingPlan extends ObjectPlan {
  binding: Binding | undefined;
}
