import type { LazyFact, Node } from "../../../src/sdk/syntax.js";
import { dottedName, isFunction, unwrap } from "../../../src/sdk/syntax.js";

function passesNamesOn(statement: Node): boolean {
  switch (statement.type) {
    case "ImportDeclaration":
      return statement.specifiers.length > 0;
    case "ExportNamedDeclaration":
      return statement.declaration ? passesNamesOn(statement.declaration) : statement.specifiers.length > 0;
    case "ExportDefaultDeclaration":
      return unwrap(statement.declaration).type === "Identifier";
    case "TSImportEqualsDeclaration":
      return statement.moduleReference.type === "TSExternalModuleReference";
    case "ExpressionStatement":
      return Boolean(statement.directive);
    default:
      return statement.type === "ExportAllDeclaration" || statement.type === "EmptyStatement";
  }
}

function isCode(statement: Node): boolean {
  const node = (statement as { declaration?: Node | null }).declaration ?? statement;
  const isType =
    node.type === "TSInterfaceDeclaration" ||
    node.type === "TSTypeAliasDeclaration" ||
    (node as { declare?: boolean }).declare;
  return !isType && node.type !== "ImportDeclaration" && node.type !== "ExportNamedDeclaration";
}

/** The offset of the first statement that passes no name on, and of the first such that is code. */
export const otherStatementsOf: LazyFact<{ any?: number; code?: number }> = ({ program, comments }) => {
  const others = program.body.filter((statement) => !passesNamesOn(statement));
  // A `/// <reference … />` brings declarations along.
  const reference = comments.find(({ value }) => /^\/ *</.test(value));
  return { any: (others[0] ?? reference)?.start, code: others.find(isCode)?.start };
};

function isInferred(node: Node): boolean {
  const { typeAnnotation, returnType } = node as { typeAnnotation?: Node | null; returnType?: Node | null };
  if (isFunction(node)) return !returnType;
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.some(({ id, init }) => !id.typeAnnotation && init && isInferred(init));
    case "ClassDeclaration":
      return (node.superClass !== null && dottedName(node.superClass) === "") || node.body.body.some(isInferred);
    case "MethodDefinition":
      return (
        node.accessibility !== "private" && node.kind !== "constructor" && node.kind !== "set" && isInferred(node.value)
      );
    case "PropertyDefinition":
      return node.accessibility !== "private" && !typeAnnotation && node.value !== null && isInferred(node.value);
    default:
      return node.type !== "Literal" && !/^TS(?:\w+Declaration|DeclareFunction)$/.test(node.type);
  }
}

/** Whether the type of some export is left to inference. An export list may name any declaration. */
export const infersExportedTypes: LazyFact<boolean> = ({ program }) =>
  program.body.some((statement) => {
    if (statement.type === "ExportNamedDeclaration")
      return statement.declaration ? isInferred(statement.declaration) : !statement.source;
    return (
      statement.type === "TSExportAssignment" ||
      (statement.type === "ExportDefaultDeclaration" && isInferred(statement.declaration))
    );
  });
