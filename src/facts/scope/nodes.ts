// Small questions about syntax nodes. The scope walk has set each node's `parent`.
import { type Node, visitorKeys } from "oxc-parser";
import type { Span } from "../types.js";

export type { Node };
/** A node of one type, as in `NodeOf<"CallExpression">`. */
export type NodeOf<Type extends Node["type"]> = Node & { type: Type };
/** A function of any form. */
export type FunctionNode = NodeOf<"FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression">;

/** A node's offsets as plain data, which outlives the tree. */
export const spanOf = ({ start, end }: Span): Span => ({ start, end });

/** The parent of any node but the program. */
export const parentOf = (node: Node): Node => node.parent as Node;

/** Whether a node is a function of any form. */
export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === "ArrowFunctionExpression" || type === "FunctionExpression" || type === "FunctionDeclaration";
}

export const isCallee = (node: Node): boolean => (node.parent as { callee?: Node }).callee === node;

const isWrapper = ({ type }: { type: string }): boolean =>
  type === "ChainExpression" ||
  type === "TSAsExpression" ||
  type === "TSSatisfiesExpression" ||
  type === "TSNonNullExpression" ||
  type === "TSTypeAssertion" ||
  type === "TSInstantiationExpression" ||
  type === "TypeCastExpression";

/** The expression inside casts and optional chains. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (isWrapper(inner)) inner = (inner as NodeOf<"ChainExpression">).expression;
  return inner;
}

/** The expression together with the casts and optional chains around it. */
export function wrapped(node: Node): Node {
  let outer = node;
  for (let parent = node.parent as Node; isWrapper(parent); parent = parentOf(parent)) outer = parent;
  return outer;
}

/** The text of a string literal or of a template without expressions. */
export function stringOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

/** The name in `export { a as "b" }`, in either spelling. */
export const nameOf = (node: Node): string => stringOf(node) ?? (node as NodeOf<"Identifier">).name;

/** The fixed key of a member expression or property. */
export function keyOf(node: Node): string | undefined {
  const { computed, key, property } = node as { computed?: boolean; key?: Node; property?: Node };
  const name = key ?? property;
  if (!computed && name?.type === "Identifier") return name.name;
  return name?.type === "Literal" && typeof name.value === "number" ? String(name.value) : stringOf(name);
}

/** `a.b["c"]` as its root and `["b", "c"]`. A computed key is undefined. */
export function chainOf(node: Node): { root: Node; path: (string | undefined)[] } {
  const path: (string | undefined)[] = [];
  let root = unwrap(node);
  for (; root.type === "MemberExpression"; root = unwrap(root.object)) path.unshift(keyOf(root));
  return { root, path };
}

/** `Object.keys` for that expression; empty if it is not a name with fixed members. */
export function dottedName(expression: Node): string {
  const node = unwrap(expression);
  if (node.type === "Identifier") return node.name;
  if (node.type !== "MemberExpression")
    return node.type === "MetaProperty" && node.meta.name === "import" ? "import.meta" : "";
  const key = keyOf(node);
  const object = key === undefined ? "" : dottedName(node.object);
  return object && `${object}.${key}`;
}

const NOT_CHILDREN = new Set(["parent", "scope", "loc", "extra"]);

/** The keys under which a node has children. Flow's nodes are unknown to oxc, so theirs are found by looking. */
export const childKeysOf = (node: Node): readonly string[] =>
  visitorKeys[node.type] ?? Object.keys(node).filter((key) => !NOT_CHILDREN.has(key));

/** Visits the nodes directly under a node. */
export function forEachChild(node: Node, visit: (child: Node) => void, keys = childKeysOf(node)): void {
  for (const key of keys) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (Array.isArray(child)) {
      for (const element of child) if (element?.type) visit(element);
    } else if (child?.type) visit(child);
  }
}

/** The first node that passes a test, in a subtree with its root. */
export function findNode(root: Node, test: (node: Node) => boolean): Node | undefined {
  let found = test(root) ? root : undefined;
  forEachChild(root, (child) => {
    found ??= findNode(child, test);
  });
  return found;
}

/** The identifiers that a pattern binds or assigns. */
export function identifiersOf(pattern: Node | null, found: NodeOf<"Identifier">[] = []): NodeOf<"Identifier">[] {
  switch (pattern?.type) {
    case "Identifier":
      found.push(pattern);
      break;
    case "ObjectPattern":
      for (const part of pattern.properties) identifiersOf(part.type === "Property" ? part.value : part, found);
      break;
    case "ArrayPattern":
      for (const element of pattern.elements) identifiersOf(element, found);
      break;
    case "AssignmentPattern":
      identifiersOf(pattern.left, found);
      break;
    case "RestElement":
      identifiersOf(pattern.argument, found);
      break;
  }
  return found;
}

/** The call that runs a function expression on the spot: `(function () {})()`, with or without `.call`. */
export function immediateCallOf(fn: Node): NodeOf<"CallExpression"> | undefined {
  let callee = wrapped(fn);
  const parent = parentOf(callee);
  if (parent.type === "MemberExpression" && parent.object === callee && keyOf(parent) === "call") callee = parent;
  const call = parentOf(callee);
  return call.type === "CallExpression" && call.callee === callee ? call : undefined;
}

const BRANCHES = new Set([
  "IfStatement",
  "ConditionalExpression",
  "LogicalExpression",
  "SwitchCase",
  "TryStatement",
  "AssignmentPattern",
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
  "WhileStatement",
  "DoWhileStatement",
]);

/** When a node runs: `always` or `maybe` while the module loads, or `later`, whenever its function is called. */
export function timingOf(node: Node, runsAtOnce?: ReadonlySet<Node>): "always" | "maybe" | "later" {
  let timing: "always" | "maybe" = "always";
  for (let child = node, parent = node.parent; parent; child = parent, parent = parent.parent) {
    if (isFunction(parent) && !runsAtOnce?.has(parent)) {
      if (parent.async || parent.generator || !immediateCallOf(parent)) return "later";
    } else if (parent.type === "PropertyDefinition" || parent.type === "AccessorProperty") {
      if (!parent.static && parent.value === child) return "later";
    } else if (BRANCHES.has(parent.type)) timing = "maybe";
  }
  return timing;
}

/** It says `type`, as in `import type` or `export { type a }`. */
export function isMarkedType(node: Node): boolean {
  const { importKind, exportKind } = node as { importKind?: string | null; exportKind?: string | null };
  return (importKind ?? exportKind ?? "value") !== "value";
}

/** The assignment that has this node as its target. */
export const assignmentTo = (node: Node): NodeOf<"AssignmentExpression"> | undefined =>
  node.parent?.type === "AssignmentExpression" && node.parent.left === node ? node.parent : undefined;

/** The text of a statement that is a directive, such as "use strict". */
export const directiveOf = (statement: Node): string | undefined =>
  (statement as { directive?: string | null }).directive ?? undefined;
