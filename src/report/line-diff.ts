import { diffArrays } from "diff/lib/diff/array.js";

/** Old lines from `oldStart` up to `oldEnd` become the new ones from `newStart` up to `newEnd`. */
export interface Replacement {
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
}

/** Myers' algorithm takes time in the square of this. */
const MAX_EDITS = 1000;

export function diffLines(before: readonly string[], after: readonly string[]): Replacement[] {
  const replacements: Replacement[] = [];
  let oldStart = 0;
  let newStart = 0;
  const keep = (oldEnd: number, newEnd: number) => {
    if (oldEnd > oldStart || newEnd > newStart) replacements.push({ oldStart, oldEnd, newStart, newEnd });
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  };

  // A line that only one side has cannot be kept. Setting those aside leaves Myers' algorithm next to nothing to do,
  // even where 50,000 lines changed.
  const oldShared = indexesOfShared(before, after);
  const newShared = indexesOfShared(after, before);
  const pairs = pairEqualLines(
    oldShared.map((index) => before[index] as string),
    newShared.map((index) => after[index] as string),
  );
  for (const [oldAt, newAt] of pairs) keep(oldShared[oldAt] as number, newShared[newAt] as number);
  keep(before.length, after.length);
  return replacements;
}

function indexesOfShared(lines: readonly string[], others: readonly string[]): number[] {
  const known = new Set(others);
  return [...lines.keys()].filter((index) => known.has(lines[index] as string));
}

function* pairEqualLines(before: string[], after: string[]): Generator<[number, number]> {
  const runs = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!runs) {
    // Too tangled for the shortest diff: lines that kept their place still give a correct one.
    for (const [index, line] of before.entries()) if (line === after[index]) yield [index, index];
    return;
  }
  let oldAt = 0;
  let newAt = 0;
  for (const { added, removed, count } of runs) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let left = count; left > 0; left--) yield [oldAt++, newAt++];
  }
}
