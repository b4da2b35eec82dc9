// Where exported names end, and whether two of them are the same.
import { type Binding, type Export, type MemberEntry, NAMESPACE } from "../../facts/types.js";
import type { Target } from "../graph.js";
import type { Module } from "../module.js";
import type { Lookup, Route } from "./lookup.js";

/**
 * Where a name ends up after all re-exports: at a declaration, a member of CommonJS, a whole module, or outside what
 * can be read.
 */
export type Origin =
  | { kind: "export"; module: Module; export: Export }
  /** A member of `module.exports`. */
  | { kind: "member"; module: Module; entry: MemberEntry }
  /** A whole module: `export * as`, or the default of a CommonJS module. */
  | { kind: "namespace"; target: Target }
  /** A name of something that cannot be looked into: a built-in, an asset, a package that is not installed. */
  | { kind: "outside"; target: Target; name: string };

export type Declared = Origin & { kind: "export" | "member" };

/** The origin of a name that ends in a declaration. */
export function declaredBy(lookup: Lookup | undefined): Declared | undefined {
  const origin = lookup?.kind === "found" ? lookup.origin : undefined;
  return origin?.kind === "export" || origin?.kind === "member" ? origin : undefined;
}

/** The export, or the member of CommonJS, that declares an origin. */
export const entryOf = (origin: Declared): Export | MemberEntry =>
  origin.kind === "export" ? origin.export : origin.entry;

/** Whether two names end at the same declaration. */
export function isSameOrigin(a: Origin, b: Origin): boolean {
  if (a.kind === "export" && b.kind === "export") {
    // `export { x, x as y }` is one binding; `export default x` is a copy of it.
    const isCopy = (a.export.name === "default" && !a.export.list) || (b.export.name === "default" && !b.export.list);
    return a.export === b.export || (a.module === b.module && !isCopy && a.export.local === b.export.local);
  }
  if (a.kind === "member" && b.kind === "member") return a.entry === b.entry;
  if (a.kind === "outside" && b.kind === "outside") return a.target === b.target && a.name === b.name;
  return a.kind === "namespace" && b.kind === "namespace" && a.target === b.target;
}

/** A JSDoc `@typedef` is exported to type checkers only, so it clashes with nothing when the program runs. */
export const isDocType = (origin: Origin): boolean =>
  origin.kind === "export" && origin.export.meaning === "type" && origin.module.facts.language === "js";

/** The variable that holds a namespace: each `export * as` has one of its own. */
function holderOf(route: Route): Binding | undefined {
  let last = route;
  while (last.next) last = last.next;
  const link = last.step?.imported === NAMESPACE ? last.export?.link : undefined;
  return link && last.step?.request.bindings[link.binding];
}

/** Under Node each CommonJS module is imported through variables of its own, whatever it has copied into them. */
function facadeOf(route: Route, importer: Module): Route | undefined {
  let [at, from]: [Route | undefined, Module] = [route, importer];
  for (; at && !at.module.facts.commonjs; at = at.next) from = at.module;
  return from.runtime.interop === "node" ? at : undefined;
}

/** Whether two stars may bring both routes under one name without a clash. */
export function isSameBinding(a: Route, b: Route, barrel = a.module): boolean {
  const [first, second] = [facadeOf(a, barrel), facadeOf(b, barrel)];
  if (first?.module !== second?.module || first?.name !== second?.name) return false;
  return isSameOrigin(a.origin, b.origin) && (a.origin.kind !== "namespace" || holderOf(a) === holderOf(b));
}
