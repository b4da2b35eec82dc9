import type { InputError } from "../util/input-error.js";
import { pathFrom } from "../util/paths.js";
import type { RunError } from "./result.js";

/** An error as a result holds it. */
export function toRunError({ message, path, position }: InputError, cwd: string): RunError {
  return path === undefined ? { message } : { file: pathFrom(cwd, path), ...position, message };
}
