// The rest-style idiom: `const { b, ...rest } = foo; export default { ...rest, ...bar }`.
import { contains, NAMESPACE, type Span } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests, Tree, Variable } from "../../../src/sdk/syntax.js";
import {
  dottedName,
  forEachChild,
  isFunction,
  keyOf,
  parentOf,
  reassignmentOf,
  spanOf,
  unwrap,
} from "../../../src/sdk/syntax.js";

/** `const { b, ...rest } = foo` */
export interface Rest {
  name: string;
  omit: string[];
  statement: Span;
  pattern: Span;
  /** The properties before the rest element, if anything uses them. */
  taken?: Span;
  /** Only the spread uses it, and its declaration has nothing else to it. */
  isRemovable: boolean;
  /** No code runs between it and the object. */
  isAdjacent: boolean;
}

/** A module that is spread. */
export interface Spread extends Span {
  kind: "spread";
  request: number;
  /** The variable that holds the module; absent for a `require` on the spot. */
  local?: string;
  isDefaultImport: boolean;
  rest?: Rest;
}

export interface OwnMember extends Span {
  kind: "own";
  name: string;
  /** A method's value starts at its parameters. */
  value: Span;
  form: "value" | "anonymous" | "method" | "accessor";
  /** What declares a method as a function: `async function*`. */
  keyword?: string;
  /** The value is this variable, which is never assigned again. */
  constant?: string;
  /** Its type may be a literal one such as `"dev"`, which an object widens and a `const` does not. */
  mayBeLiteral: boolean;
  /** Evaluating it runs no code. */
  isInert: boolean;
  /** It mentions `this` or `super`. */
  needsReceiver: boolean;
  usesSuper: boolean;
  /** It holds a string or template of several lines, whose indentation is part of its value. */
  hasMultilineString: boolean;
  /** `(a, b)`, whose span leaves out the parentheses. */
  isSequence: boolean;
}

export interface SpreadObject {
  spelling: "export default" | "export =" | "module.exports";
  statement: Span;
  /** The statement that makes the object, which may be an earlier one than the export. */
  holder: Span;
  /** The literal, or the lone `rest` in `export default rest`. */
  object: Span;
  parts: (Spread | OwnMember)[];
  /** The offset of a computed key, or of a spread of something else than a module. */
  open?: number;
  /** The statement is only the export and the object: it has no variable, cast or call in between. */
  isPlain: boolean;
  /** The file mentions `module` or `exports` once only. */
  isOnlyExport: boolean;
  comments: Span[];
}

function exportedBy(statement: Node, tree: Tree): [SpreadObject["spelling"], Node] | undefined {
  if (statement.type === "ExportDefaultDeclaration") return ["export default", statement.declaration];
  if (statement.type === "TSExportAssignment") return ["export =", statement.expression];
  const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return undefined;
  const isExports = dottedName(assignment.left) === "module.exports" && tree.isGlobal(assignment.left);
  return isExports ? ["module.exports", assignment.right] : undefined;
}

function declarationOf(variable: Variable | undefined): Node | undefined {
  return variable && !reassignmentOf(variable) ? (variable.identifiers[0]?.parent ?? undefined) : undefined;
}

function moduleIn(node: Node, requests: Requests): Pick<Spread, "request" | "local" | "isDefaultImport"> | undefined {
  const call = requests.byNode.get(node);
  if (call?.kind === "require") return { request: requests.indexOf(call), isDefaultImport: false };
  const variable = requests.tree.variableOf(node);
  const { request, binding } = (variable && requests.byVariable.get(variable)) ?? {};
  const isDefaultImport = binding?.imported === "default" && request?.kind === "import";
  if (!request || request.kind === "dynamic" || (binding?.imported !== NAMESPACE && !isDefaultImport)) return undefined;
  return { request: requests.indexOf(request), local: variable?.name, isDefaultImport };
}

function spreadOf(at: Node, argument: Node, statement: Node, requests: Requests): Spread | undefined {
  const { tree } = requests;
  const direct = moduleIn(argument, requests);
  if (direct) return { kind: "spread", ...spanOf(at), ...direct };
  const variable = tree.variableOf(argument);
  const element = declarationOf(variable);
  const pattern = element?.type === "RestElement" ? parentOf(element) : undefined;
  const declarator = pattern?.parent;
  if (!variable || pattern?.type !== "ObjectPattern" || declarator?.type !== "VariableDeclarator") return undefined;
  const source = declarator.init && moduleIn(declarator.init, requests);
  const properties = pattern.properties.slice(0, -1) as NodeOf<"Property">[];
  const omit = properties.map(keyOf);
  // `rest.extra = 1` gives it a member that the module lacks.
  const isOnlyRead = variable.references.every(
    ({ node }) => node === argument || node.parent?.type === "SpreadElement",
  );
  if (!source || !isOnlyRead || !omit.every((name) => name !== undefined)) return undefined;

  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const { body } = tree.program;
  const isUsed = properties.some(({ value }) => tree.variableOf(value)?.references.length !== 0);
  const between = body.filter(({ start, end }) => start >= declaration.end && end <= statement.start);
  const rest: Rest = {
    name: variable.name,
    omit,
    statement: spanOf(declaration),
    pattern: spanOf(pattern),
    taken: isUsed ? { start: pattern.start, end: (properties.at(-1) as Node).end } : undefined,
    isRemovable:
      variable.references.length === 1 &&
      declaration.parent === tree.program &&
      declaration.declarations.length === 1 &&
      !pattern.typeAnnotation &&
      !tree.comments.some((comment) => contains(declaration, comment)),
    isAdjacent: between.every(({ type }) => /^(?:Import|Function|TSInterface|TSTypeAlias)Declaration$/.test(type)),
  };
  return { kind: "spread", ...spanOf(at), ...source, rest };
}

