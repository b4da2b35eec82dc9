import type { LazyFact } from "../facts.js";
import { type Node, timingOf } from "../scope/nodes.js";
import { isWrite } from "../scope/uses.js";

function mayRunLater(node: Node): boolean {
  // `(function tick() { count++; setTimeout(tick); })()`
  for (let at = node.parent; at; at = at.parent) if (at.type === "FunctionExpression" && at.id) return true;
  return timingOf(node) === "later";
}

/** For each top-level variable, the offset of the first assignment that can run after the module has loaded. */
export const lateWritesIn: LazyFact<Map<string, number>> = ({ top }) => {
  const writes = new Map<string, number>();
  for (const { name, references } of top.variables?.values() ?? []) {
    const write = references.find((each) => isWrite(each) && mayRunLater(each.node));
    if (write) writes.set(name, write.node.start);
  }
  return writes;
};
