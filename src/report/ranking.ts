import type { Finding, Location } from "../run/result.js";

/** Groups items by a key, and leaves out those without one. Groups of equal size stay in the order of their items. */
export function largestFirst<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

/** The load effects that hold imports back, each with the number of them, the largest first. */
export function effectsOf(findings: readonly Finding[]): (Location & { left: number })[] {
  const causes = findings.flatMap(({ reason, cause }) => (reason === "load-effects" && cause) || []);
  return largestFirst(causes, ({ file, line, column }) => `${file}:${line}:${column}`).map(([, group]) => ({
    ...(group[0] as Location),
    left: group.length,
  }));
}
