// The statements through which an ES module exports one name.
import type { Span } from "../../../src/sdk/index.js";
import { GAP, isDeclarationFile, matchAt, memoize, skipAt } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { declaredIdentifiers, isExplicitExport, nameOf, spanOf } from "../../../src/sdk/syntax.js";

/** `export const a`, `export function a`, and so on. */
export interface ExportedDeclaration extends Span {
  /** The word `export` with the blanks after it. It is empty where a declaration file exports without saying so. */
  keyword: Span;
  /** The other names that it declares. */
  others: string[];
  /** What it could be as a default export: itself, or only a `constant` that is exported afterwards. */
  asDefault?: "function" | "class" | "interface" | "constant";
  /** In a declaration file, it needs `declare` once it has no `export`. */
  needsDeclare: boolean;
}

export interface ExportStatements {
  declarations: ExportedDeclaration[];
  /** The items that give the name, in lists with or without `from`. */
  items: Span[];
  /** What a declaration file exports without saying so. A list of exports would end that. */
  implicit: string[];
}

const KEYWORD = /export[ \t]*/y;
const BLANKS = new RegExp(GAP, "y");

function formAsDefault(node: Node): ExportedDeclaration["asDefault"] {
  if ("declare" in node && node.declare) return undefined;
  if (node.type === "FunctionDeclaration" || node.type === "TSDeclareFunction") return "function";
  if (node.type === "VariableDeclaration") return node.kind === "const" ? "constant" : undefined;
  return node.type === "ClassDeclaration" ? "class" : node.type === "TSInterfaceDeclaration" ? "interface" : undefined;
}

function declarationOf(statement: Node, name: string, { text, path }: Tree): ExportedDeclaration {
  const node = statement.type === "ExportNamedDeclaration" ? (statement.declaration as Node) : statement;
  const decorated = (node as { decorators?: Node[] }).decorators?.at(-1)?.end;
  const candidates = [decorated === undefined ? statement.start : skipAt(BLANKS, text, decorated), statement.start];
  const start = candidates.find((offset) => matchAt(KEYWORD, text, offset)) ?? statement.start;
  const isDeclared = ("declare" in node && node.declare) || /Interface|TypeAlias|ImportEquals/.test(node.type);
  return {
    ...spanOf(statement),
    keyword: { start, end: skipAt(KEYWORD, text, start) },
    others: declaredIdentifiers(statement).flatMap((id) => (id.name === name ? [] : id.name)),
    asDefault: node === statement ? undefined : formAsDefault(node),
    needsDeclare: isDeclarationFile(path) && !isDeclared,
  };
}

function read(name: string, tree: Tree): ExportStatements {
  const body = (tree.program.body as Node[]).filter(({ type }) => type !== "ExportDefaultDeclaration");
  const isAllExported = isDeclarationFile(tree.path) && !tree.program.body.some(isExplicitExport);
  const isMarked = ({ type }: Node) => type.includes("Export");
  const namesIn = (statement: Node) => declaredIdentifiers(statement).map((id) => id.name);
  const itemsIn = (statement: Node) =>
    statement.type === "ExportAllDeclaration"
      ? [statement]
      : statement.type === "ExportNamedDeclaration"
        ? statement.specifiers
        : [];
  const declaring = body.filter(
    (statement) => (isAllExported || isMarked(statement)) && namesIn(statement).includes(name),
  );
  const unmarked = isAllExported
    ? body.filter((each) => !isMarked(each) && each.type !== "TSImportEqualsDeclaration")
    : [];
  return {
    declarations: declaring.map((statement) => declarationOf(statement, name, tree)),
    items: body
      .flatMap<Node & { exported: Node | null }>(itemsIn)
      .flatMap(({ exported }) => (exported && nameOf(exported) === name ? spanOf(exported) : [])),
    implicit: [...new Set(unmarked.flatMap(namesIn))],
  };
}

export const exportStatementsOf = memoize((name: string) => (tree: Tree) => read(name, tree));
