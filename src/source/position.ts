/** A range of a file's text, in UTF-16 code units. */
export interface Span {
  start: number;
  end: number;
}

/** Whether one span lies within another. A span contains itself. */
export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** The index of the first element of an ascending list that is at least `value`. */
export function firstAtLeast(ascending: readonly number[], value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Indexes the lines of a text once, and no further than it is asked, to turn many offsets into positions. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  const lineBreak = /\n|\r(?!\n)/g;
  const findNext = () => (lineBreak.test(text) ? lineBreak.lastIndex - 1 : -1);
  let next = findNext();
  return (offset) => {
    for (; next >= 0 && next < offset; next = findNext()) starts.push(next + 1);
    const line = firstAtLeast(starts, offset + 1);
    return { line, column: offset - (starts[line - 1] as number) + 1 };
  };
}
