// What `export = x` offers besides the members of its value: TypeScript's namespaces and declared types.
import { declaredIdentifiers, meaningOf } from "../scope/declarations.js";
import { keyOf, type Node, parentOf, spanOf } from "../scope/nodes.js";
import { ANY_MEANING, TYPE, type Variable } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";
import type { Export } from "../types.js";
import { UNKNOWN } from "./values.js";

function membersOfType(type: Node | undefined, tree: Tree): Node[] {
  if (type?.type === "TSTypeLiteral") return type.members;
  if (type?.type !== "TSTypeReference") return [];
  const declarations = tree.variableOf(type.typeName, TYPE)?.identifiers.map(parentOf) ?? [];
  return declarations.flatMap((node) => (node.type === "TSInterfaceDeclaration" ? node.body.body : []));
}

export function assignedMembersOf(variable: Variable, tree: Tree): Export[] {
  const members = new Map<string, Export>();
  const add = (name: string, at: Node, meaning: Export["meaning"]) =>
    members.set(name, { ...spanOf(at), name, typeOnly: false, meaning, value: UNKNOWN });

  for (const identifier of variable.identifiers) {
    const declaration = parentOf(identifier);
    if (declaration.type === "TSModuleDeclaration") {
      for (const statement of declaration.body?.body ?? []) {
        for (const id of declaredIdentifiers(statement)) {
          const member = tree.variableOf(id, ANY_MEANING);
          if (member) add(member.name, id, meaningOf(member));
        }
      }
    } else if (declaration.type === "VariableDeclarator" && !declaration.init) {
      for (const member of membersOfType(declaration.id.typeAnnotation?.typeAnnotation, tree)) {
        const name = "optional" in member && !member.optional ? keyOf(member) : undefined;
        if (name !== undefined) add(name, member, "value");
      }
    }
  }
  return [...members.values()];
}
