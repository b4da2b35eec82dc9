import type { Span } from "../../../src/sdk/index.js";
import { spanOf, type Tree } from "../../../src/sdk/syntax.js";
import { type GlobalUse, useOfName } from "./free-use.js";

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