function mayBeLiteral(node: Node, tree: Tree, depth = 0): boolean {
  if (node.type === "Literal") return node.raw !== "null" && !("regex" in node);
  if (node.type !== "Identifier") return /^(?:Template|Unary|Conditional|Logical|Member|TSSatisfies)/.test(node.type);
  const declaration = declarationOf(tree.variableOf(node));
  if (declaration?.type !== "VariableDeclarator")
    return !/^(?:Function|Class)Declaration$/.test(declaration?.type ?? "");
  return (
    !declaration.id.typeAnnotation &&
    declaration.init !== null &&
    (depth > 10 || mayBeLiteral(declaration.init, tree, depth + 1))
  );
}

function ownMemberOf(property: NodeOf<"Property">, tree: Tree): OwnMember | undefined {
  const name = keyOf(property);
  if (name === undefined || (name === "__proto__" && !property.shorthand)) return undefined;
  const value = unwrap(property.value);
  const variable = tree.variableOf(value);
  const isAnonymous = (isFunction(value) || value.type === "ClassExpression") && !value.id;
  const receivers = tree.walk.receivers.filter(({ node }) => contains(property.value, node));
  const hasEval = tree.free.get("eval")?.some(({ node }) => contains(property.value, node)) ?? false;
  return {
    kind: "own",
    ...spanOf(property),
    name,
    value: spanOf(property.value),
    form: property.kind !== "init" ? "accessor" : property.method ? "method" : isAnonymous ? "anonymous" : "value",
    keyword: isFunction(value) ? `${value.async ? "async " : ""}function${value.generator ? "*" : ""}` : undefined,
    constant:
      value === property.value && declarationOf(variable) && !declarationOf(variable)?.type.startsWith("Import")
        ? variable?.name
        : undefined,
    mayBeLiteral: mayBeLiteral(property.value, tree),
    isInert: isFunction(value) || value.type === "Literal" || declarationOf(variable) !== undefined,
    needsReceiver: receivers.length > 0 || hasEval || receiverIn(declarationOf(variable), tree),
    usesSuper: receivers.some(({ node }) => node.type === "Super"),
    hasMultilineString: hasMultilineString(property.value, tree),
    isSequence: property.value.type === "SequenceExpression",
  };
}

function hasMultilineString(node: Node, tree: Tree): boolean {
  if (node.type === "Literal" || node.type === "TemplateLiteral") return tree.textOf(node).includes("\n");
  let found = false;
  forEachChild(node, (child) => {
    found ||= hasMultilineString(child, tree);
  });
  return found;
}

function receiverIn(declaration: Node | undefined, tree: Tree): boolean {
  const value = declaration?.type === "VariableDeclarator" ? declaration.init : declaration;
  return value ? tree.thisOf(unwrap(value)) !== undefined : false;
}

/** The literal behind a cast, a variable or `Object.freeze`. */
function literalIn(expression: Node, tree: Tree): Node {
  let node = unwrap(expression);
  const declarator = declarationOf(tree.variableOf(node));
  if (declarator?.type === "VariableDeclarator" && declarator.init) node = unwrap(declarator.init);
  const isFrozen = node.type === "CallExpression" && dottedName(node.callee) === "Object.freeze";
  return isFrozen ? unwrap((node as NodeOf<"CallExpression">).arguments[0] ?? node) : node;
}

/** The exported object, if a module is spread into it. */
export function spreadObjectOf(tree: Tree, requests: Requests): SpreadObject | undefined {
  const statement = tree.program.body.findLast((each) => exportedBy(each, tree));
  const [spelling, expression] = (statement && exportedBy(statement, tree)) ?? [];
  if (!statement || !spelling || !expression) return undefined;
  const object = literalIn(expression, tree);
  const holder = tree.program.body.find((each) => contains(each, object)) ?? statement;
  const items: Node[] = object.type === "ObjectExpression" ? object.properties : [object];
  const found = items.map((item) => {
    if (item.type === "Property") return ownMemberOf(item, tree);
    if (item.type === "SpreadElement") return spreadOf(item, item.argument, holder, requests);
    // `module.exports = impl` is the module itself, and no copy.
    const spread = spreadOf(item, item, holder, requests);
    return spread?.rest && spread;
  });
  const parts = found.filter((part) => part !== undefined);
  if (!parts.some(({ kind }) => kind === "spread")) return undefined;
  return {
    spelling,
    statement: spanOf(statement),
    holder: spanOf(holder),
    object: spanOf(object),
    parts,
    open: items[found.indexOf(undefined)]?.start,
    isPlain: object === expression,
    isOnlyExport: tree.free.get("module")?.length === 1 && !tree.free.has("exports"),
    comments: tree.comments.filter((comment) => contains(statement, comment)).map(spanOf),
  };
}
