// Who takes what from a module: by name, or through its object.

import { tracedUsesOf } from "../../facts/imports/traced-uses.js";
import { picksMembers } from "../../facts/scope/roles.js";
import { type Binding, NAMESPACE, type Request, type Use } from "../../facts/types.js";
import { append } from "../../util/collections.js";
import { ownExportOf } from "../exports/lookup.js";
import { type Graph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { type Import, importersOf } from "./importers.js";
import { unseenUserOf } from "./unseen-users.js";

export interface ExportReference extends Import {
  binding: Binding;
}

/** Every binding that ends up with one export, through stars and re-exports. */
export interface ExportReferences {
  references: ExportReference[];
  /** Where it is taken out of a module's object, or reaches users that cannot be seen. */
  lost?: Place;
  /** It reaches a module that nothing in the project imports. */
  reachesEntry: boolean;
}

/** The names under which a module passes one of its imports on. */
function namesPassedOn({ module, request, binding }: ExportReference): string[] {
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

export function referencesTo(graph: Graph, start: Module, startName: string): ExportReferences {
  const result: ExportReferences = { references: [], reachesEntry: false };
  const reached = new Map([[`${start.path}\0${startName}`, { module: start, name: startName }]]);
  const reach = (module: Module, name: string) => reached.set(`${module.path}\0${name}`, { module, name });
  for (const { module, name } of reached.values()) {
    const { members, whole } = directUsesOf(graph, module);
    const [access] = members.get(name) ?? [];
    if (unseenUserOf(graph, module)) result.lost ??= module.at(0);
    result.reachesEntry ||= importersOf(graph, module).length === 0;
    const other = access ?? whole ?? passedWholeBy(graph, module)[0];
    if (other) result.lost ??= other.module.at(other.request);
    for (const reference of referencesByName(graph, module).get(name) ?? []) {
      result.references.push(reference);
      for (const onward of namesPassedOn(reference)) reach(reference.module, onward);
    }
    for (const { module: barrel } of name === "default" ? [] : starsPassingOn(graph, module, name)) reach(barrel, name);
  }
  return result;
}

export interface MemberAccess extends Import {
  use: Use;
}

export interface ObjectUses {
  /** The uses that name a member. */
  members: Map<string, MemberAccess[]>;
  /** The first use that may see every member. */
  whole?: MemberAccess;
}

export const namespaceUsesOf = ({ bindings }: Request): Use[] =>
  bindings.flatMap(({ imported, uses }) => (imported === NAMESPACE ? uses : []));

function usesOfBinding(module: Module, binding: Binding): Use[] {
  return binding.uses.every(picksMembers)
    ? binding.uses
    : (module.read(tracedUsesOf).get(binding.start) ?? binding.uses);
}

function usesOfRequest(module: Module, request: Request): Use[] {
  const { kind, bindings, use } = request;
  if (kind === "import" || kind === "import-equals")
    return bindings.flatMap((binding) => (binding.imported === NAMESPACE ? usesOfBinding(module, binding) : []));
  const uses = [...namespaceUsesOf(request), ...(use ? [use] : [])];
  const isTold = kind !== "mock" && kind !== "path" && kind !== "augment" && uses.every(picksMembers);
  return isTold ? uses : (module.read(tracedUsesOf).get(request.start) ?? uses);
}

/** `typeof m["a"]` names a member too. */
function indexedBy(module: Module, use: Use): Use {
  const isType = use.role === "type" || use.role === "typeof" || use.role === "doc";
  const [index, name] = (isType && /^\)?\[["']([\w$]+)["']\]/.exec(module.text.slice(use.end, use.end + 200))) || [];
  return index && name
    ? { ...use, member: { start: use.start, end: use.end + index.length, name, role: use.role } }
    : use;
}

function record(into: ObjectUses, { module, request }: Import, uses: readonly Use[]): void {
  const { dynamicScope } = module.facts;
  if (dynamicScope !== undefined && request.bindings.some(({ imported }) => imported === NAMESPACE))
    into.whole ??= { module, request, use: { start: dynamicScope, end: dynamicScope, role: "read" } };
  for (const each of uses) {
    const access = { module, request, use: indexedBy(module, each) };
    const { member, pattern, role } = access.use;
    const named = member ? [member] : pattern?.properties;
    // An import that is exported again is followed to its takers.
    if (!named && role !== "link" && (role !== "export" || request.kind !== "import")) into.whole ??= access;
    for (const { name } of named ?? []) append(into.members, name, access);
  }
}

const directUsesOf = perKey((graph, module: Module): ObjectUses => {
  const uses: ObjectUses = { members: new Map() };
  for (const entry of importersOf(graph, module)) record(uses, entry, usesOfRequest(entry.module, entry.request));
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
      for (const reference of references) record(uses, reference, usesOfBinding(reference.module, reference.binding));
    }
  }
  return uses;
});
