import type { Edit, Module, NewBinding } from "../sdk/contract/change.js";
import { suits } from "../sdk/edits/identifiers.js";
import { append } from "../util/collections.js";
import { Names } from "./names.js";
import { visitEdit } from "./replacements.js";
import { isExisting, type Site, type Slot } from "./slots.js";

/** For each new binding, the offsets at which its name will stand, ascending. */
function usesOf(edits: readonly Edit[]): Map<NewBinding, number[]> {
  const uses = new Map<NewBinding, number[]>();
  for (const edit of edits) {
    if (edit.kind !== "replace") continue;
    visitEdit(edit, { binding: (binding) => append(uses, binding, edit.span.start) });
  }
  for (const offsets of uses.values()) offsets.sort((a, b) => a - b);
  return uses;
}

/** Names the new bindings whose names are not settled. One that its statement already has under a usable name is taken out of `gained`. */
export function nameBindings(module: Module, edits: readonly Edit[], sites: readonly Site[]): Map<NewBinding, string> {
  const named = new Map<NewBinding, string>();
  const slots: Slot[] = [];
  for (const site of sites) for (const slot of site.slots) if (!slot.isGone && slot.gained.length > 0) slots.push(slot);
  const isExport = ({ request }: Slot) => request.kind === "reexport";
  const isSettled = slots.every(({ gained }) => gained.every(({ local }) => local !== undefined));
  const names = isSettled ? undefined : new Names(module);
  const uses = names && usesOf(edits);

  for (const edit of names ? edits : []) {
    if (edit.kind === "remove") for (const name of edit.frees ?? []) names?.free(name);
    if (edit.kind === "replace") for (const name of edit.declares ?? []) names?.reserve(name);
    if (edit.kind !== "relink" || edit.request.kind === "reexport") continue;
    for (const { local } of edit.drop) names?.free(local, edit.request.declarator?.scope);
  }
  for (const slot of names ? slots : []) {
    for (const { local } of slot.gained) if (local !== undefined && !isExport(slot)) names?.reserve(local);
  }

  for (const slot of slots) {
    const written = new Set(isExisting(slot.request) ? slot.kept.map(({ local }) => local) : undefined);
    const isNew = (name: string) => written.size < written.add(name).size;
    if (!names) {
      slot.gained = slot.gained.filter(({ local }) => isNew(local as string));
      continue;
    }
    const present = new Map<string, { local: string; typeOnly?: boolean }>();
    const remember = (imported: string, local: string, typeOnly?: boolean) =>
      present.set(imported, { local, typeOnly });
    for (const { imported, local, typeOnly, uses } of slot.kept) {
      if (!uses.some(({ role }) => role === "write")) remember(imported, local, typeOnly);
    }
    for (const { imported, local, typeOnly } of slot.gained)
      if (local !== undefined) remember(imported, local, typeOnly);

    slot.gained = slot.gained.filter((binding) => {
      const offsets = uses?.get(binding) ?? [];
      const twin = present.get(binding.imported);
      const canShare =
        twin &&
        (!twin.typeOnly || binding.typeOnly) &&
        suits(twin.local, binding.usedAs) &&
        !names.isShadowed(twin.local, offsets);
      const name = binding.local ?? (canShare ? twin.local : names.claim(binding, offsets, slot.scope));
      named.set(binding, name);
      if (binding.local === undefined && canShare) return false;
      if (!twin) remember(binding.imported, name, binding.typeOnly);
      return isNew(name);
    });
  }
  return named;
}
