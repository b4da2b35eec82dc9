// Chains of assignments, as in `var app = exports = module.exports = {}`.
import { type Span, withoutGuard } from "../../../src/sdk/index.js";
import { type Node, type NodeOf, parentOf, reassignmentOf, type Tree } from "../../../src/sdk/syntax.js";

export type AssignmentNode = NodeOf<"AssignmentExpression">;

/** The assignments of `a = b = c = value`, given any of them. */
export function chainAround(assignment: AssignmentNode): AssignmentNode[] {
  let first = assignment;
  while (first.parent?.type === "AssignmentExpression" && first.parent.right === first) first = first.parent;
  const chain = [first];
  for (let next = first.right; next.type === "AssignmentExpression"; next = next.right) chain.push(next);
  return chain;
}

/** The top-level statement that is nothing but this expression, or that declares one constant with it. */
export function statementAround(expression: Node, tree: Tree): { statement: Span; declared?: string } | undefined {
  const parent = parentOf(expression);
  if (parent.type === "ExpressionStatement")
    return parent.parent === tree.program && parent.start === expression.start
      ? { statement: withoutGuard(tree.text, parent) }
      : undefined;
  const variable = parent.type === "VariableDeclarator" ? tree.variableOf(parent.id) : undefined;
  const statement = parentOf(parent) as NodeOf<"VariableDeclaration">;
  if (!variable || reassignmentOf(variable) || statement.parent !== tree.program) return undefined;
  if (statement.declarations.length > 1) return undefined;
  return { statement: withoutGuard(tree.text, statement), declared: variable.name };
}

/** The links at the head of a chain whose targets pass a test. */
export function linksWhile(first: AssignmentNode, isTarget: (node: Node) => boolean): AssignmentNode[] {
  const links: AssignmentNode[] = [];
  for (let link: Node = first; link.type === "AssignmentExpression"; link = link.right) {
    if (link.operator !== "=" || !isTarget(link.left)) break;
    links.push(link);
  }
  return links;
}
