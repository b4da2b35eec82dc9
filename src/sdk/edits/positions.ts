// Places where an expression cannot simply be exchanged for another. The edit builders rarely need to know, so they
// read a file's tree again when they do.
import { forEachChild, isFunction, type Node, unwrap } from "../../facts/scope/nodes.js";
import type { Tree } from "../../facts/scope/tree.js";

export interface SensitivePositions {
  /** Where the expression of each decorator starts. It may be `a.b`, but not `a["b"]`. */
  decorators: Set<number>;
  /** Where each variable starts whose default value takes its name from it, as in `{ f = () => {} }`. */
  namingDefaults: Set<number>;
}

const isAnonymous = (node: Node): boolean => (isFunction(node) || node.type === "ClassExpression") && !node.id;

export function sensitivePositionsOf({ program }: Tree): SensitivePositions {
  const positions: SensitivePositions = { decorators: new Set(), namingDefaults: new Set() };
  function visit(node: Node): void {
    if (node.type === "Decorator") positions.decorators.add(node.expression.start);
    if (node.type === "AssignmentPattern" && isAnonymous(unwrap(node.right))) positions.namingDefaults.add(node.start);
    forEachChild(node, visit);
  }
  visit(program);
  return positions;
}
