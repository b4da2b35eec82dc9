import type { LazyFact, Node } from "../../../src/sdk/syntax.js";
import { unwrap } from "../../../src/sdk/syntax.js";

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

/** The file has no code of its own, and no `/// <reference … />`, which brings declarations along. */
export const holdsOnlyReexports: LazyFact<boolean> = ({ program, comments, component }) =>
  !component && program.body.every(passesNamesOn) && !comments.some(({ value }) => /^\/ *</.test(value));
