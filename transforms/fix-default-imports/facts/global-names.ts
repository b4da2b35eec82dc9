import { GLOBAL_OBJECTS, type Use } from "../../../src/sdk/index.js";
import type { LazyFact } from "../../../src/sdk/syntax.js";
import { declaredIdentifiers, keyOf, parentOf, roleOf, usesOf, wrapped } from "../../../src/sdk/syntax.js";

export interface GlobalNames {
  /** What the file assigns to the global object or declares as global. The list in a `global` comment is one item. */
  names: string[];
  /** It hands the global object on, or writes keys that it computes. */
  isOpen: boolean;
}

export const globalNamesOf: LazyFact<GlobalNames> = (tree) => {
  const found: GlobalNames = { names: [], isOpen: false };
  for (const comment of tree.comments)
    found.names.push(/^\/\*\s*globals?\s([^*]*)/.exec(tree.textOf(comment))?.[1] ?? "");
  for (const node of tree.program.body)
    if (node.type === "TSNamespaceExportDeclaration") found.names.push(node.id.name);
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
export const freeUsesOf: LazyFact<Map<string, Use[]>> = (tree) =>
  new Map([...tree.free].map(([name, references]) => [name, usesOf(references, tree)]));
