// One use of a name that its file does not declare.
import type { Role, Span } from "../../../src/sdk/index.js";
import { type Node, parentOf, type Reference, roleOf, spanOf, timingOf, wrapped } from "../../../src/sdk/syntax.js";
import { isTypeof } from "./injections/global-object.js";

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
  /** The argument through which the global object reached the function that holds this use. */
  via?: Span;
}

/** A use that is known by its name alone, and so cannot be rewritten. */
export function indirectUse(at: Span, name: string, writes: boolean): GlobalUse {
  return { ...spanOf(at), name, form: "indirect", role: writes ? "write" : "read", isLater: true, isTolerant: true };
}

export function isInTry(node: Node): boolean {
  for (let at = node; at.parent; at = at.parent)
    if (at.parent.type === "TryStatement" && at.parent.block === at && at.parent.handler) return true;
  return false;
}

export function useOfName({ node, context }: Reference): GlobalUse {
  const role = context === "code" ? roleOf(node) : context;
  const parent = parentOf(context === "code" ? wrapped(node) : node);
  return {
    ...spanOf(node),
    name: node.name,
    form: "free",
    role,
    isLater: context !== "code" || timingOf(node) === "later",
    isTolerant: isTypeof(parent) || isInTry(node),
    isShorthand: [parent, parent.parent].some(
      (each) => each?.type === "Property" && each.shorthand && each.start === node.start,
    ),
  };
}
