import type { FileMention } from "../mentions/types.js";
import type { Place } from "../module.js";

export type MoveReason =
  | "computed-mention"
  | "unwritable-mention"
  | "unresolved-mention"
  | "unparsed-mention"
  | "own-folder"
  | "unknown-output"
  | "configured-specifier"
  | "possible-mention"
  | "changed-matches"
  | "crosses-packages";

/** A mention that does not simply follow. */
export interface MentionProblem {
  reason: MoveReason;
  mention: FileMention;
  /** The moved files that cause it, by their old paths. */
  files: readonly string[];
  cause?: Place;
  /** How it is affected, where the reason's message needs that. */
  effect?: string;
}

/** What a move makes of one mention. */
export interface MentionFate {
  /** What takes the place of the written text. Absent if that stays. */
  text?: string;
  /** The file that a specifier is known to lead to afterwards. */
  target?: string;
  problems?: MentionProblem[];
}
