// The syntax tree of a new import, re-export or `require`.
import type { namedTypes as n } from "ast-types";
import { NAMESPACE } from "../facts/types.js";
import type { NewRequest } from "../sdk/contract/change.js";
import { ast, type CodeExpression, code } from "../sdk/edits/code.js";
import type { ItemNode } from "./print.js";

/** A binding with its name settled. */
export interface Named {
  imported: string;
  local: string;
  typeOnly: boolean;
  /** Comments that come with it. */
  leading?: readonly string[];
  trailing?: readonly string[];
}

/** It cannot have both a namespace and a list. */
export interface Statement extends Pick<NewRequest, "kind" | "specifier" | "attributes"> {
  typeOnly: boolean;
  bindings: readonly Named[];
}

/** `inTypeStatement`: the statement says `type`, so the item must not. */
export function itemNode(binding: Named, kind: string, inTypeStatement: boolean): ItemNode {
  const { imported, local, leading, trailing } = binding;
  const typeOnly = binding.typeOnly && !inTypeStatement;
  const node =
    kind === "require" || kind === "dynamic"
      ? code.patternProperty(imported, local)
      : (kind === "reexport" ? code.exportSpecifier : code.importSpecifier)(imported, local, typeOnly);
  return leading?.length || trailing?.length ? { ...node, leading, trailing } : node;
}

/** The binding that stands before the braces, as `a` in `import a, { b }`. */
export function defaultOf({ kind, typeOnly, bindings }: Omit<Statement, "specifier">): Named | undefined {
  // `import type a, { b }` is an error.
  if (kind !== "import" || (typeOnly && bindings.length > 1)) return undefined;
  return bindings.find((binding) => binding.imported === "default" && (typeOnly || !binding.typeOnly));
}

export const namespaceOf = ({ bindings }: Statement): Named | undefined =>
  bindings.find(({ imported }) => imported === NAMESPACE);

function itemsOf<Item>(statement: Statement): Item[] {
  const unlisted = [defaultOf(statement), namespaceOf(statement)];
  return statement.bindings
    .filter((binding) => !unlisted.includes(binding))
    .map((binding) => itemNode(binding, statement.kind, statement.typeOnly) as Item);
}

/** The attributes are existing text, which the printer puts after the string. */
const sourceOf = ({ specifier, attributes }: Statement) => ({
  type: "StringLiteral" as const,
  value: specifier,
  attributes,
});

/** What a `require` or an `import()` is assigned to. */
export function targetNode(statement: Statement): n.Identifier | n.ObjectPattern {
  const namespace = namespaceOf(statement);
  return namespace ? code.name(namespace.local) : ast.objectPattern(itemsOf(statement));
}

export const callNode = (statement: Statement): CodeExpression =>
  statement.kind === "require"
    ? ast.callExpression(code.name("require"), [sourceOf(statement)])
    : ast.awaitExpression(ast.importExpression(sourceOf(statement)));

/**
 * `keyword` is `const`, `let` or `var`, for a call. The frequent statements are written as literals, because a builder
 * checks every field of every node.
 */
export function statementNode(statement: Statement, keyword?: string): n.Node {
  const { kind, bindings } = statement;
  if (kind === "require" || kind === "dynamic") {
    const call = callNode(statement);
    return bindings.length > 0 ? code.constant(targetNode(statement), call, keyword) : ast.expressionStatement(call);
  }
  const source = sourceOf(statement);
  const [first, namespace] = [defaultOf(statement), namespaceOf(statement)];
  const marked = statement.typeOnly ? "type" : "value";
  if (kind === "import") {
    const specifiers = [
      ...(first ? [ast.importDefaultSpecifier(code.name(first.local))] : []),
      ...(namespace ? [ast.importNamespaceSpecifier(code.name(namespace.local))] : []),
      ...itemsOf<n.ImportSpecifier>(statement),
    ];

    const node: n.ImportDeclaration = { type: "ImportDeclaration", specifiers, source, importKind: marked };
    return node;
  }
  const node =
    kind === "star" || namespace
      ? { ...ast.exportAllDeclaration(source, null), exported: namespace && code.key(namespace.local) }
      : { type: "ExportNamedDeclaration", declaration: null, specifiers: itemsOf(statement), source };
  return Object.assign(node, { exportKind: marked });
}
