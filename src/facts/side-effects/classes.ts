// What constructing a class reaches through `this`.
import { type FunctionNode, findNode, keyOf, type Node } from "../scope/nodes.js";
import { roleOf } from "../scope/uses.js";
import type { ClassNode } from "./values.js";

const isAccess = (node: Node, key: string | undefined): boolean =>
  node.type === "MemberExpression" && node.object.type === "ThisExpression" && keyOf(node) === key;

/** Whether an accessor with this key may run. A constructor that calls a method may reach any that the class uses. */
export function isAccessedByConstructor(node: ClassNode, key: string | undefined): boolean {
  const callsMethod = (each: Node) =>
    each.type === "CallExpression" &&
    each.callee.type === "MemberExpression" &&
    each.callee.object.type === "ThisExpression";
  const eager = node.body.body.filter((member) => member.type !== "MethodDefinition" || member.kind === "constructor");
  const reached = eager.some((member) => findNode(member, callsMethod)) ? node.body.body : eager;
  return reached.some((member) => findNode(member, (each) => isAccess(each, key)));
}

/** The method of an object with these classes, subclass first, unless a field or an assignment may replace it. */
export function methodOf(classes: readonly ClassNode[], key: string | undefined): FunctionNode | undefined {
  const members = classes
    .flatMap(({ body }) => body.body)
    .filter((member) => keyOf(member) === key && !("static" in member && member.static));
  const isAssigned = classes.some((each) => findNode(each, (node) => isAccess(node, key) && roleOf(node) === "write"));
  const methods = members.flatMap((member) =>
    member.type === "MethodDefinition" && member.kind === "method" ? member : [],
  );
  if (key === undefined || isAssigned || methods.length < members.length) return undefined;
  return methods.find(({ value }) => value.body)?.value as FunctionNode | undefined;
}
