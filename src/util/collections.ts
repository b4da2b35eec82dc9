/** Adds a value to the list that a map holds under a key. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The values by their keys, both in the order in which they come. */
export function groupBy<Key, Value>(values: Iterable<Value>, keyOf: (value: Value) => Key): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/** For code that runs for every module: the built-in method takes ten times as long. */
export function flatMap<Item, Value>(items: readonly Item[], valuesOf: (item: Item) => readonly Value[]): Value[] {
  const values: Value[] = [];
  for (const item of items) for (const value of valuesOf(item)) values.push(value);
  return values;
}
