import type { Place } from "../../graph/module.js";

/** Why something cannot be converted. `details` fill the `{placeholders}` of the reason's texts. */
export interface Obstacle<Id extends string = string> {
  reason: Id;
  cause?: Place;
  details?: Readonly<Record<string, string | number | Place | undefined>>;
}

/** Tells an obstacle from the answer that a check gives when there is none. */
export const isObstacle = <Id extends string, T extends object>(value: Obstacle<Id> | T): value is Obstacle<Id> =>
  "reason" in value;
