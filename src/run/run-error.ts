import type { InputError } from "../source/input-error.js";
import { pathFrom } from "../source/paths.js";
import type { RunError } from "./result.js";

/** An error as a result holds it. */
export function toRunError({ message, path, position }: InputError, cwd: string): RunError {
  return path === undefined ? { message } : { file: pathFrom(cwd, path), ...position, message };
}
