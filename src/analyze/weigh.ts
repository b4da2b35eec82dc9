import type { Load } from "./analysis.js";
import { type DirectLoads, groupsOf, type LoadMap } from "./load-map.js";

/** The groups of a load map in flat arrays. Those that group `g` loads are `edges` from `starts[g]` to `starts[g + 1]`. */
interface Condensed {
  groupOf: Int32Array;
  modules: Float64Array;
  bytes: Float64Array;
  starts: Int32Array;
  edges: Int32Array;
}

const BATCH = 32;

/**
 * What each of these files loads; nothing for a file that is not there. A traversal for each would take minutes where
 * thousands of tests load most of a workspace, so 32 share one pass, as the bits of a mask that flows along the imports.
 */
export function weigh(map: LoadMap, dependencies: DirectLoads, paths: readonly string[]): Map<string, Load> {
  const condensed = condense(map, dependencies);
  const groupAt = (path: string) => condensed.groupOf[map.numbers.get(path) ?? -1];
  const roots = [...new Set(paths.flatMap((path) => groupAt(path) ?? []))].sort((a, b) => a - b);
  const masks = new Int32Array(condensed.modules.length);
  const loads = new Map<number | undefined, Load>();
  for (let first = 0; first < roots.length; first += BATCH) {
    const batch = roots.slice(first, first + BATCH);
    for (const [bit, load] of weighBatch(condensed, batch, masks).entries()) loads.set(batch[bit], load);
  }
  return new Map(paths.map((path) => [path, { modules: 0, bytes: 0, ...loads.get(groupAt(path)) }]));
}

/** How many modules one of these files loads, on average. */
export function meanModules(loads: ReadonlyMap<string, Load>, paths: readonly string[]): number {
  const total = paths.reduce((sum, path) => sum + (loads.get(path)?.modules ?? 0), 0);
  return paths.length === 0 ? 0 : total / paths.length;
}

function condense({ modules, bytes }: LoadMap, dependencies: DirectLoads): Condensed {
  const groups = groupsOf(dependencies);
  const groupOf = new Int32Array(modules.length);
  for (const [group, members] of groups.entries()) for (const member of members) groupOf[member] = group;
  const starts = new Int32Array(groups.length + 1);
  const edges: number[] = [];
  for (const [group, members] of groups.entries()) {
    const loaded = new Set<number>();
    for (const member of members) for (const each of dependencies[member] ?? []) loaded.add(groupOf[each] as number);
    loaded.delete(group);
    for (const each of loaded) edges.push(each);
    starts[group + 1] = edges.length;
  }
  const addSize = (sum: number, member: number) => sum + (bytes[member] as number);
  return {
    groupOf,
    modules: Float64Array.from(groups, ({ length }) => length),
    bytes: Float64Array.from(groups, (members) => members.reduce(addSize, 0)),
    starts,
    edges: Int32Array.from(edges),
  };
}

/** `roots` ascend. `masks` is all zero, before and after. */
function weighBatch({ modules, bytes, starts, edges }: Condensed, roots: readonly number[], masks: Int32Array): Load[] {
  // Sums for each value of each of a mask's four bytes: four additions for a group, rather than one for each bit.
  const moduleSums = new Float64Array(4 * 256);
  const byteSums = new Float64Array(4 * 256);
  for (const [bit, root] of roots.entries()) masks[root] = 1 << bit;
  for (let group = roots[0] as number; group < masks.length; group++) {
    const mask = masks[group] as number;
    if (mask === 0) continue;
    masks[group] = 0;
    for (let at = starts[group] as number, end = starts[group + 1] as number; at < end; at++) {
      (masks[edges[at] as number] as number) |= mask;
    }
    for (let byte = 0; byte < 4; byte++) {
      const slot = byte * 256 + ((mask >>> (byte * 8)) & 255);
      (moduleSums[slot] as number) += modules[group] as number;
      (byteSums[slot] as number) += bytes[group] as number;
    }
  }
  return roots.map((_, bit) => ({ modules: sumWithBit(moduleSums, bit), bytes: sumWithBit(byteSums, bit) }));
}

function sumWithBit(sums: Float64Array, bit: number): number {
  let sum = 0;
  for (let value = 1; value < 256; value++)
    if (value & (1 << (bit % 8))) sum += sums[(bit >> 3) * 256 + value] as number;
  return sum;
}
