// Uses of names that an injection may provide: names that the file does not declare, or that an `eval` or a `with` hides.
import type { Role, Span } from "../../../src/sdk/index.js";
import type { Node, Reference, Tree } from "../../../src/sdk/syntax.js";
import { parentOf, roleOf, spanOf, timingOf, wrapped } from "../../../src/sdk/syntax.js";
import { isTypeof } from "./global-object.js";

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

/** A use of a name that an `eval` or a `with` could take over, with the scope that declares the name otherwise. */
export interface ScopedUse extends GlobalUse {
  declaredIn?: Span;
  /** It is the name in `var name = …`. */
  isDeclaration?: boolean;
}

export function scopedUsesOf(tree: Tree): ScopedUse[] {
  const uses: ScopedUse[] = [...tree.free.values()].flat().map(useOfName);
  for (const scope of tree.walk.scopes) {
    const declaredIn = scope.parent ? spanOf(scope.node) : { start: 0, end: tree.text.length };
    for (const { references, identifiers, name } of scope.variables?.values() ?? []) {
      for (const reference of references) uses.push({ ...useOfName(reference), declaredIn });
      const declared = { name, form: "free", role: "write", isLater: false, isTolerant: false } as const;
      for (const id of identifiers) uses.push({ ...spanOf(id), ...declared, declaredIn, isDeclaration: true });
    }
  }
  return uses.filter(({ role }) => role !== "doc" && role !== "link").sort((a, b) => a.start - b.start);
}
