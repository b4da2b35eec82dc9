import type { Span } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { ANY_MEANING, declaredIdentifiers, forEachChild, keyOf, nameOf, spanOf } from "../../../src/sdk/syntax.js";

/** The `export = Name` of a declaration file. */
export interface ExportAssignment {
  statement: Span;
  name: string;
  /** What the namespaces of that name export. `local` is the top-level declaration that an `export { … }` passes on. */
  members: { name: string; local?: string }[];
  /** Every property that the file declares anywhere. */
  properties: string[];
}

function membersOf(statement: Node, tree: Tree): ExportAssignment["members"] {
  if (statement.type === "ExportNamedDeclaration" && !statement.declaration) {
    return statement.specifiers.map(({ exported, local }) => {
      const isTopLevel =
        tree.scopeOf(statement).lookUp(nameOf(local), ANY_MEANING) === tree.top.lookUp(nameOf(local), ANY_MEANING);
      return { name: nameOf(exported), local: isTopLevel ? nameOf(local) : undefined };
    });
  }
  const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  return declaration ? declaredIdentifiers(declaration).map(({ name }) => ({ name })) : [];
}

/** All that an ambient namespace declares is exported, unless it has an `export { … }`. */
function exportedStatementsOf(body: readonly Node[]): readonly Node[] {
  const hasList = body.some((each) => each.type === "ExportNamedDeclaration" && !each.declaration);
  return body.filter(
    ({ type }) => type === "ExportNamedDeclaration" || (!hasList && type !== "TSImportEqualsDeclaration"),
  );
}

export function exportAssignmentOf(tree: Tree): ExportAssignment | undefined {
  const { body } = tree.program;
  const statement = body.find((each) => each.type === "TSExportAssignment");
  if (statement?.expression.type !== "Identifier") return undefined;
  const { name } = statement.expression;
  const members = body
    .flatMap((each) =>
      each.type === "TSModuleDeclaration" && each.id.type === "Identifier" && each.id.name === name && each.body
        ? exportedStatementsOf(each.body.body)
        : [],
    )
    .flatMap((each) => membersOf(each, tree));
  const properties: string[] = [];
  const visit = (node: Node): void => {
    const key =
      /^(?:TS(?:Property|Method)Signature|PropertyDefinition|MethodDefinition)$/.test(node.type) && keyOf(node);
    if (key) properties.push(key);
    forEachChild(node, visit);
  };
  visit(tree.program);
  return {
    statement: spanOf(statement),
    name,
    members: [...new Map(members.map((each) => [each.name, each])).values()],
    properties,
  };
}
