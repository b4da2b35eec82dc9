// What a transform is, and what it yields: changes and findings.
export { InputError } from "../../util/input-error.js";
export {
  type Change,
  change,
  type Edit,
  type NewBinding,
  type NewRequest,
  type Parts,
  replace,
  repoint,
  type TextEdit,
} from "./change.js";
export { createFile, editJson, type FileEdit, type Moves, renameFile, spliceFile } from "./files.js";
export { choice, count, flag, list, listOf, type Option, type Options, type Reason, text } from "./options.js";
export { isSkipped, skip } from "./skip.js";
export {
  type Context,
  defineTransform,
  engineReasons,
  type HeldBarrel,
  isObstacle,
  keep,
  leave,
  note,
  type Obstacle,
  perRound,
  perRun,
  type Report,
  type Review,
  type Transform,
} from "./transform.js";
