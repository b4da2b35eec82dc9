// What each request does with the object of its target: the namespace of an ES module, or `module.exports`.
import { tracedUsesOf } from "../../facts/imports/traced-uses.js";
import { isCall } from "../../facts/scope/roles.js";
import type { Binding, Request, Use } from "../../facts/types.js";
import { NAMESPACE } from "../../facts/types.js";
import { readsReceiver } from "../exports/receiver.js";
import type { Target } from "../graph.js";
import { type Graph, perKey } from "../graph.js";
import { isRequire } from "../interop/member.js";
import type { Module, Place } from "../module.js";
import { implicitUseOf } from "./bindings.js";
import type { Import } from "./importers.js";
import { importersOf } from "./importers.js";

/** A use of an export as a member of its module's object, as in `shapes.area`. */
export interface MemberAccess extends Import {
  use: Use;
}

/** Following the use would tell no more. A pattern without a plain declarator may have a type, which names members too. */
const isComplete = ({ member, pattern }: Use): boolean => (member ?? pattern?.declarator) !== undefined;

/** The uses of a binding, also through the variables that it is copied to. Most need no second parse. */
export function tracedUsesOfBinding(module: Module, binding: Binding): Use[] {
  const uses = binding.uses.every(isComplete)
    ? binding.uses
    : (module.read(tracedUsesOf).get(binding.start) ?? binding.uses);
  const implicit = implicitUseOf(module, binding.local);
  return implicit ? [{ start: implicit.start, end: implicit.start, role: "read" }, ...uses] : uses;
}

/** The default import of anything but an ES module is its object too. */
function usesOfObjectBy({ module, request }: Import, target: Target): Use[] {
  const { kind, bindings, use } = request;
  const isOverridden =
    target.kind === "module" && target.overridesRequire && module.asImporter(request).loader === "require";
  if (isOverridden || target.kind === "unreadable") return [{ start: request.start, end: request.end, role: "read" }];
  const isEsm = target.kind === "module" && !target.facts.commonjs;
  const wholes = bindings.filter(({ imported }) => imported === NAMESPACE || (imported === "default" && !isEsm));
  if (kind === "import" || kind === "import-equals")
    return wholes.flatMap((binding) => tracedUsesOfBinding(module, binding));
  const uses = [...wholes.flatMap((binding) => binding.uses), ...(use ? [use] : [])];
  const isPlain = kind !== "mock" && kind !== "path" && kind !== "augment" && uses.every(isComplete);
  const traced = isPlain ? uses : (module.read(tracedUsesOf).get(request.start) ?? uses);
  const implicit = wholes.map(({ local }) => kind !== "reexport" && implicitUseOf(module, local)).find(Boolean);
  return implicit ? [{ start: implicit.start, end: implicit.start, role: "read" }, ...traced] : traced;
}

/** Every use of a target's object by the files that request it. */
export const accessesTo = perKey((graph, target: Target): readonly MemberAccess[] =>
  importersOf(graph, target).flatMap((entry) => usesOfObjectBy(entry, target).map((use) => ({ ...entry, use }))),
);

/** The members that a use asks for by name; undefined if it may see them all. */
export function membersTakenBy(graph: Graph, { module, request, use }: MemberAccess): string[] | undefined {
  const { member, pattern, role } = use;
  // `ns.f()` hands the whole object to a function that reads `this`.
  if (member)
    return isCall(member.role) && readsReceiver(graph, module, request, [member.name]) ? undefined : [member.name];
  return role === "link" ? [] : pattern?.properties.map(({ name }) => name);
}

/** The names that a request takes from its target; undefined if it may take any. A star takes none itself. */
export function namesTakenBy(graph: Graph, module: Module, request: Request): string[] | undefined {
  const names = new Set(request.bindings.map(({ imported }) => imported));
  if (names.delete(NAMESPACE) && request.kind === "reexport") return undefined;
  for (const use of usesOfObjectBy({ module, request }, graph.targetOf(module, request))) {
    const members = membersTakenBy(graph, { module, request, use });
    if (!members) return undefined;
    for (const name of members) names.add(name);
  }
  return [...names];
}

/** Code that lists the namespace which Node makes for a CommonJS module, and so sees each name that its lexer finds. */
export function namespaceListerOf(graph: Graph, target: Module): Place | undefined {
  const listing = accessesTo(graph, target).find(
    ({ module, request, use }) =>
      use.role === "inspect" &&
      module.runtime.interop === "node" &&
      !isRequire(request) &&
      request.bindings.some(({ imported }) => imported === NAMESPACE),
  );
  return listing?.module.at(listing.use);
}
