import type { Transform } from "../../sdk/contract/transform.js";

/** Someone else's `defineTransform`, as a step of a run. */
export interface DefinedStep extends Transform {
  /** The file that defines it, unless the library was handed the transform itself. */
  definedIn: string | undefined;
}

export const isDefined = (step: object): step is DefinedStep => "definedIn" in step;

export const neverSettles = (name: string): string =>
  `${name} never settles: it plans changes round after round. It is called again after each, and must skip what is done`;
