import { contains } from "../../source/position.js";
import { dottedName, findNode, isFunction, keyOf, type Node, parentOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { reassignmentOf } from "../scope/uses.js";

/** `function Router() { if (!(this instanceof Router)) return new Router(); … }` does the same for any other receiver. */
function constructsItself(fn: Node, first: Node): boolean {
  const [guard] = isFunction(fn) && fn.body?.type === "BlockStatement" ? fn.body.body : [];
  const name = "id" in fn && fn.id?.type === "Identifier" ? fn.id.name : undefined;
  if (guard?.type !== "IfStatement" || first.start < guard.start || !name) return false;
  const { test, consequent } = guard;
  const [exit] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const check = test.type === "UnaryExpression" && test.operator === "!" ? test.argument : undefined;
  const isGuard =
    check?.type === "BinaryExpression" &&
    check.operator === "instanceof" &&
    check.left === first &&
    dottedName(check.right) === name;
  return isGuard && exit?.type === "ReturnStatement" && !findNode(exit, ({ type }) => type === "ThisExpression");
}

/** `inner.apply(this, arguments)`, where `inner` is a function of this file without a `this` of its own. */
function isPassedOnUnread(node: Node, tree: Tree): boolean {
  const call = parentOf(node);
  if (call.type !== "CallExpression" || call.arguments[0] !== node) return false;
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression" || !/^(?:apply|call)$/.test(keyOf(callee) ?? "")) return false;
  const variable = tree.variableOf(callee.object);
  const inner = variable?.identifiers.length === 1 && !reassignmentOf(variable) ? variable.identifiers[0] : undefined;
  const declaration = inner?.parent;
  return declaration?.type === "FunctionDeclaration" && declaration.id === inner && !tree.thisOf(declaration);
}

/** The offset of the first code through which a function's receiver can make a difference. */
export function receiverReadOf(fn: Node, tree: Tree): number | undefined {
  const evaluation = tree.free.get("eval")?.find(({ node }) => contains(fn, node));
  if (evaluation) return evaluation.node.start;
  const first = tree.thisOf(fn);
  if (!first || constructsItself(fn, first)) return undefined;
  if (!isPassedOnUnread(first, tree)) return first.start;
  return tree.walk.receivers.find(({ node, owner }) => owner === fn && !isPassedOnUnread(node, tree))?.node.start;
}
