import type { Tree } from "../../../src/sdk/syntax.js";

/** The names of the file's own enums and namespaces. */
export const objectDeclarationsOf = ({ program }: Tree): string[] =>
  program.body.flatMap((statement) => {
    const isObject = statement.type === "TSEnumDeclaration" || statement.type === "TSModuleDeclaration";
    return isObject && statement.id.type === "Identifier" ? [statement.id.name] : [];
  });
