// The uses for which TypeScript keeps an import although they are types, or drops it although they look like code.
import type { Role, Use } from "../types.js";
import { metadataUseOf } from "./metadata.js";
import type { Node } from "./nodes.js";
import { isMarkedType, parentOf } from "./nodes.js";
import { ANY_MEANING } from "./scope.js";
import type { Tree } from "./tree.js";

/** Whether the `import y = x.z` around a name is exported, or its `y` is used by code. */
function isAliasUsed(node: Node, tree: Tree, seen = new Set<Node>()): boolean {
  let alias = parentOf(node);
  while (alias.type === "TSQualifiedName") alias = parentOf(alias);
  if (alias.type !== "TSImportEqualsDeclaration" || alias.parent?.type === "ExportNamedDeclaration") return true;
  if (seen.size === seen.add(alias).size) return false;
  const references = tree.variableOf(alias.id, ANY_MEANING)?.references ?? [];
  return references.some((each) => each.context === "code" && isAliasUsed(each.node, tree, seen));
}

/** `interface Box { [key]: 1 }` is checked as an expression. */
function isComputedKey(name: Node): boolean {
  let key = name;
  while (parentOf(key).type === "MemberExpression") key = parentOf(key);
  return (parentOf(key) as { key?: Node }).key === key;
}

export function exceptionToRole(name: Node, role: Role, tree: Tree): Use["keepsImport"] {
  switch (role) {
    case "alias":
      return isAliasUsed(name, tree) ? undefined : "never";
    case "export":
      return [parentOf(name), parentOf(parentOf(name))].some(isMarkedType) ? "never" : undefined;
    case "typeof":
      return isComputedKey(name) ? "always" : undefined;
    case "type":
      return tree.walk.hasDecorators ? metadataUseOf(name) : undefined;
    default:
      return undefined;
  }
}
