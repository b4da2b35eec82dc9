// Gives the uses of injected names their bindings, and takes away the declarations that typed them as globals.

import type { Module, NewBinding, NewRequest, Parts } from "../../src/sdk/index.js";
import { accessTo, groupBy, isBindable, isErased, isImplicit, nameForModule } from "../../src/sdk/index.js";
import type { GlobalAccess } from "./access.js";
import type { AmbientDeclaration } from "./facts/global-declarations.js";
import type { InjectedCopy } from "./facts/injections/types.js";
import type { Fates, GlobalConversion } from "./fates.js";
import type { GlobalRewrite } from "./rewrite.js";
import { addBinding } from "./rewrite.js";
import type { In } from "./survey.js";

/** Whether the free name itself can become the binding: every free use of it in the file is among these. */
function keepsName(fates: Fates, module: Module, name: string, mine: readonly GlobalConversion[]): boolean {
  const free = mine.filter(({ use }) => use.form === "free").length;
  const uses = fates.usesIn(module, name).filter(({ form, role }) => form === "free" && !isErased(role));
  return free > 0 && free === uses.length && isBindable(name) && !isImplicit(name);
}

function bindIn(rewrite: GlobalRewrite, fates: Fates, module: Module, conversions: readonly GlobalConversion[]): void {
  const { graph } = rewrite.run;
  const added = new Map<GlobalAccess, NewBinding[]>();
  const add = (access: GlobalAccess, imported: string, local?: string): NewBinding => {
    const stem = nameForModule(access.request.specifier);
    const candidates = imported === "default" ? [stem] : [imported, `${stem}_${imported}`];
    return addBinding(added, access, { imported, local, candidates });
  };
  const sorted = conversions.toSorted((a, b) => a.use.start - b.use.start);
  for (const [name, all] of groupBy(sorted, ({ use }) => use.name)) {
    for (const [hack, mine] of groupBy(all, (each) => each.hack)) {
      const copy = hack.copies.get(name) as InjectedCopy;
      const { access } = mine[0] as GlobalConversion;
      const local = keepsName(fates, module, name, mine) ? name : undefined;
      const partsFor = (settled: string | undefined): Parts => {
        if (!access) return rewrite.canBind(hack, copy) ? [rewrite.bind(copy, settled)] : rewrite.member(copy);
        rewrite.taken.add(copy.imported);
        const isHidden = graph.memberOf(module, access.request, copy.imported).status !== "present";
        return isHidden ? [add(access, "default"), accessTo(copy.imported)] : [add(access, copy.imported, settled)];
      };
      // The name of `globalThis.name` may be hidden where it stands, so the editor picks one for it.
      for (const { use } of mine) rewrite.respell(module, use, partsFor(use.form === "free" ? local : undefined));
      for (const each of local ? (fates.found.declarations.get(name) ?? []) : [])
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

export function bindUses(rewrite: GlobalRewrite, fates: Fates, conversions: readonly GlobalConversion[]): void {
  for (const [module, each] of groupBy(conversions, ({ use }) => use.module)) bindIn(rewrite, fates, module, each);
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
export function undeclare(rewrite: GlobalRewrite, fates: Fates, names: Iterable<string>): void {
  const { uses, declarations } = fates.found;
  const stale = [...names].flatMap((name) => {
    const isBound = (module: Module) =>
      fates.usesIn(module, name).some(({ form, role }) => form === "free" && !isErased(role));
    const isInType = uses.get(name)?.some(({ role, module }) => isErased(role) && !isBound(module));
    return isInType ? [] : (declarations.get(name) ?? []);
  });
  const isRemovable = (each: In<AmbientDeclaration>) =>
    !each.isShared && rewrite.run.canEdit(each.module, each) && !rewrite.isGone(each.module, each);
  for (const [module, all] of groupBy(stale.filter(isRemovable), (each) => each.module))
    for (const { start, end } of withEmptiedHolders(all)) rewrite.remove(module, { start, end });
}
