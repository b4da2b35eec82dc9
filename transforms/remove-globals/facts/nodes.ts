// Questions about syntax nodes that several readers ask.
import { NAMESPACE } from "../../../src/sdk/index.js";
import type { FunctionNode, Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import {
  constantOf,
  dottedName,
  forEachChild,
  isFunction,
  keyOf,
  parentOf,
  roleOf,
  unwrap,
  wrapped,
} from "../../../src/sdk/syntax.js";

/** A node and all that it contains, outer nodes first. */
export function descendantsOf(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) forEachChild(node, (child) => nodes.push(child));
  return nodes;
}

/** The function that a callee is, or that it names in this file. */
export function functionBehind(callee: Node, tree: Tree): FunctionNode | undefined {
  const id = tree.variableOf(callee)?.identifiers[0];
  // The parent of a parameter is a function too, but not the one that the parameter holds.
  const named = id?.parent && isFunction(id.parent) && id.parent.id === id ? id.parent : callee;
  const declared = constantOf(callee, tree) ?? named;
  return isFunction(declared) ? declared : undefined;
}

export const isStatement = (node: Node): boolean =>
  /Statement$|^VariableDeclaration$/.test(node.type) && node.type !== "BlockStatement";

/** The list of statements that a statement stands in, unless it is the body of an `if`, a loop or the like. */
export function siblingsOf(node: Node): readonly Node[] | undefined {
  const parent = parentOf(node);
  return parent.type === "Program" || parent.type === "BlockStatement" ? parent.body : undefined;
}

/** Whether a node is in strict mode, as far as its own file shows. */
export function isStrict(node: Node): boolean {
  for (let at: Node | null | undefined = node; at; at = at.parent) {
    const body = at.type === "Program" || at.type === "BlockStatement" ? at.body : [];
    const end = body.findIndex((each) => !("directive" in each && each.directive));
    const directives = body.slice(0, end < 0 ? undefined : end) as { directive?: unknown }[];
    if (at.type === "ClassBody" || directives.some(({ directive }) => directive === "use strict")) return true;
    if (at.type === "Program") return at.sourceType === "module";
  }
  return false;
}

/** What a callee is called in the module that it comes from: `fs.promises.readFile` is `promises.readFile` of `fs`. */
export function originOfCallee(
  callee: Node,
  { tree, byVariable, byNode }: Requests,
): { specifier?: string; name: string } {
  const path: (string | undefined)[] = [];
  let root = unwrap(callee);
  for (; root.type === "MemberExpression"; root = unwrap(root.object)) path.unshift(keyOf(root));
  const variable = tree.variableOf(root);
  const { request = byNode.get(root), binding } = (variable && byVariable.get(variable)) || {};
  const first = request ? binding?.imported : dottedName(root);
  if (first !== undefined && first !== NAMESPACE && first !== "default") path.unshift(first);
  return { specifier: request?.specifier, name: path.join(".") };
}

/** The expressions through which a function can be called on its own. A method or a constructor has none. */
export function callersOf(fn: FunctionNode, tree: Tree): Node[] {
  const parent = parentOf(wrapped(fn));
  const id = fn.type === "FunctionDeclaration" ? fn.id : parent.type === "VariableDeclarator" ? parent.id : undefined;
  const references = (id && tree.variableOf(id)?.references.filter(({ context }) => context === "code")) || undefined;
  const uses = references?.map(({ node }) => node) ?? [fn];
  // A capital letter marks a constructor, even if only other files call it.
  const isConstructor = /^[A-Z]/.test(id ? dottedName(id) : (fn.id?.name ?? ""));
  if (isConstructor || uses.some((use) => roleOf(use) === "new")) return [];
  // What a module exports can be taken off its object: `const { report } = require("./report")`.
  const holder = parent.type === "Property" ? parentOf(parentOf(parent)) : parent;
  const target = holder.type === "AssignmentExpression" ? holder.left : undefined;
  const isExport = target && /^(?:module\.exports|exports)(?:\.[^.]+)?$/.test(dottedName(target));
  const isMethod =
    parent.type === "Property" || parent.type === "MethodDefinition" || target?.type === "MemberExpression";
  return isMethod && !isExport ? [] : uses;
}
