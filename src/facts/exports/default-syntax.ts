// The syntax of a module's default export, as far as giving it a name needs it.
import { GAP } from "../../source/comments.js";
import { isDeclarationFile } from "../../source/kinds.js";
import { matchAt, skipAt } from "../../source/lines.js";
import type { Span } from "../../source/position.js";
import { contains } from "../../source/position.js";
import type { Requests } from "../imports/requests.js";
import { meaningOf } from "../scope/declarations.js";
import type { Node, NodeOf } from "../scope/nodes.js";
import { dottedName, isFunction, keyOf, nameOf, parentOf, spanOf, timingOf, unwrap } from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";
import { isWrite } from "../scope/uses.js";

/** One `export default` statement. Overloads make several. */
export interface DefaultHead extends Span {
  /** Where the word `export` starts; decorators may stand before it. */
  exportAt: number;
  /** The word `default`, with the blanks after it. */
  keyword: Span;
  /** The declaration's name, or the empty span after the word that a name would follow. */
  id?: Span;
  /** The comments inside the statement. */
  comments: Span[];
}

/** A top-level variable whose value the default export copies. */
export interface Copied {
  local: string;
  /** It has its last value by the time of the copy. An import may still be changed by its own module. */
  isSettled: boolean;
  isType: boolean;
  /** The indexes of its request and binding, if it is imported. */
  link?: { request: number; binding: number };
  /** Where its declarations lack an `export`, if one there would export nothing else. */
  declaredAt?: number[];
  /** Only some of its declarations say `export`, as with `export type A` beside `const A`. */
  isPartlyExported: boolean;
}

export type DefaultSyntax = { heads: DefaultHead[]; hasSuperclass?: boolean } & (
  | { form: "declaration"; isPartlyExported: boolean }
  | { form: "variable"; copied: Copied; hasComments: boolean }
  | {
      form: "expression";
      /** An anonymous function or class, whose `name` is "default". */
      isAnonymous: boolean;
      /** `export default a.B` also exports the type `a.B`. */
      isQualifiedName: boolean;
      /** Present for `{ a, b: c }` without parentheses around it, where each value is a top-level variable. */
      members?: (Span & Copied & { name: string })[];
    }
);

type Statement = NodeOf<"ExportDefaultDeclaration">;

const KEYWORDS = new RegExp(String.raw`(export${GAP})default[ \t]*`, "y");
const BEFORE_NAME = new RegExp(String.raw`${GAP}(?:(?:async|abstract)${GAP})?(?:class|function(?:${GAP}\*)?)`, "y");
const BLANKS = new RegExp(GAP, "y");

const isDeclaration = ({ type }: Node): boolean => type.endsWith("Declaration") || type === "TSDeclareFunction";

function headOf(statement: Statement, tree: Tree): DefaultHead {
  const { text } = tree;
  const { declaration } = statement;
  const { decorators, id } = declaration as { decorators?: Node[]; id?: Node | null };
  const decorated = decorators?.at(-1)?.end ?? 0;
  const afterDecorators = skipAt(BLANKS, text, decorated);
  const exportAt = decorated > 0 && matchAt(KEYWORDS, text, afterDecorators) ? afterDecorators : statement.start;
  const [both = "", first = ""] = matchAt(KEYWORDS, text, exportAt) ?? [];
  const keyword = { start: exportAt + first.length, end: exportAt + both.length };
  const comments = tree.comments.filter((comment) => contains(statement, comment)).map(spanOf);
  const head = { ...spanOf(statement), exportAt, keyword, comments };
  if (!isDeclaration(declaration)) return head;
  const from = Math.max(keyword.end, decorated);
  const nameAt = skipAt(BEFORE_NAME, text, from);
  return { ...head, id: id ? spanOf(id) : { start: nameAt, end: nameAt } };
}

function declarationOf(id: Node): Node {
  const parent = parentOf(id);
  return parent.type === "VariableDeclarator" ? parentOf(parent) : parent;
}

const isExported = (id: Node): boolean => declarationOf(id).parent?.type === "ExportNamedDeclaration";

const isPartlyExported = ({ identifiers }: Variable): boolean =>
  identifiers.some(isExported) && !identifiers.every(isExported);

function declaredAt({ identifiers }: Variable): number[] | undefined {
  const statements = identifiers.filter((id) => !isExported(id)).map(declarationOf);
  const canExport = (statement: Node) =>
    statement.parent?.type === "Program" &&
    (statement.type === "VariableDeclaration"
      ? statement.declarations.length === 1 && !statement.kind.includes("using")
      : !(statement as { decorators?: Node[] }).decorators?.length);
  return statements.every(canExport) ? statements.map(({ start }) => start) : undefined;
}

