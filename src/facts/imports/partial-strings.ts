// Strings of which only some parts are written out.
import { dottedName, type Node, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { reassignmentOf } from "../scope/uses.js";

/** Stands for a part that is only known at run time. */
export const HOLE = "\0";

/** As much of a string as is written out. */
export function partialStringOf(expression: Node | undefined, tree: Tree, depth = 0): string {
  const node = expression && unwrap(expression);
  if (!node || depth > 20) return HOLE;
  const part = (inner: Node | null | undefined) => partialStringOf(inner ?? undefined, tree, depth + 1);
  if (node.type === "Literal") return String(node.value);
  if (node.type === "TemplateLiteral")
    return node.quasis
      .map(({ value, tail }, index) => value.cooked + (tail ? "" : part(node.expressions[index])))
      .join("");
  if (node.type === "BinaryExpression" && node.operator === "+") return part(node.left) + part(node.right);
  // A symbol is no name.
  if (/^Symbol\b/.test(dottedName(node.type === "CallExpression" ? node.callee : node))) return "@@";
  return part(constantOf(node, tree));
}

/** The value that an identifier is declared with, if it is never assigned again. */
export function constantOf(node: Node, tree: Tree): Node | undefined {
  const variable = tree.variableOf(node);
  const declarator = variable?.identifiers[0]?.parent;
  return variable && declarator?.type === "VariableDeclarator" && !reassignmentOf(variable)
    ? (declarator.init ?? undefined)
    : undefined;
}
