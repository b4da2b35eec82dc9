// A function or class has the `name` of its declaration, which for an anonymous default export is "default". This finds code
// that could notice another one. Values are not traced exactly: a read counts if it stands in a file that the value may reach.
import type { NameReads } from "../../facts/exports/name-reads.js";
import { nameReadsOf } from "../../facts/exports/name-reads.js";
import { tracedUsesOfMember } from "../../facts/imports/traced-uses.js";
import type { NamedVariable } from "../../facts/scope/occurrences.js";
import { occurrencesOf } from "../../facts/scope/occurrences.js";
import { finalRole, isErased, membersReadBy } from "../../facts/scope/roles.js";
import type { Request, Role, Use } from "../../facts/types.js";
import { NAMESPACE } from "../../facts/types.js";
import type { DefaultExport } from "../exports/default-export.js";
import { lookUp } from "../exports/lookup.js";
import { declaredBy, entryOf } from "../exports/origins.js";
import { type Graph, perGraph } from "../graph.js";
import { memberOf } from "../interop/member.js";
import type { Module, Place } from "../module.js";
import { openTargetOf } from "../targets.js";
import { referencesTo } from "./export-references.js";
import type { ExportUsers } from "./export-users.js";

/** Roles in which the value itself is handed to other code. */
const HANDED_ON: ReadonlySet<Role> = new Set(["read", "argument", "shorthand", "computed", "probe"]);

/** How many superclasses are looked at; it also ends a class that extends itself. */
const MAX_ANCESTORS = 20;

function firstRead(modules: Iterable<Module>, kind: keyof NameReads): Place | undefined {
  for (const module of modules) {
    const start = module.read(nameReadsOf)[kind];
    if (start !== undefined) return module.at(start);
  }
  return undefined;
}

