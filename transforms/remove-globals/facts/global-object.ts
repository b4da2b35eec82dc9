import { GLOBAL_OBJECTS } from "../../../src/sdk/index.js";
import type { FunctionNode, Node, Tree, Variable } from "../../../src/sdk/syntax.js";
import { dottedName, forEachChild, isWrite, keyOf, parentOf, stringOf, unwrap } from "../../../src/sdk/syntax.js";
import { descendantsOf, functionBehind } from "./nodes.js";

const MAX_ALIASES = 12;

/** `declare const window: any` only gives a global a type. */
export const isAmbient = ({ identifiers }: Variable): boolean =>
  identifiers.every((id) => [id.parent, id.parent?.parent].some((node) => node && "declare" in node && node.declare));

/** Everything that a variable is set to; undefined if some of it cannot be seen. */
function valuesOf({ identifiers, references }: Variable): Node[] | undefined {
  const values: Node[] = [];
  for (const declaration of identifiers.map(parentOf)) {
    if (declaration.type !== "VariableDeclarator") return undefined;
    if (declaration.init) values.push(declaration.init);
  }
  for (const { node } of references.filter(isWrite)) {
    const assignment = parentOf(node);
    if (assignment.type !== "AssignmentExpression") return undefined;
    values.push(assignment.right);
  }
  return values;
}

/** `function getGlobal() { if (…) return window; return global; }` */
export function returnsGlobalObject({ body }: FunctionNode, tree: Tree, depth = 0): boolean {
  if (body?.type !== "BlockStatement") return body ? isGlobalObject(body, tree, depth + 1) : false;
  const verdicts: boolean[] = [];
  const visit = (node: Node): void => {
    if (node.type === "ReturnStatement")
      verdicts.push(!!node.argument && isGlobalObject(node.argument, tree, depth + 1));
    else if (node.type === "IfStatement") forEachChild(node, visit, ["consequent", "alternate"]);
    else if (node.type === "BlockStatement") forEachChild(node, visit);
    else if (node.type !== "ThrowStatement") verdicts.push(false);
  };
  visit(body);
  return verdicts.length > 0 && verdicts.every(Boolean);
}

/** `typeof window === "object" ? window : this` never gets as far as its `this`, or as an `{}` in that place. */
function isLastResort(expression: Node): boolean {
  const node = unwrap(expression);
  return node.type === "ThisExpression" || (node.type === "ObjectExpression" && node.properties.length === 0);
}

export const isTypeof = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "typeof";

/** Whether an expression is the global object in every environment: by name, by an alias, or by a test for one. */
export function isGlobalObject(expression: Node, tree: Tree, depth = 0): boolean {
  const node = unwrap(expression);
  if (depth > MAX_ALIASES) return false;
  const is = (inner: Node) => isGlobalObject(inner, tree, depth + 1);
  switch (node.type) {
    case "Identifier": {
      const variable = tree.variableOf(node);
      if (!variable || isAmbient(variable)) return GLOBAL_OBJECTS.includes(node.name);
      const values = valuesOf(variable);
      return values !== undefined && values.length > 0 && values.every(is);
    }
    case "ConditionalExpression":
      if (!is(node.consequent)) return false;
      return is(node.alternate) || (isLastResort(node.alternate) && descendantsOf(node.test).some(isTypeof));
    case "LogicalExpression":
      return node.operator === "&&" ? is(node.right) : is(node.left) && (is(node.right) || isLastResort(node.right));
    case "MemberExpression":
      return GLOBAL_OBJECTS.includes(keyOf(node) ?? "") && is(node.object);
    case "CallExpression": {
      const callee = unwrap(node.callee);
      if (callee.type === "CallExpression" || callee.type === "NewExpression")
        return dottedName(callee.callee) === "Function" && /^return this;?$/.test(stringOf(callee.arguments[0]) ?? "");
      const fn = functionBehind(callee, tree);
      return fn !== undefined && returnsGlobalObject(fn, tree, depth);
    }
    default:
      return false;
  }
}
