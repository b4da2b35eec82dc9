import type { Export } from "../types.js";
import { identifiersOf, type Node, type NodeOf, parentOf } from "./nodes.js";
import type { Variable } from "./scope.js";

/** The names that a statement declares, with or without `export`. */
export function declaredIdentifiers(statement: Node | null): NodeOf<"Identifier">[] {
  if (!statement) return [];
  if ("declaration" in statement) return declaredIdentifiers(statement.declaration);
  if (statement.type === "VariableDeclaration") {
    const found: NodeOf<"Identifier">[] = [];
    for (const { id } of statement.declarations) identifiersOf(id, found);
    return found;
  }
  let id = (statement as { id?: Node | null }).id;
  while (id?.type === "TSQualifiedName") id = id.left;
  return id?.type === "Identifier" && !(statement as { global?: boolean }).global ? [id] : [];
}

const TYPES = /^(?:TSInterfaceDeclaration|TSTypeAliasDeclaration|(?:Declare)?(?:TypeAlias|OpaqueType|Interface)\w*)$/;

function meaningOfDeclaration(node: Node | null): Export["meaning"] {
  if (node?.type === "FunctionDeclaration" || node?.type === "VariableDeclarator") return "value";
  if (!node || TYPES.test(node.type)) return "type";
  if (node.type === "TSEnumDeclaration") return node.const ? "inlined" : "value";
  if (node.type === "ExportNamedDeclaration")
    return node.specifiers.length > 0 ? "value" : meaningOfDeclaration(node.declaration);
  // A namespace exists at run time only if something in it does.
  return node.type === "TSModuleDeclaration" ? strongest(node.body?.body ?? []) : "value";
}

function strongest(declarations: readonly Node[]): Export["meaning"] {
  let meaning: Export["meaning"] = "type";
  for (const declaration of declarations) {
    const own = meaningOfDeclaration(declaration);
    if (own === "value") return own;
    if (own === "inlined") meaning = own;
  }
  return meaning;
}

/** Whether a variable is a value, a type or a `const enum`. */
export const meaningOf = (variable: Variable): Export["meaning"] => strongest(variable.identifiers.map(parentOf));

/** A declaration file, like a `declare module`, exports all that it declares unless it has such a statement. */
export const isExplicitExport = (node: Node): boolean =>
  node.type === "TSExportAssignment" ||
  node.type === "ExportAllDeclaration" ||
  (node.type === "ExportNamedDeclaration" && !node.declaration) ||
  (node.type === "ExportDefaultDeclaration" && /^(?:Identifier|MemberExpression)$/.test(node.declaration.type));

export function formOf({ identifiers }: Variable): Export["form"] {
  const values = identifiers.map(parentOf).filter((node) => meaningOfDeclaration(node) !== "type");
  if (values.some(({ type }) => type === "FunctionDeclaration")) return "function";
  const isDeclared = (node: Node) =>
    ((node.type === "VariableDeclarator" ? parentOf(node) : node) as { declare?: boolean }).declare;
  return values.length > 0 && values.every(isDeclared) ? "ambient" : undefined;
}