/** The text test only spares a parse: such a read spells `constructor` without calling it, or has an escape. */
const mayReadConstructor = ({ text }: Module): boolean => /constructor(?!\s*\()|\\[ux]/.test(text);

const readOfAnyClass = perGraph((graph) =>
  firstRead([...graph.modules.values()].filter(mayReadConstructor), "ofAnyClass"),
);

/** The modules that declare what a file imports and uses in one of these ways. */
function sourcesOf(graph: Graph, module: Module, counts: (role: Role) => boolean): Module[] {
  return module.facts.requests.flatMap((request) =>
    request.bindings.flatMap(({ imported, uses }) => {
      if (!uses.map(finalRole).some(counts)) return [];
      const homes = [imported, ...membersReadBy(uses)].map((name) => {
        const member = memberOf(graph, module, request, name);
        const origin = member.status === "present" ? member.route?.origin : undefined;
        return origin && "module" in origin ? origin.module : graph.targetOf(module, request);
      });
      return homes.filter((home) => home.kind === "module");
    }),
  );
}

/** The files that may hold a base class or a mixin. What is only constructed or rendered is neither. */
function ancestorsOf(graph: Graph, start: Module): Set<Module> {
  const mayBeBase = (role: Role) => role !== "new" && role !== "tag" && !isErased(role);
  const modules = new Set([start]);
  for (const module of modules)
    if (module.isOwn) for (const each of sourcesOf(graph, module, mayBeBase)) modules.add(each);
  return modules;
}

/** A file that hands the value on may give it to a function of its own, or to one that it imports. */
function readAfterHandingOn(graph: Graph, user: Module): Place | undefined {
  const callees = sourcesOf(graph, user, (role) => role === "call" || role === "new").filter(({ isOwn }) => isOwn);
  return firstRead([user, ...callees], "ofAnyValue");
}

function readByImporters(graph: Graph, module: Module, name: string, seen = new Set<Use[]>()): Place | undefined {
  for (const { module: user, request, binding } of referencesTo(graph, module, name).references) {
    const { uses } = binding;
    const direct = uses.find((use) => membersReadBy([use]).includes("name"));
    if (direct) return user.at(direct);
    if (seen.has(uses) || !uses.some(({ role }) => HANDED_ON.has(role))) continue;
    seen.add(uses);
    let read = readAfterHandingOn(graph, user);
    // `export const run = task` gives the same function further importers.
    for (const { name, value } of user.facts.exports)
      if (value.kind === "imported" && user.facts.requests[value.request] === request)
        read ??= readByImporters(graph, user, name, seen);
    if (read) return read;
  }
  return undefined;
}

/** Where the `name` of an anonymous function or class may be read. */
export function nameReaderOf(
  graph: Graph,
  { module, entry, syntax }: DefaultExport,
  users: ExportUsers,
): Place | undefined {
  let read = readByImporters(graph, module, "default");
  for (const { module: user, use } of users.accesses)
    if (use.member?.role !== "call") read ??= readAfterHandingOn(graph, user);
  if (read) return read;
  if (entry.value.kind !== "class") {
    // A function that writes to `this` may be a constructor.
    return entry.value.kind === "function" && entry.value.readsThis !== undefined ? readOfAnyClass(graph) : undefined;
  }
  // A decorator is handed the class. Those of packages often register it under its name.
  if (module.facts.hasDecorators) {
    const isFromPackage = (request: Request) =>
      request.bindings.some(({ uses }) => uses.map(finalRole).includes("call")) &&
      !openTargetOf(graph, module, request)?.isOwn;
    const request = module.facts.requests.find(isFromPackage);
    read = request ? module.at(request) : readAfterHandingOn(graph, module);
    if (read) return read;
  }
  return (
    firstRead(syntax?.hasSuperclass ? ancestorsOf(graph, module) : [module], "ofOwnClass") ?? readOfAnyClass(graph)
  );
}

/** A class that reads its own name also reads that of each class that extends it. */
function readByClass(graph: Graph, module: Module, local: string | undefined, steps = 0): Place | undefined {
  const own = firstRead([module], "ofOwnClass");
  const variables =
    local === undefined || own || steps > MAX_ANCESTORS ? [] : module.read(occurrencesOf(local)).variables;
  const superclass = variables.find(({ isTopLevel }) => isTopLevel)?.superclass;
  if (superclass === undefined) return own;
  for (const request of module.facts.requests) {
    const binding = request.bindings.find((each) => each.local === superclass);
    const member = binding && memberOf(graph, module, request, binding.imported);
    const base = member?.status === "present" ? declaredBy(member.route) : undefined;
    if (base)
      return readByClass(graph, base.module, base.kind === "export" ? base.export.local : base.entry.name, steps + 1);
    const whole = binding?.imported === NAMESPACE ? graph.targetOf(module, request) : undefined;
    if (whole?.kind === "module") return firstRead([whole], "ofOwnClass");
  }
  return readByClass(graph, module, superclass, steps + 1);
}

/**
 * Where the `name` of an exported function or class is seen to be read: in its own module, by an importer, or by the
 * class itself. Unlike `nameReaderOf`, this does not count code that the value is handed to.
 */
export function seenNameReaderOf(
  graph: Graph,
  module: Module,
  name: string,
  variable?: NamedVariable,
): Place | undefined {
  const origin = declaredBy(lookUp(graph, module, name));
  const kind = origin && entryOf(origin).value.kind;
  if (kind !== "function" && kind !== "class") return undefined;
  if (variable?.nameRead !== undefined) return module.at(variable.nameRead);
  const { references, accesses } = referencesTo(graph, module, name);
  const readsName = (use: Use) => membersReadBy([use]).includes("name");
  for (const { module: user, binding } of references) {
    const use = binding.uses.find(readsName);
    if (use) return user.at(use);
  }
  for (const { module: user, use } of accesses) {
    const taken = use.pattern?.properties ?? (use.member?.role === "member" ? [use.member] : []);
    const read = taken.flatMap((each) => user.read(tracedUsesOfMember(each.name)).get(each.end) ?? []).find(readsName);
    if (read) return user.at(read);
  }
  if (kind !== "class") return undefined;
  const users = [module, ...[...references, ...accesses].map((each) => each.module)];
  return readByClass(graph, module, variable?.name) ?? firstRead(users.filter(mayReadConstructor), "ofAnyClass");
}
