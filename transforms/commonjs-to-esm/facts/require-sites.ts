// Where each `require` stands, and what would be left of its statement if it became an import.
import { type Request, type Span, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests, Tree } from "../../../src/sdk/syntax.js";
import { findNode, isFunction, keyOf, parentOf, spanOf, timingOf } from "../../../src/sdk/syntax.js";

import { type LazyVariable, lazyVariableOf } from "./lazy-variables.js";
import { declarationOf, type RequireDeclaration } from "./require-declarations.js";

export interface RequireSite {
  /** The call, with the parentheses of `new (require("m"))`. */
  span: Span;
  timing: "always" | "maybe" | "later";
  /** It stands in a branching construct, but in the part that always runs: `require("m").a || b`. */
  isUnconditional: boolean;
  /** Its value is not used. */
  isDiscarded: boolean;
  /** A `try` around it expects it to fail. */
  isGuarded: boolean;
  /** The statement, if that does nothing but load the module. */
  bare?: Span;
  declaration?: RequireDeclaration;
  lazyVariable?: LazyVariable;
  /** The variable or the key that gets the value, or what is made of it: `debug` in `const debug = require("m")("a")`. */
  nameHint?: string;
  /** The property, if the call is its value and `nameHint` is its key. */
  property?: Span;
}

function* ancestorsOf(node: Node): Generator<{ parent: Node; child: Node }> {
  for (let child = node; child.parent; child = child.parent) yield { parent: child.parent, child };
}

function isGuarded(call: Node): boolean {
  for (const { parent, child } of ancestorsOf(call))
    if (parent.type === "TryStatement" && parent.block === child && parent.handler) return true;
  return false;
}

/** The child that each branching construct evaluates before it branches. */
const FIRST_PARTS: Readonly<Record<string, string>> = {
  IfStatement: "test",
  ConditionalExpression: "test",
  LogicalExpression: "left",
  ForInStatement: "right",
  ForOfStatement: "right",
};

const isUnconditional = (call: Node): boolean =>
  [...ancestorsOf(call)].every(({ parent, child }) =>
    parent.type in FIRST_PARTS
      ? Reflect.get(parent, FIRST_PARTS[parent.type] as string) === child
      : /^(?:Program|ExpressionStatement|VariableDeclarat\w+|Property|SpreadElement|(?:Array|Object|Member|Call|New|Unary|Binary|Assignment)Expression)$/.test(
          parent.type,
        ),
  );

/** A function that is called on the spot may still return before it gets to the call. */
function timingOfCall(call: Node): RequireSite["timing"] {
  const timing = timingOf(call);
  if (timing !== "always") return timing;
  const mayBeSkipped = ({ parent, child }: { parent: Node; child: Node }) =>
    parent.type === "AssignmentExpression"
      ? /^(?:\|\||&&|\?\?)=$/.test(parent.operator)
      : parent.type === "CallExpression" && parent.callee !== child && parent.parent?.type === "ChainExpression";
  if ([...ancestorsOf(call)].some(mayBeSkipped)) return "maybe";
  const returnsEarlier = (node: Node) => node.type === "ReturnStatement" && node.end <= call.start;
  return [...ancestorsOf(call)].some(({ parent }) => isFunction(parent) && findNode(parent, returnsEarlier))
    ? "maybe"
    : "always";
}

function nameHintOf(call: Node): string | undefined {
  const value = parentOf(call).type === "CallExpression" ? parentOf(call) : call;
  const parent = parentOf(value);
  if (value !== call && (value as NodeOf<"CallExpression">).callee !== call) return undefined;
  if (parent.type === "VariableDeclarator") return parent.id.type === "Identifier" ? parent.id.name : undefined;
  if (value !== call) return undefined;
  if (parent.type === "Property") return keyOf(parent);
  return parent.type === "AssignmentExpression" && parent.left.type === "MemberExpression"
    ? keyOf(parent.left)
    : undefined;
}

function spanWithParentheses(call: Node, { text }: Tree): Span {
  const parent = parentOf(call);
  const isCallee = parent.type === "NewExpression" && parent.callee === call;
  const isWrapped = isCallee && text[call.start - 1] === "(" && text[call.end] === ")";
  return isWrapped ? { start: call.start - 1, end: call.end + 1 } : spanOf(call);
}

const isNamedProperty = (node: Node, value: Node): boolean =>
  node.type === "Property" &&
  node.value === value &&
  node.key.type === "Identifier" &&
  !node.computed &&
  keyOf(node) !== "__proto__";

function siteOfCall(call: Node, requests: Requests): RequireSite {
  const { tree } = requests;
  const parent = parentOf(call);
  const isBare = parent.type === "ExpressionStatement" && /^(?:Program|BlockStatement)$/.test(parentOf(parent).type);
  return {
    span: spanWithParentheses(call, tree),
    timing: timingOfCall(call),
    isUnconditional: timingOf(call) === "maybe" && isUnconditional(call),
    isDiscarded: parent.type === "ExpressionStatement",
    isGuarded: isGuarded(call),
    bare: isBare ? withoutGuard(tree.text, parent) : undefined,
    declaration: declarationOf(call, tree),
    lazyVariable: lazyVariableOf(call, requests),
    nameHint: nameHintOf(call),
    property: isNamedProperty(parent, call) ? spanOf(parent) : undefined,
  };
}

/** `import m = require("m")` */
function siteOfImportEquals(node: NodeOf<"TSImportEqualsDeclaration">, { bindings }: Request): RequireSite {
  const statement = spanOf(node);
  const names = bindings.map(({ imported, local }) => ({ imported, local }));
  return {
    span: spanOf(node.moduleReference),
    timing: "always",
    isUnconditional: false,
    isDiscarded: false,
    isGuarded: false,
    declaration: { names, statement, declarators: [statement], index: 0 },
  };
}

export function requireSitesIn(requests: Requests): Map<number, RequireSite> {
  const sites = new Map<number, RequireSite>();
  for (const [node, request] of requests.byNode) {
    if (node.type === "TSImportEqualsDeclaration") sites.set(request.start, siteOfImportEquals(node, request));
    else if (request.kind === "require") sites.set(request.start, siteOfCall(node, requests));
  }
  return sites;
}
