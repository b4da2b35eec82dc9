import { declaredIdentifiers } from "./declarations.js";
import type { Topic } from "./facts.js";
import { GLOBAL_OBJECTS } from "./global-objects.js";
import { keyOf, parentOf, wrapped } from "./nodes.js";
import type { Use } from "./types.js";
import { roleOf, usesOf } from "./uses.js";

export interface GlobalNames {
  /** What the file declares in `declare global`, or assigns to the global object by name. */
  names: string[];
  /** It hands the global object on, or writes keys that it computes. */
  isOpen: boolean;
}

export const globalNamesOf: Topic<GlobalNames> = (tree) => {
  const found: GlobalNames = { names: [], isOpen: false };
  for (const site of tree.walk.sites) {
    if (site.type !== "TSModuleDeclaration" || !site.global) continue;
    for (const { name } of site.body?.body.flatMap(declaredIdentifiers) ?? []) found.names.push(name);
  }
  for (const { node, context } of GLOBAL_OBJECTS.flatMap((name) => tree.free.get(name) ?? [])) {
    const role = context === "code" ? roleOf(node) : undefined;
    const access = parentOf(wrapped(node));
    if (role === "member" && roleOf(access) === "write") found.names.push(keyOf(access) as string);
    found.isOpen ||= role === "patch" || role === "argument" || role === "read" || role === "shorthand";
  }
  return found;
};

/** The uses of each name that the file does not declare. */
export const freeUsesOf: Topic<Map<string, Use[]>> = (tree) =>
  new Map([...tree.free].map(([name, references]) => [name, usesOf(references, tree)]));
