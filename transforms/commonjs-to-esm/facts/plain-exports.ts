// Exports that are a fixed list of names: `exports.a = …` statements and an object literal, each name set once.
import type { Role, Span } from "../../../src/sdk/index.js";
import { contains } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests, Tree } from "../../../src/sdk/syntax.js";
import {
  assignmentTo,
  dottedName,
  findNode,
  forEachChild,
  keyOf,
  parentOf,
  roleOf,
  spanOf,
  stringOf,
  timingOf,
  VALUE,
} from "../../../src/sdk/syntax.js";
import { chainAround, linksWhile, statementAround } from "./assignments.js";
import { type AssignedValue, assignedValueOf, startOfValue } from "./exported-values.js";

import { hasTypeComment } from "./require-declarations.js";

export interface ExportedMember {
  /** Several for `exports.a = exports.b = value`. */
  names: string[];
  /** The statement, or the property. */
  span: Span;
  /** What stands before the value: the targets or the key, with the sign. Empty in `{ a }`. */
  head: Span;
  value: AssignedValue;
  /** The constant that the statement declares: `const re = exports.re = []`. */
  declared?: string;
  /** For `{ a() {} }`: the keywords that start the same function as a declaration. */
  method?: string;
}

export interface ExportedLiteral extends Span {
  statement: Span;
  members: ExportedMember[];
  /** Each `...require("m")`, with the start of its request. */
  spreads: (Span & { request: number })[];
  /** The strings in it that span lines, whose indentation is part of their value. */
  longStrings: Span[];
}

export interface PlainExports {
  literal?: ExportedLiteral;
  statements: ExportedMember[];
  /** What a compiler adds to exports that were named in its source: `__esModule`, and `exports.a = void 0`. */
  markers: Span[];
  /** Where the file reads one of its own exports, as `exports.a`. */
  reads: (Span & { name: string; role: Role; isLater: boolean })[];
}

type Whole = { node: Node; assignment: { statement: Span; declared?: string } };

function memberOfProperty(property: Node, requests: Requests): ExportedMember | undefined {
  const name = keyOf(property);
  if (property.type !== "Property" || property.kind !== "init" || property.computed || name === undefined)
    return undefined;
  const { key, value, method, shorthand } = property;
  if (method && findNode(value, ({ type }) => type === "Super")) return undefined;
  const end = shorthand ? value.start : method ? key.end : startOfValue(requests.tree.text, key.end);
  const { async, generator } = value as NodeOf<"FunctionExpression">;
  return {
    names: [name],
    span: spanOf(property),
    head: { start: property.start, end },
    value: method ? { ...spanOf(value), isAnonymous: false } : assignedValueOf(value, end, requests),
    method: method ? `${async ? "async " : ""}function${generator ? "*" : ""}` : undefined,
  };
}

function longStringsIn(root: Node, text: string): Span[] {
  const spans: Span[] = [];
  const visit = (node: Node) => {
    const isString = /^(?:TemplateLiteral|Literal)$/.test(node.type);
    if (!isString) forEachChild(node, visit);
    else if (text.slice(node.start, node.end).includes("\n")) spans.push(spanOf(node));
  };
  visit(root);
  return spans;
}

/** The literal that is assigned, also by way of a constant that nothing else mentions. */
function literalOf({ node, assignment }: Whole, requests: Requests): ExportedLiteral | undefined {
  const { tree } = requests;
  const variable = tree.variableOf(node);
  const declarator = variable?.references.length === 1 ? variable.identifiers[0]?.parent : undefined;
  const isPlainConstant =
    declarator?.type === "VariableDeclarator" && declarator.id.type === "Identifier" && !declarator.id.typeAnnotation;
  const object = isPlainConstant ? declarator.init : node;
  if (object?.type !== "ObjectExpression" || assignment.declared) return undefined;
  const statement = object === node ? assignment.statement : statementAround(object, tree)?.statement;
  const spreads = object.properties.flatMap((property) => {
    const isRequired = property.type === "SpreadElement" && requests.byNode.get(property.argument)?.kind === "require";
    return isRequired ? { ...spanOf(property), request: property.argument.start } : [];
  });
  const members = object.properties
    .filter(({ start }) => !spreads.some((spread) => spread.start === start))
    .map((property) => memberOfProperty(property, requests));
  if (!statement || hasTypeComment(tree, statement) || !members.every((member) => member !== undefined))
    return undefined;
  return { ...spanOf(object), statement, members, spreads, longStrings: longStringsIn(object, tree.text) };
}

