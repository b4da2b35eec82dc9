// An anonymous default export has the `name` "default", and declaring it under a name changes that. This finds code that
// could notice. Values are not traced exactly: a read counts if it stands in a file that the value may reach.
import type { Explorer, Module, Place, Request, Role, Use } from "../../src/sdk/index.js";
import { finalRole, isErased, membersReadBy, perGraph } from "../../src/sdk/index.js";
import type { DefaultExport } from "./default-export.js";
import { type NameReads, nameReadsOf } from "./facts/name-reads.js";
import type { Users } from "./users.js";

/** Roles in which the value itself is handed to other code. */
const HANDED_ON: ReadonlySet<Role> = new Set(["read", "argument", "shorthand", "computed", "probe"]);

function firstRead(modules: Iterable<Module>, kind: keyof NameReads): Place | undefined {
  for (const module of modules) {
    const start = module.read(nameReadsOf)[kind];
    if (start !== undefined) return module.at(start);
  }
  return undefined;
}

/** The text test only spares a parse: such a read spells `constructor` without calling it, or has an escape. */
const readOfAnyClass = perGraph((graph: Explorer) => {
  const candidates = [...graph.modules.values()].filter(({ text }) => /constructor(?!\s*\()|\\[ux]/.test(text));
  return firstRead(candidates, "ofAnyClass");
});

/** The modules that declare what a file imports and uses in one of these ways. */
function sourcesOf(graph: Explorer, module: Module, counts: (role: Role) => boolean): Module[] {
  return module.facts.requests.flatMap((request) =>
    request.bindings.flatMap(({ imported, uses }) => {
      if (!uses.map(finalRole).some(counts)) return [];
      const homes = [imported, ...membersReadBy(uses)].map((name) => {
        const member = graph.memberOf(module, request, name);
        const origin = member.status === "present" ? member.route?.origin : undefined;
        return origin && "module" in origin ? origin.module : graph.targetOf(module, request);
      });
      return homes.filter((home) => home.kind === "module");
    }),
  );
}

/** The files that may hold a base class or a mixin. What is only constructed or rendered is neither. */
function ancestorsOf(graph: Explorer, start: Module): Set<Module> {
  const mayBeBase = (role: Role) => role !== "new" && role !== "tag" && !isErased(role);
  const modules = new Set([start]);
  for (const module of modules)
    if (module.isOwn) for (const each of sourcesOf(graph, module, mayBeBase)) modules.add(each);
  return modules;
}

/** A file that hands the value on may give it to a function of its own, or to one that it imports. */
function readAfterHandingOn(graph: Explorer, user: Module): Place | undefined {
  const callees = sourcesOf(graph, user, (role) => role === "call" || role === "new").filter(({ isOwn }) => isOwn);
  return firstRead([user, ...callees], "ofAnyValue");
}

function readByImporters(graph: Explorer, module: Module, name: string, seen = new Set<Use[]>()): Place | undefined {
  for (const { module: user, request, binding } of graph.referencesTo(module, name).references) {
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
  graph: Explorer,
  { module, entry, syntax }: DefaultExport,
  users: Users,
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
      !graph.openTargetOf(module, request)?.isOwn;
    const request = module.facts.requests.find(isFromPackage);
    read = request ? module.at(request) : readAfterHandingOn(graph, module);
    if (read) return read;
  }
  return (
    firstRead(syntax?.hasSuperclass ? ancestorsOf(graph, module) : [module], "ofOwnClass") ?? readOfAnyClass(graph)
  );
}
