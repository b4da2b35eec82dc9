// What a file calls the values that it assigns to its exports, for finding out what a broken import meant.
import { shapeOf } from "../commonjs/shape.js";
import type { LazyFact } from "../facts.js";
import { dottedName, forEachChild, keyOf, type Node, stringOf, unwrap } from "../scope/nodes.js";
import type { Shape } from "../types.js";

export interface Assigned {
  /** The variable, function or class that is assigned. */
  name?: string;
  shape: Shape;
}

export interface AssignedValues {
  /** `module.exports = …` or `export = …` */
  whole?: Assigned;
  /** `exports.default = …` */
  default?: Assigned;
  /** The members that the file's classes give their instances. */
  instanceKeys: string[];
  /** Those, and whatever else is spelled as a key or in a list of strings. */
  keys: string[];
}

function nameOfValue(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "AssignmentExpression") return nameOfValue(node.right);
  return node.type === "Identifier" ? node.name : (node as { id?: { name: string } | null }).id?.name;
}

export const assignedValuesOf: LazyFact<AssignedValues> = (tree, requests) => {
  const found: Pick<AssignedValues, "whole" | "default"> = {};
  const [instanceKeys, keys] = [new Set<string | undefined>(), new Set<string | undefined>()];
  const assigned = (node: Node): Assigned => ({ name: nameOfValue(node), shape: shapeOf(node, requests) });
  const visit = (node: Node): void => {
    if (node.type === "TSExportAssignment") found.whole = assigned(node.expression);
    else if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
      const target = dottedName(node.left);
      if (target === "module.exports") found.whole = assigned(node.right);
      else if (/^(?:module\.)?exports\.default$/.test(target)) found.default = assigned(node.right);
      (node.left.object.type === "ThisExpression" ? instanceKeys : keys).add(keyOf(node.left));
    } else if (node.type === "MethodDefinition" || node.type === "PropertyDefinition") {
      (node.static ? keys : instanceKeys).add(keyOf(node));
    } else if (node.type === "Property") keys.add(keyOf(node));
    else if (node.type === "ArrayExpression") for (const element of node.elements) keys.add(stringOf(element));
    forEachChild(node, visit);
  };
  visit(tree.program);
  const listed = (names: Iterable<string | undefined>) => [...names].filter((name) => name !== undefined);
  return { ...found, instanceKeys: listed(instanceKeys), keys: listed([...keys, ...instanceKeys]) };
};