function statementMemberAt(access: Node, accesses: ReadonlySet<Node>, requests: Requests): ExportedMember | undefined {
  const { tree } = requests;
  const first = parentOf(access);
  const around = first.type === "AssignmentExpression" && statementAround(first, tree);
  const links = around ? linksWhile(first, (node) => accesses.has(node)) : [];
  const last = links.at(-1);
  if (!around || !last) return undefined;
  const end = startOfValue(tree.text, last.left.end);
  return {
    names: links.map(({ left }) => keyOf(left) as string),
    span: around.statement,
    head: { start: first.start, end },
    value: assignedValueOf(last.right, end, requests),
    declared: around.declared,
  };
}

/** The statement, if this reference to the exports stands in one that only a compiler would write. */
function markerAround(object: Node, tree: Tree): Span | undefined {
  const parent = parentOf(object);
  if (parent.type === "CallExpression") {
    const isMarker =
      dottedName(parent.callee) === "Object.defineProperty" && stringOf(parent.arguments[1]) === "__esModule";
    return isMarker && parentOf(parent).type === "ExpressionStatement"
      ? statementAround(parent, tree)?.statement
      : undefined;
  }
  const assignment = assignmentTo(parent);
  const chain = assignment ? chainAround(assignment) : [];
  const value = chain.at(-1)?.right;
  const isUnset = value?.type === "UnaryExpression" && value.operator === "void" && value.argument.type === "Literal";
  const isOwn = chain.every(
    ({ left }) => left.type === "MemberExpression" && dottedName(left.object) === dottedName(object),
  );
  const around =
    chain[0] && isOwn && (isUnset || (chain.length === 1 && keyOf(parent) === "__esModule"))
      ? statementAround(chain[0], tree)
      : undefined;
  return around?.declared ? undefined : around?.statement;
}

/** `references` are those to `module.exports`, and `whole` is the statement that sets it, if one does. */
export function plainExportsOf(
  references: readonly Node[],
  whole: Whole | undefined,
  requests: Requests,
): PlainExports | undefined {
  const marked = new Map(references.map((node) => [node, markerAround(node, requests.tree)]));
  const objects = references.filter((node) => !marked.get(node));
  const markers = [...new Map([...marked.values()].flatMap((span) => (span ? [[span.start, span]] : []))).values()];
  const literal = whole && literalOf(whole, requests);
  if ((whole && !literal) || objects.some((node) => roleOf(node) !== "member")) return undefined;
  const accesses = new Set(objects.map(parentOf));
  const writes = [...accesses].filter((access) => roleOf(access) === "write");
  const statements = writes.flatMap((access) => statementMemberAt(access, accesses, requests) ?? []);
  const members = [...(literal?.members ?? []), ...statements];
  const setAt = new Map(members.flatMap(({ names, span }) => names.map((name) => [name, span.end])));
  const isEachSetOnce =
    setAt.size === members.flatMap(({ names }) => names).length &&
    writes.every((access) => statements.some(({ head }) => contains(head, access)));
  // A name that is only ever set to `void 0` is a member like any other, and one that is set so again is reassigned.
  const isDeclaredFirst = references.every((node) => {
    const name = marked.get(node) && keyOf(parentOf(node));
    return !name || name === "__esModule" || node.start < (setAt.get(name) ?? 0);
  });
  if (!isEachSetOnce || !isDeclaredFirst || setAt.has("__proto__") || setAt.has("__esModule")) return undefined;

  const reads = [...accesses].filter((access) => roleOf(access) !== "write");
  // A member that is not set yet is undefined, where a variable would throw.
  const isSet = (access: Node) => {
    const end = setAt.get(keyOf(access) as string);
    return end !== undefined && (end <= access.start || timingOf(access) === "later");
  };
  // `const re = exports.re = []` makes each `exports.re` an `re`, which an inner `re` would hide.
  const isHidden = (access: Node) => {
    const declared = statements.find(({ names }) => names.includes(keyOf(access) as string))?.declared;
    return declared !== undefined && requests.tree.scopeOf(access).lookUp(declared, VALUE)?.scope !== requests.tree.top;
  };
  if (!reads.every(isSet) || reads.some(isHidden)) return undefined;
  return {
    literal,
    statements,
    markers,
    reads: reads.map((access) => ({
      ...spanOf(access),
      name: keyOf(access) as string,
      role: roleOf(access),
      isLater: timingOf(access) === "later",
    })),
  };
}
