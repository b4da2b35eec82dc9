import { GLOBAL_OBJECTS } from "./global-objects.js";
import type { Node, NodeOf } from "./nodes.js";
import { keyOf, parentOf, wrapped } from "./nodes.js";
import type { Reference } from "./scope.js";
import type { Tree } from "./tree.js";

/** `Function("return this")()` and `(0, eval)("this")` give the global object too. */
const WAYS = [...GLOBAL_OBJECTS, "Function", "eval"];

/** The members that an expression takes of its operand. An undefined one may be any. */
function keysTakenBy(node: Node): (string | undefined)[] {
  if (node.type === "UnaryExpression") return [];
  if (node.type === "MemberExpression" && !node.computed) return [keyOf(node)];
  const isPattern = node.type === "VariableDeclarator" && node.id.type === "ObjectPattern";
  return isPattern ? (node.id as NodeOf<"ObjectPattern">).properties.map(keyOf) : [undefined];
}

/** `window.name`, `const { name } = window` and `typeof window` do not pass the object on, but `window.self` does. */
function isWhole(node: Reference["node"]): boolean {
  if (!GLOBAL_OBJECTS.includes(node.name)) return true;
  return keysTakenBy(parentOf(wrapped(node))).some((key) => key === undefined || WAYS.includes(key));
}

/** The offset of code that may get hold of the global object as a whole. */
export function globalObjectUseIn({ free, top }: Tree): number | undefined {
  // `declare const window: any` makes the name a variable of the file.
  const references = WAYS.flatMap((name) => free.get(name) ?? top.variables?.get(name)?.references ?? []);
  return references.find(({ context, node }) => context === "code" && isWhole(node))?.node.start;
}