function copiedBy(node: Node, requests: Requests): Copied | undefined {
  const { tree } = requests;
  const variable = node.type === "Identifier" ? tree.top.variables?.get(node.name) : undefined;
  if (!variable) return undefined;
  const isEarlier = (write: Node) => write.end <= node.start && timingOf(write) !== "later";
  const isVar = (id: Node) => /^(?:VariableDeclarator|Property|\w+Pattern|RestElement)$/.test(parentOf(id).type);
  // `declare const a` stands for a global, which no list can export.
  const isGlobal = (id: Node) =>
    (declarationOf(id) as { declare?: boolean }).declare && meaningOf(variable) === "value";
  const isSettled =
    isDeclarationFile(tree.path) ||
    (variable.identifiers.every((id) => !isGlobal(id) && (!isVar(id) || isEarlier(id))) &&
      variable.references.every((use) => !isWrite(use) || isEarlier(use.node)));
  const bound = requests.byVariable.get(variable);
  const isImport = bound?.request.kind === "import" && variable.identifiers.length === 1;
  return {
    local: variable.name,
    isSettled,
    isType: isImport ? bound.binding.typeOnly : meaningOf(variable) === "type",
    link: isImport
      ? { request: requests.indexOf(bound.request), binding: bound.request.bindings.indexOf(bound.binding) }
      : undefined,
    declaredAt: bound ? undefined : declaredAt(variable),
    isPartlyExported: isPartlyExported(variable),
  };
}

function membersOf(object: Node, requests: Requests): (Span & Copied & { name: string })[] | undefined {
  if (object.type !== "ObjectExpression") return undefined;
  const members = object.properties.map((property) => {
    const name = keyOf(property);
    const copied = property.type === "Property" ? copiedBy(property.value, requests) : undefined;
    return copied && name !== undefined ? { ...spanOf(property), ...copied, name } : undefined;
  });
  return members.every((member) => member !== undefined) ? members : undefined;
}

/** A comment in the statement, beside it or on the line above it. */
function hasComments(statement: Node, { comments, text }: Tree): boolean {
  return comments.some((comment) => {
    if (comment.end <= statement.start) return /^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end, statement.start));
    return !text.slice(statement.end, Math.max(statement.end, comment.start)).includes("\n");
  });
}

const isDefault = (node: Node): node is Statement => node.type === "ExportDefaultDeclaration";

/** Undefined if the module has no `export default` statement. */
export function defaultSyntaxOf(tree: Tree, requests: Requests): DefaultSyntax | undefined {
  const statements = (tree.program.body as Node[]).filter(isDefault);
  const statement = statements.at(-1);
  if (!statement) return undefined;
  const heads = statements.map((each) => headOf(each, tree));
  const { declaration } = statement;
  const { id } = declaration as { id?: NodeOf<"Identifier"> | null };
  const value = unwrap(declaration);
  const hasSuperclass = Boolean((value as { superClass?: Node }).superClass);
  if (isDeclaration(declaration)) {
    const variable = id && tree.top.variables?.get(id.name);
    return {
      heads,
      hasSuperclass,
      form: "declaration",
      isPartlyExported: variable ? isPartlyExported(variable) : false,
    };
  }
  const copied = copiedBy(declaration, requests);
  if (copied) return { heads, form: "variable", copied, hasComments: hasComments(statement, tree) };
  const isParenthesized = skipAt(BLANKS, tree.text, (heads[0] as DefaultHead).keyword.end) < declaration.start;
  return {
    heads,
    hasSuperclass,
    form: "expression",
    isAnonymous: (isFunction(value) || value.type === "ClassExpression") && !value.id,
    isQualifiedName: dottedName(declaration) !== "",
    members: isParenthesized ? undefined : membersOf(declaration, requests),
  };
}

export interface AugmentedDefault extends DefaultHead {
  /** The other names that its block declares or refers to. */
  otherNames: string[];
}

/** The `export default` statements in `declare module` blocks. One without an `id` is no declaration. */
export function augmentedDefaultsOf(tree: Tree): AugmentedDefault[] {
  const { sites, references, scopes } = tree.walk;
  return sites.flatMap((block) => {
    if (block.type !== "TSModuleDeclaration") return [];
    const declared = scopes.flatMap(({ variables }) =>
      [...(variables?.values() ?? [])].flatMap((each) => each.identifiers),
    );
    const names = [...declared, ...references.map(({ node }) => node)].filter((node) => contains(block, node));
    return ((block.body?.body ?? []) as Node[]).filter(isDefault).map((statement) => {
      const head = headOf(statement, tree);
      return { ...head, otherNames: names.filter(({ start }) => start !== head.id?.start).map(nameOf) };
    });
  });
}
