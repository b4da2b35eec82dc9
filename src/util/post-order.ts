/**
 * Visits what `start` leads to, each node after its successors, without recursion: chains can be thousands deep.
 * Nodes for which `isDone` holds are skipped; in a cycle, a node is finished before the one that it leads back to.
 */
export function postOrder<T>(
  start: T,
  successorsOf: (node: T) => readonly T[],
  finish: (node: T) => void,
  isDone: (node: T) => boolean = () => false,
): void {
  if (isDone(start)) return;
  const entered = new Set([start]);
  const stack = [{ node: start, successors: successorsOf(start), next: 0 }];
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    if (frame.next === frame.successors.length) {
      stack.pop();
      finish(frame.node);
      continue;
    }
    const node = frame.successors[frame.next++] as T;
    if (entered.has(node) || isDone(node)) continue;
    entered.add(node);
    stack.push({ node, successors: successorsOf(node), next: 0 });
  }
}
