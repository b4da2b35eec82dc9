// The members of a module's object that types name.
import { matchAt } from "../../source/lines.js";
import type { Node } from "../scope/nodes.js";
import { findNode, forEachChild, keyOf, nameOf, spanOf, stringOf } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Role, Use } from "../types.js";

export const accessTo = (name: string, at: Node, role: Role): Use => ({
  ...spanOf(at),
  role: "member",
  member: { ...spanOf(at), name, role },
});

/** Whether the type that annotates a node, or that it is cast to, has a key `default`. */
export function namesDefault(node: Node): boolean {
  const { typeAnnotation } = node as { typeAnnotation?: Node | null };
  return typeAnnotation != null && findNode(typeAnnotation, (part) => nameOf(part) === "default") !== undefined;
}

/** `typeof m["a"]` names a member too. In JSDoc, which has no syntax tree, the index is what follows the name. */
export function withIndex(use: Use, node: Node | undefined, { text }: Tree): Use {
  if (use.role === "doc") {
    const [index, name] = matchAt(/\)?\[["']([\w$]+)["']\]/y, text, use.end) ?? [];
    return index && name
      ? { ...use, member: { start: use.start, end: use.end + index.length, name, role: "doc" } }
      : use;
  }
  let type = node?.parent;
  while (type?.type === "TSTypeQuery" || type?.type === "TSParenthesizedType") type = type.parent;
  if (use.member || type?.type !== "TSIndexedAccessType" || type.indexType.type !== "TSLiteralType") return use;
  const name = stringOf(type.indexType.literal);
  return name === undefined ? use : { ...use, member: { start: use.start, end: type.end, name, role: use.role } };
}

function usesInType(type: Node): Use[] {
  if (type.type === "TSTypeQuery" || type.type === "TSImportType") return [];
  if (type.type === "TSTypeLiteral") {
    return type.members.flatMap((member) => {
      const name = keyOf(member);
      return name !== undefined && "key" in member ? accessTo(name, member.key, "type") : [];
    });
  }
  const name = type.type === "TSLiteralType" ? stringOf(type.literal) : undefined;
  if (name !== undefined) return [accessTo(name, type, "type")];
  if (type.type === "TSTypeReference" && !type.typeArguments)
    return [{ ...spanOf(type), role: "link", isRetyped: true }];
  const uses: Use[] = [];
  forEachChild(type, (part) => uses.push(...usesInType(part)));
  return uses;
}

/** What an annotation, a cast or a type argument says of the object: `m as { a: T }`, `Pick<typeof m, "a">`. */
export function usesInTypeOf(node: Node): Use[] {
  const { typeAnnotation, typeArguments } = node as { typeAnnotation?: Node | null; typeArguments?: Node | null };
  const type = typeAnnotation ?? typeArguments;
  return type ? usesInType(type) : [];
}
