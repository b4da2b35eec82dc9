import { type OffsetMap, traceBack } from "../source/splice.js";

/** One edit: its offset map, a semicolon, and all the text that it replaced. A string takes the least memory. */
type Step = string;

function stepOf(old: string, offsetMap: OffsetMap): Step {
  const parts = [offsetMap.join(), ";"];
  for (let at = 0; at < offsetMap.length; at += 4) parts.push(old.slice(offsetMap[at + 2], offsetMap[at + 3]));
  return parts.join("");
}

const offsetMapOf = (step: Step): OffsetMap => JSON.parse(`[${step.slice(0, step.indexOf(";"))}]`);

function undo(text: string, step: Step): string {
  const offsetMap = offsetMapOf(step);
  const pieces: string[] = [];
  let replaced = step.indexOf(";") + 1;
  for (let at = 0; at < offsetMap.length; at += 4) {
    const length = (offsetMap[at + 3] as number) - (offsetMap[at + 2] as number);
    pieces.push(text.slice(offsetMap[at - 3] ?? 0, offsetMap[at]), step.slice(replaced, replaced + length));
    replaced += length;
  }
  pieces.push(text.slice(offsetMap.at(-3) ?? 0));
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

  replace(text: string | null, offsetMap: OffsetMap | undefined): void {
    if (offsetMap) this.#steps = this.#steps.concat(stepOf(this.current as string, offsetMap));
    else this.#original = this.original;
    this.current = text;
  }

  /** Returns a function that takes offsets in the current text back to the original. */
  tracer(): (offset: number) => number {
    const steps = this.#steps.map((step) => traceBack(offsetMapOf(step)));
    return (offset) => steps.reduceRight((later, step) => step(later), offset);
  }
}
