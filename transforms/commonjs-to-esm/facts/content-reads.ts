// Where a file reads what is in an imported value without naming a member: `for (const a of list)`, `const [a] = list`.
import { type Node, parentOf, type Requests, timingOf } from "../../../src/sdk/syntax.js";

export interface ContentRead {
  start: number;
  /** The index of the request that the value comes from. */
  request: number;
  isLater: boolean;
}

function readsContents(value: Node): boolean {
  const parent = parentOf(value);
  if (parent.type === "VariableDeclarator") return parent.id.type === "ArrayPattern";
  if (parent.type === "AssignmentExpression") return parent.right === value && parent.left.type.endsWith("Pattern");
  return /^(?:ForOfStatement|TemplateLiteral|YieldExpression)$/.test(parent.type);
}

export function contentReadsIn(requests: Requests): ContentRead[] {
  const { tree, byNode, byVariable } = requests;
  const values = new Map<Node, number>();
  for (const [node, request] of byNode) if (request.kind === "require") values.set(node, requests.indexOf(request));
  for (const [{ references }, { request }] of byVariable)
    for (const { node, context } of references) if (context === "code") values.set(node, requests.indexOf(request));

  const reads: ContentRead[] = [];
  for (const [value, request] of values) {
    const parent = parentOf(value);
    const copy = parent.type === "VariableDeclarator" ? tree.variableOf(parent.id) : undefined;
    if (readsContents(value)) reads.push({ start: value.start, request, isLater: timingOf(value) === "later" });
    else if (parent.type === "MemberExpression" && parent.object === value) values.set(parent, request);
    for (const { node, context } of copy?.references ?? []) if (context === "code") values.set(node, request);
  }
  return reads;
}
