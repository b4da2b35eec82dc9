import type { Requests } from "../imports/requests.js";
import { findNode, keyOf, type Node, type NodeOf, parentOf, unwrap } from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { reassignmentOf } from "../scope/uses.js";
import { NAMESPACE, type Value } from "../types.js";
import { receiverReadOf } from "./receiver-reads.js";

export const UNKNOWN: Value = { kind: "unknown" };

/** How many names are followed before a value counts as unknown; it also ends `var a = b, b = a`. */
const MAX_STEPS = 12;

const PRIMITIVES = new Set(["Literal", "TemplateLiteral", "UnaryExpression", "BinaryExpression", "UpdateExpression"]);

/** One of several values. A function that needs its receiver decides, because a caller must allow for it. */
function eitherValue(values: readonly Value[]): Value {
  if (values.length === 1) return values[0] as Value;
  return values.find((value) => value.kind === "function" && value.readsThis !== undefined) ?? UNKNOWN;
}

/** What an expression evaluates to, or what its member at `path` does. */
export function evaluate(expression: Node, requests: Requests, path: readonly string[] = [], steps = 0): Value {
  const node = unwrap(expression);
  const next = (inner: Node, rest = path) => evaluate(inner, requests, rest, steps + 1);
  if (steps > MAX_STEPS) return UNKNOWN;
  switch (node.type) {
    case "Identifier": {
      const variable = requests.tree.variableOf(node);
      return variable ? evaluateVariable(variable, requests, path, steps + 1) : UNKNOWN;
    }
    case "MemberExpression": {
      const key = keyOf(node);
      return key === undefined ? UNKNOWN : next(node.object, [key, ...path]);
    }
    case "CallExpression": {
      const request = requests.byNode.get(node);
      return request?.kind === "require"
        ? { kind: "imported", request: requests.indexOf(request), path: [...path] }
        : UNKNOWN;
    }
    case "AssignmentExpression":
      return node.operator === "=" ? next(node.right) : UNKNOWN;
    case "SequenceExpression":
      return next(node.expressions.at(-1) as Node);
    case "ConditionalExpression":
      return eitherValue([next(node.consequent), next(node.alternate)]);
    case "LogicalExpression":
      return eitherValue([next(node.left), next(node.right)]);
    case "ObjectExpression": {
      if (path.length === 0) return { kind: "object" };
      const property = node.properties.findLast((part) => part.type !== "Property" || keyOf(part) === path[0]);
      return property?.type === "Property" && property.kind === "init" ? next(property.value, path.slice(1)) : UNKNOWN;
    }
    case "ClassDeclaration":
    case "ClassExpression": {
      if (path.length === 0) return { kind: "class" };
      const member = node.body.body.findLast((part) => "static" in part && part.static && keyOf(part) === path[0]);
      return member && "value" in member && member.value ? next(member.value, path.slice(1)) : UNKNOWN;
    }
  }
  if (path.length > 0) return UNKNOWN;
  switch (node.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
      return { kind: "function", readsThis: receiverReadOf(node, requests.tree) };
    case "TSDeclareFunction": {
      const [first] = node.params;
      const needsThis =
        first?.type === "Identifier" &&
        first.name === "this" &&
        !findNode(first, ({ type }) => type === "TSVoidKeyword");
      return { kind: "function", readsThis: needsThis ? first.start : undefined };
    }
    case "ArrowFunctionExpression":
      return { kind: "function" };
    case "NewExpression":
    case "ArrayExpression":
      return { kind: "instance" };
    default:
      return PRIMITIVES.has(node.type) ? { kind: "primitive" } : UNKNOWN;
  }
}

/** What a declaration gives its identifier: an expression, and the keys that a pattern takes from it. */
export function initializerOf(identifier: Node): { node: Node; path: string[] } | undefined {
  const path: string[] = [];
  let parent = parentOf(identifier);
  while (parent.type === "Property") {
    const key = keyOf(parent);
    if (key === undefined) return undefined;
    path.unshift(key);
    parent = parentOf(parentOf(parent));
  }
  if (parent.type === "VariableDeclarator") return parent.init ? { node: parent.init, path } : undefined;
  return (parent as { id?: Node }).id === identifier ? { node: parent, path } : undefined;
}

export function evaluateVariable(
  variable: Variable,
  requests: Requests,
  path: readonly string[] = [],
  steps = 0,
): Value {
  const bound = requests.byVariable.get(variable);
  const isReassigned = reassignmentOf(variable) !== undefined;
  if (bound && !isReassigned) {
    const { imported } = bound.binding;
    return {
      kind: "imported",
      request: requests.indexOf(bound.request),
      path: imported === NAMESPACE ? [...path] : [imported, ...path],
    };
  }
  const only = variable.identifiers.length === 1 && !isReassigned && initializerOf(variable.identifiers[0] as Node);
  if (only) return evaluate(only.node, requests, only.path.concat(path), steps);
  const sources = variable.identifiers.map(initializerOf).filter((source) => source !== undefined);
  // Overloads and merged types add nothing to the implementation.
  const implemented = sources.filter(({ node }) => !node.type.startsWith("TS") || unwrap(node) !== node);
  const values = (implemented.length > 0 ? implemented : sources).map((source) =>
    evaluate(source.node, requests, [...source.path, ...path], steps),
  );
  if (!isReassigned) return eitherValue(values);
  for (const { node } of variable.references.slice(0, 50)) {
    const assignment = parentOf(node) as NodeOf<"AssignmentExpression">;
    if (assignment.type === "AssignmentExpression" && assignment.left === node && steps < 3) {
      values.push(evaluate(assignment.right, requests, path, steps + 3));
    }
  }
  return eitherValue([...values, UNKNOWN]);
}
