/**
 * Finds the groups of nodes that all lead to each other, among those that `start` leads to: Tarjan's algorithm, with a
 * stack of its own. A group is finished after those that it leads to. `isDone` must hold for a finished node.
 */
export function forEachComponent<T>(
  start: T,
  successorsOf: (node: T) => readonly T[],
  finish: (members: T[], isCycle: boolean) => void,
  isDone: (node: T) => boolean,
): void {
  if (isDone(start)) return;
  const indexes = new Map<T, number>();
  const open: T[] = [];
  const frames: { node: T; index: number; lowest: number; successors: readonly T[]; next: number }[] = [];
  const enter = (node: T) => {
    indexes.set(node, open.length);
    frames.push({ node, index: open.length, lowest: open.length, successors: successorsOf(node), next: 0 });
    open.push(node);
  };
  enter(start);
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    if (frame.next < frame.successors.length) {
      const successor = frame.successors[frame.next++] as T;
      if (isDone(successor)) continue;
      const index = indexes.get(successor);
      if (index === undefined) enter(successor);
      else frame.lowest = Math.min(frame.lowest, index);
      continue;
    }
    frames.pop();
    const parent = frames.at(-1);
    if (parent && frame.lowest < frame.index) parent.lowest = Math.min(parent.lowest, frame.lowest);
    else {
      const members = open.splice(frame.index);
      finish(members, members.length > 1 || frame.successors.includes(frame.node));
    }
  }
}

/** Every group, each after those that it leads to. */
export function componentsOf<T>(nodes: Iterable<T>, successorsOf: (node: T) => readonly T[]): T[][] {
  const components: T[][] = [];
  const done = new Set<T>();
  const finish = (members: T[]) => {
    components.push(members);
    for (const member of members) done.add(member);
  };
  for (const node of nodes) forEachComponent(node, successorsOf, finish, (each) => done.has(each));
  return components;
}
