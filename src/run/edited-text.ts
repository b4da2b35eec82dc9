import { type Trail, traceBack } from "../source/splice.js";

/** One edit: its trail, a semicolon, and all the text that it replaced. A string takes the least memory. */
type Step = string;

function stepOf(old: string, trail: Trail): Step {
  const parts = [trail.join(), ";"];
  for (let at = 0; at < trail.length; at += 4) parts.push(old.slice(trail[at + 2], trail[at + 3]));
  return parts.join("");
}

const trailOf = (step: Step): Trail => JSON.parse(`[${step.slice(0, step.indexOf(";"))}]`);

function undo(text: string, step: Step): string {
  const trail = trailOf(step);
  const pieces: string[] = [];
  let replaced = step.indexOf(";") + 1;
  for (let at = 0; at < trail.length; at += 4) {
    const length = (trail[at + 3] as number) - (trail[at + 2] as number);
    pieces.push(text.slice(trail[at - 3] ?? 0, trail[at]), step.slice(replaced, replaced + length));
    replaced += length;
  }
  pieces.push(text.slice(trail.at(-3) ?? 0));
  return pieces.join("");
}

/** A file's current text, and the way back to the one that was read. */
export class EditedText {
  /** Null for a deleted file. */
  current: string | null;
  #original: string | undefined;
  #steps: Step[] = [];

  /** Without `keepsOriginal` it takes half the memory, and the original is worked out each time it is asked for. */
  constructor(original: string, keepsOriginal: boolean) {
    this.current = original;
    this.#original = keepsOriginal ? original : undefined;
  }

  get original(): string {
    return this.#original ?? this.#steps.reduceRight(undo, this.current as string);
  }

  replace(text: string | null, trail: Trail | undefined): void {
    if (trail) this.#steps = this.#steps.concat(stepOf(this.current as string, trail));
    else this.#original = this.original;
    this.current = text;
  }

  /** Returns a function that takes offsets in the current text back to the original. */
  tracer(): (offset: number) => number {
    const steps = this.#steps.map((step) => traceBack(trailOf(step)));
    return (offset) => steps.reduceRight((later, step) => step(later), offset);
  }
}
