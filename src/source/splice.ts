import { firstAtLeast, type Span } from "./position.js";

export interface Splice extends Span {
  text: string;
}

/** For each splice in order, four numbers: its start and end in the new text, and its start and end in the old one. */
export type OffsetMap = number[];

const WORD = /[\w$]/;

const gapBetween = (left = "", right = ""): string => (WORD.test(left) && WORD.test(right) ? " " : "");

/** What replaces a span, with a blank where it would run into a word: `return(m).a` must not become `returna`. */
export const padded = (text: string, { start, end }: Span, middle: string): string =>
  gapBetween(text[start - 1], middle[0]) + middle + gapBetween(text[end], middle.at(-1));

/** Applies splices that do not overlap. Insertions at one offset keep their order. */
export function splice(text: string, splices: Splice[]): { text: string; offsetMap: OffsetMap } {
  splices.sort((a, b) => a.start - b.start || a.end - b.end);
  const pieces: string[] = [];
  const offsetMap: OffsetMap = [];
  let at = 0;
  let length = 0;
  for (const each of splices) {
    // Two removals may both claim the blank line between them.
    const start = Math.max(each.start, at);
    pieces.push(text.slice(at, start), each.text);
    length += start - at;
    at = Math.max(each.end, at);
    offsetMap.push(length, length + each.text.length, start, at);
    length += each.text.length;
  }
  pieces.push(text.slice(at));
  return { text: pieces.join(""), offsetMap };
}

/** Maps offsets of the new text to the old one. New text maps to the start of what it replaced. */
export function traceBack(offsetMap: OffsetMap): (offset: number) => number {
  const starts = offsetMap.filter((_, index) => index % 4 === 0);
  return (offset) => {
    const index = (firstAtLeast(starts, offset + 1) - 1) * 4;
    if (index < 0) return offset;
    const [, newEnd = 0, oldStart = 0, oldEnd = 0] = offsetMap.slice(index, index + 4);
    return offset < newEnd ? oldStart : oldEnd + offset - newEnd;
  };
}
