// Gives the uses of injected names their bindings, and takes away the declarations that typed them as globals.

import type { CodeValue, Module, NewBinding, NewRequest } from "../../../src/sdk/index.js";
import { aliasFor, code, groupBy, isBindable, isErased, isImplicit, nameForModule } from "../../../src/sdk/index.js";
import type { GlobalRewrite } from "../edits/rewrite.js";
import { addBinding } from "../edits/rewrite.js";
import type { AmbientDeclaration } from "../facts/global-declarations.js";
import type { InjectedCopy } from "../facts/types.js";
import type { GlobalAccess } from "./access.js";
import type { GlobalConversion, NameDecisions } from "./name-decisions.js";
import type { In } from "./references.js";

/** Whether the free name itself can become the binding: every free use of it in the file is among these. */
function keepsName(decisions: NameDecisions, module: Module, name: string, mine: readonly GlobalConversion[]): boolean {
  const free = mine.filter(({ use }) => use.form === "free").length;
  const uses = decisions.usesIn(module, name).filter(({ form, role }) => form === "free" && !isErased(role));
  return free > 0 && free === uses.length && isBindable(name) && !isImplicit(name);
}

/** The conversions are all in one file. */
export function bindUses(rewrite: GlobalRewrite, decisions: NameDecisions, conversions: GlobalConversion[]): void {
  const { module } = (conversions[0] as GlobalConversion).use;
  const { graph } = rewrite.context;
  const added = new Map<GlobalAccess, NewBinding[]>();
  const add = (access: GlobalAccess, imported: string, local?: string): NewBinding => {
    const stem = nameForModule(access.request.specifier);
    const candidates = imported === "default" ? [stem] : [imported, aliasFor(stem, imported)];
    return addBinding(added, access, { imported, local, candidates });
  };
  const sorted = conversions.toSorted((a, b) => a.use.start - b.use.start);
  for (const [name, all] of groupBy(sorted, ({ use }) => use.name)) {
    for (const [injection, mine] of groupBy(all, (each) => each.injection)) {
      const copy = injection.copies.get(name) as InjectedCopy;
      const { access } = mine[0] as GlobalConversion;
      const local = keepsName(decisions, module, name, mine) ? name : undefined;
      const valueFor = (fixed: string | undefined): CodeValue => {
        if (!access) return rewrite.canBind(injection, copy) ? rewrite.bind(copy, fixed) : rewrite.member(copy);
        rewrite.taken.add(copy.imported);
        const isHidden = graph.memberOf(module, access.request, copy.imported).status !== "present";
        return isHidden ? code.member(add(access, "default"), copy.imported) : add(access, copy.imported, fixed);
      };
      // A local variable may shadow `name` where `globalThis.name` stands, so the editor picks a name for that use.
      for (const { use } of mine) rewrite.replaceUse(module, use, valueFor(use.form === "free" ? local : undefined));
      for (const each of local ? (decisions.found.declarations.get(name) ?? []) : [])
        if (each.module === module && each.isLocal) rewrite.remove(module, each, [name]);
    }
  }
  const requestFor = (access: GlobalAccess): NewRequest => ({
    kind: access.request.kind as NewRequest["kind"],
    specifier: access.request.specifier,
    target: access.target,
    bindings: added.get(access) ?? [],
  });
  for (const [place, accesses] of groupBy([...added.keys()], ({ bare, offset }) => bare ?? offset)) {
    const span = typeof place === "number" ? { start: place, end: place } : place;
    rewrite.linked.add(module);
    rewrite.edits.push({ kind: "insert", module, span, add: accesses.map(requestFor) });
  }
}

type Removal = Pick<AmbientDeclaration, "start" | "end" | "holders">;

/** An `interface Window` or a `declare global` that loses all that it holds is removed as a whole. */
function withEmptiedHolders(removals: readonly Removal[]): readonly Removal[] {
  const next = [...groupBy(removals, ({ holders }) => holders[0]?.start).values()].flatMap((siblings) => {
    const [holder, ...holders] = siblings[0]?.holders ?? [];
    return holder?.size === siblings.length ? [{ ...holder, holders }] : siblings;
  });
  return next.every((each) => removals.includes(each)) ? next : withEmptiedHolders(next);
}

/** Removes the declarations of names that are no longer global, unless a type still refers to one. */
export function undeclare(rewrite: GlobalRewrite, decisions: NameDecisions, names: Iterable<string>): void {
  const { uses, declarations } = decisions.found;
  const stale = [...names].flatMap((name) => {
    const isBound = (module: Module) =>
      decisions.usesIn(module, name).some(({ form, role }) => form === "free" && !isErased(role));
    const isInType = uses.get(name)?.some(({ role, module }) => isErased(role) && !isBound(module));
    return isInType ? [] : (declarations.get(name) ?? []);
  });
  const isRemovable = (each: In<AmbientDeclaration>) =>
    !each.isShared && rewrite.context.canEdit(each.module, each) && !rewrite.isGone(each.module, each);
  for (const [module, all] of groupBy(stale.filter(isRemovable), (each) => each.module))
    for (const { start, end } of withEmptiedHolders(all)) rewrite.remove(module, { start, end });
}
