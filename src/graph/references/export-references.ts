// Who uses an export, and how: by name, or through the object of a module that has it.

import { membersReadBy } from "../../facts/scope/roles.js";
import { type Binding, NAMESPACE } from "../../facts/types.js";
import { append } from "../../util/collections.js";
import { ownExportOf } from "../exports/lookup.js";
import { type Graph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { type Import, importersOf } from "./importers.js";
import type { MemberAccess } from "./object-uses.js";
import { accessesTo, membersTakenBy, tracedUsesOfBinding } from "./object-uses.js";
import { unseenUserOf } from "./unseen-users.js";

/** A binding that takes an export, directly or through barrels. */
export interface ExportReference extends Import {
  binding: Binding;
}

/** Every binding that ends up with one export, through stars and re-exports. */
export interface ExportReferences {
  references: ExportReference[];
  /** Where it is read from a module's object, as in `ns.name`. */
  accesses: MemberAccess[];
  /** Where it is taken out of a module's object, or reaches users that cannot be seen. */
  lost?: Place;
  /** It reaches a module that nothing in the project imports. */
  reachesEntry: boolean;
}

/** The names under which a module passes one of its imports on. */
export function namesPassedOn({ module, request, binding }: ExportReference): string[] {
  if (request.kind === "reexport") return [binding.local];
  if (!binding.uses.some(({ role }) => role === "export")) return [];
  return module.facts.exports.filter(({ local, list }) => list && local === binding.local).map(({ name }) => name);
}

/** The bindings that ask a module itself for each name. */
export const referencesByName = perKey((graph, module: Module) => {
  const byName = new Map<string, ExportReference[]>();
  for (const entry of importersOf(graph, module)) {
    for (const binding of entry.request.bindings) append(byName, binding.imported, { ...entry, binding });
  }
  return byName;
});

const starsOnto = perKey((graph, module: Module): Import[] =>
  importersOf(graph, module).filter(({ request }) => request.kind === "star"),
);

/** The `export *`s of a module, but for those whose barrel hides the name behind an export of its own. */
export const starsPassingOn = (graph: Graph, module: Module, name: string): Import[] =>
  starsOnto(graph, module).filter((star) => !ownExportOf(graph, star.module, name));

/** The bindings and member accesses that use an export, directly or through barrels. */
export function referencesTo(graph: Graph, start: Module, startName: string): ExportReferences {
  const result: ExportReferences = { references: [], accesses: [], reachesEntry: false };
  const reached = new Map([[`${start.path}\0${startName}`, { module: start, name: startName }]]);
  const reach = (module: Module, name: string) => reached.set(`${module.path}\0${name}`, { module, name });
  for (const { module, name } of reached.values()) {
    const { members, whole } = directUsesOf(graph, module);
    const accesses = members.get(name) ?? [];
    result.accesses.push(...accesses);
    if (unseenUserOf(graph, module)) result.lost ??= module.at(0);
    result.reachesEntry ||= importersOf(graph, module).length === 0;
    const other = accesses[0] ?? whole ?? passedWholeBy(graph, module)[0];
    if (other) result.lost ??= other.module.at(other.request);
    for (const reference of referencesByName(graph, module).get(name) ?? []) {
      result.references.push(reference);
      for (const onward of namesPassedOn(reference)) reach(reference.module, onward);
    }
    for (const { module: barrel } of name === "default" ? [] : starsPassingOn(graph, module, name)) reach(barrel, name);
  }
  return result;
}

export interface ObjectUses {
  /** The uses that name a member. */
  members: Map<string, MemberAccess[]>;
  /** The first use that may see every member. */
  whole?: MemberAccess;
}

function record(graph: Graph, into: ObjectUses, access: MemberAccess): void {
  const { use, request } = access;
  const names = membersTakenBy(graph, access);
  // An import that is exported again is followed to its own references.
  if (!names && (use.role !== "export" || request.kind !== "import")) into.whole ??= access;
  for (const name of names ?? membersReadBy([use])) append(into.members, name, access);
}

const directUsesOf = perKey((graph, module: Module): ObjectUses => {
  const uses: ObjectUses = { members: new Map() };
  for (const access of accessesTo(graph, module)) record(graph, uses, access);
  return uses;
});

/** `export * as m`, and `import * as m` with `export { m }`. */
const passedWholeBy = (graph: Graph, module: Module): ExportReference[] =>
  referencesByName(graph, module)
    .get(NAMESPACE)
    ?.filter((reference) => namesPassedOn(reference).length > 0) ?? [];

/** What the project does with a module's object, also where that is exported under a name. */
export const objectUsesOf = perKey((graph, module: Module): ObjectUses => {
  const direct = directUsesOf(graph, module);
  const passers = passedWholeBy(graph, module);
  if (direct.whole || passers.length === 0) return direct;
  const uses: ObjectUses = { members: new Map([...direct.members].map(([name, accesses]) => [name, [...accesses]])) };
  for (const passer of passers) {
    for (const name of namesPassedOn(passer)) {
      const { references, lost, reachesEntry } = referencesTo(graph, passer.module, name);
      const { start, end } = passer.binding;
      // An entry hands the object to code outside the project.
      if (lost || reachesEntry) uses.whole ??= { ...passer, use: { start, end, role: "export" } };
      for (const reference of references)
        for (const use of tracedUsesOfBinding(reference.module, reference.binding))
          record(graph, uses, { ...reference, use });
    }
  }
  return uses;
});
