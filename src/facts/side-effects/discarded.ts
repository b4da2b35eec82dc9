import { type Node, parentOf, wrapped } from "../scope/nodes.js";

/** `ready && start();` and `void start();` are call statements too. */
export function isDiscarded(node: Node): boolean {
  const parent = parentOf(wrapped(node));
  if (parent.type === "ExpressionStatement") return true;
  // In `isReady() && start()` the first result decides something.
  if (parent.type === "LogicalExpression" && parent.left === wrapped(node)) return false;
  if (parent.type === "ConditionalExpression" && parent.test === wrapped(node)) return false;
  if (parent.type === "SequenceExpression" && parent.expressions.at(-1) !== wrapped(node)) return true;
  const passesOn = /^(?:Logical|Sequence|Conditional|Unary)Expression$/.test(parent.type);
  return passesOn && isDiscarded(parent);
}
