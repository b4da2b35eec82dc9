// Functions, and the patterns that declare parameters and variables.
import type { Node, NodeOf } from "./nodes.js";
import { type Scope, VALUE } from "./scope.js";
import type { Walk } from "./walk.js";

function isStrict(scope: Scope | undefined): boolean {
  if (!scope) return false;
  const { node, parent } = scope;
  const body = node.type === "Program" || node.type === "BlockStatement" ? node.body : [];
  const isMarked = body.some((statement) => "directive" in statement && statement.directive === "use strict");
  return isMarked || node.type.startsWith("Class") || isStrict(parent);
}

export function visitFunction(
  walk: Walk,
  node:
    | NodeOf<"ArrowFunctionExpression">
    | NodeOf<"FunctionDeclaration" | "TSDeclareFunction" | "FunctionExpression" | "TSEmptyBodyFunctionExpression">,
): void {
  const outer = walk.enter(node);
  const owner = walk.owner;
  if (node.type !== "ArrowFunctionExpression") {
    walk.owner = node;
    walk.declare(node.id, node, VALUE, node.type === "FunctionExpression" ? walk.scope : outer);
    // Outside strict mode, `{ function f() {} }` also declares a `var f`.
    const hoists = walk.isSloppy && node.type === "FunctionDeclaration" && outer !== outer.hoistsTo;
    if (hoists && !node.async && !node.generator && !isStrict(outer))
      walk.declare(node.id, node, VALUE, outer.hoistsTo);
  }
  visitSignature(walk, node);
  const { body } = node;
  if (body?.type === "BlockStatement") {
    body.parent = node;
    walk.enter(body, true);
    walk.all(body.body, body);
  } else walk.visit(body, node);
  walk.scope = outer;
  walk.owner = owner;
}

export function visitSignature(
  walk: Walk,
  node: Node & { params: readonly Node[]; typeParameters?: Node | null; returnType?: Node | null },
): void {
  walk.visit(node.typeParameters, node);
  for (const parameter of node.params) declarePattern(walk, parameter, node, walk.scope);
  walk.visit(node.returnType, node);
}

export function declarePattern(walk: Walk, node: Node | null, parent: Node, scope: Scope): void {
  if (!node) return;
  walk.descend(node, parent);
  switch (node.type) {
    case "Identifier":
      scope.declare(node, VALUE);
      break;
    case "ObjectPattern":
      for (const property of node.properties) declarePattern(walk, property, node, scope);
      break;
    case "Property":
      if (node.computed) walk.visit(node.key, node);
      declarePattern(walk, node.value, node, scope);
      break;
    case "ArrayPattern":
      for (const element of node.elements) declarePattern(walk, element, node, scope);
      break;
    case "AssignmentPattern":
      declarePattern(walk, node.left, node, scope);
      walk.visit(node.right, node);
      break;
    case "RestElement":
      declarePattern(walk, node.argument, node, scope);
      break;
    case "TSParameterProperty":
      declarePattern(walk, node.parameter, node, scope);
      break;
  }
  walk.depth--;
  const { decorators, typeAnnotation } = node as { decorators?: Node[]; typeAnnotation?: Node | null };
  walk.visit(typeAnnotation, node);
  if (!decorators?.length) return;
  // A parameter's decorator does not see the parameters.
  const inner = walk.scope;
  walk.scope = inner.parent ?? inner;
  walk.all(decorators, node);
  walk.scope = inner;
}
