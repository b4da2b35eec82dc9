// One use of a name that its file does not declare.
import type { Role, Span } from "../../../src/sdk/index.js";
import { type Node, parentOf, type Reference, roleOf, spanOf, timingOf, wrapped } from "../../../src/sdk/syntax.js";

/** The span is the free name, or the whole of `globalThis.name`. */
export interface GlobalUse extends Span {
  name: string;
  /** `indirect` cannot be rewritten: `"name" in globalThis`, `const { name } = globalThis`, text for `eval`. */
  form: "free" | "member" | "indirect";
  role: Role;
  /** It stands in a function that may be called at any time. */
  isLater: boolean;
  /** It goes on if the name is not defined yet. */
  isTolerant: boolean;
  /** `{ name }`, in an object or a pattern. */
  isShorthand?: boolean;
}

export function isInTry(node: Node): boolean {
  for (let at = node; at.parent; at = at.parent)
    if (at.parent.type === "TryStatement" && at.parent.block === at && at.parent.handler) return true;
  return false;
}

export function useOfName({ node, context }: Reference): GlobalUse {
  const role = context === "code" ? roleOf(node) : context;
  const parent = parentOf(context === "code" ? wrapped(node) : node);
  const isTypeof = parent.type === "UnaryExpression" && parent.operator === "typeof";
  return {
    ...spanOf(node),
    name: node.name,
    form: "free",
    role,
    isLater: context !== "code" || timingOf(node) === "later",
    isTolerant: isTypeof || isInTry(node),
    isShorthand: [parent, parent.parent].some(
      (each) => each?.type === "Property" && each.shorthand && each.start === node.start,
    ),
  };
}
