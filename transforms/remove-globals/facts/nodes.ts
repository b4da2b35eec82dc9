// Questions about syntax nodes that several readers ask.
import type { FunctionNode, Node, Tree } from "../../../src/sdk/syntax.js";
import { constantOf, forEachChild, isFunction, parentOf } from "../../../src/sdk/syntax.js";

/** A node and all that it contains, outer nodes first. */
export function descendantsOf(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) forEachChild(node, (child) => nodes.push(child));
  return nodes;
}

/** The function that a callee is, or that it names in this file. */
export function functionBehind(callee: Node, tree: Tree): FunctionNode | undefined {
  const id = tree.variableOf(callee)?.identifiers[0];
  // The parent of a parameter is a function too, but not the one that the parameter holds.
  const named = id?.parent && isFunction(id.parent) && id.parent.id === id ? id.parent : callee;
  const declared = constantOf(callee, tree) ?? named;
  return isFunction(declared) ? declared : undefined;
}

export const isStatement = (node: Node): boolean =>
  /Statement$|^VariableDeclaration$/.test(node.type) && node.type !== "BlockStatement";

/** The list of statements that a statement stands in, unless it is the body of an `if`, a loop or the like. */
export function siblingsOf(node: Node): readonly Node[] | undefined {
  const parent = parentOf(node);
  return parent.type === "Program" || parent.type === "BlockStatement" ? parent.body : undefined;
}
