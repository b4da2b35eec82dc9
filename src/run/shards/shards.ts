import { InputError } from "../../util/input-error.js";

/** `index` counts from 0. */
export interface Shard {
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [, position = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (position < 1 || position > count) {
    throw new InputError(`--shard must be I/N with I from 1 to N, as in 2/4, not ${JSON.stringify(text)}`);
  }
  return { index: position - 1, count };
}

/** The largest groups go first, each to the shard with the fewest files so far. */
export function groupsInShard(groups: readonly string[][], { index, count }: Shard): string[][] {
  const sorted = groups.toSorted((a, b) => b.length - a.length);
  const sizes = new Array<number>(Math.min(count, groups.length)).fill(0);
  const chosen: string[][] = [];
  let level = 0;
  let cursor = 0;
  const emptiest = (): number => {
    cursor = sizes.indexOf(level, cursor);
    if (cursor >= 0) return cursor;
    level = sizes.reduce((least, size) => Math.min(least, size));
    cursor = sizes.indexOf(level);
    return cursor;
  };

  for (let start = 0; start < sorted.length; ) {
    const { length } = sorted[start] as string[];
    let before = 0;
    let ours = 0;
    let end = start;
    for (; sorted[end]?.length === length; end++) {
      const shard = emptiest();
      sizes[shard] = level + length;
      if (shard < index) before++;
      else if (shard === index) ours++;
    }
    // Groups of one size are interchangeable, so a shard takes neighbours: they have the same reviewers.
    for (const group of sorted.slice(start + before, start + before + ours)) chosen.push(group);
    start = end;
  }
  return chosen;
}

/** Gives each file that does not change, but has a finding or an error, to exactly one shard. */
export function isNameInShard(name: string, { index, count }: Shard): boolean {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (hash * 31 + name.charCodeAt(at)) % 1_000_000_007;
  return hash % count === index;
}
