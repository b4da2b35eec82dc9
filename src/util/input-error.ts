import type { Position } from "../source/position.js";

/** Something the user gave us cannot be used. It is shown without a stack, and the exit code is 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `path` is the absolute path of the file at fault, if there is one; the message does not repeat it. */
  constructor(
    message: string,
    readonly path?: string,
    readonly position?: Position,
  ) {
    super(message);
  }
}
