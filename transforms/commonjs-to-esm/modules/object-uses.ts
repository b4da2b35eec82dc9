// What an importer does with the object that `require` gives it.
import type { Explorer, Module, Request, Use } from "../../../src/sdk/index.js";
import { isCall, NAMESPACE, picksMembers } from "../../../src/sdk/index.js";
import { sourceOf } from "./source.js";

/** All that the importer does with the module's object, other than destructuring it on the spot. */
export function usesOfObject(module: Module, { kind, start, bindings, use }: Request): Use[] {
  const lazy =
    kind === "require" && use?.role === "read" ? sourceOf(module).requires.get(start)?.lazyVariable : undefined;
  return (
    lazy?.uses ?? [
      ...bindings.filter(({ imported }) => imported === NAMESPACE).flatMap(({ uses }) => uses),
      ...(use ? [use] : []),
    ]
  );
}

/** The members that a request reads by name. Undefined if it does more: it writes, enumerates or hands the object on. */
export function membersReadThrough(
  graph: Explorer,
  module: Module,
  request: Request,
  uses = usesOfObject(module, request),
) {
  const names = request.bindings.filter(({ braced }) => braced).map(({ imported }) => imported);
  for (const use of uses) {
    const { member, pattern, role } = use;
    if (!picksMembers(use) && role !== "doc" && role !== "link" && role !== "typeof") return undefined;
    if (member?.role === "write") return undefined;
    if (member && isCall(member.role) && graph.readsReceiver(module, request, [member.name])) return undefined;
    names.push(...(member ? [member.name] : (pattern?.properties.map(({ name }) => name) ?? [])));
  }
  return names;
}
