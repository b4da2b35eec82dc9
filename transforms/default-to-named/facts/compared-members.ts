import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { parentOf, wrapped } from "../../../src/sdk/syntax.js";

const EQUALITY = new Set(["==", "===", "!=", "!=="]);

/** The start of each `a.b` that is compared for equality, by an operator or a `switch`. */
export function comparedMembersOf({ walk }: Tree): Set<number> {
  const members = walk.references.flatMap(({ node }) => (node.parent?.type === "MemberExpression" ? node.parent : []));
  const isComparison = (node: Node) =>
    node.type === "BinaryExpression" ? EQUALITY.has(node.operator) : node.type.startsWith("Switch");
  return new Set(members.filter((member) => isComparison(parentOf(wrapped(member)))).map(({ start }) => start));
}
