// Where each `require` stands, and what would be left of its statement if it became an import.
import { contains, NAMESPACE, type Request, type Span, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests, Tree, Variable } from "../../../src/sdk/syntax.js";
import {
  findNode,
  isFunction,
  keyOf,
  parentOf,
  propertiesOf,
  reassignmentOf,
  roleOf,
  spanOf,
  timingOf,
} from "../../../src/sdk/syntax.js";

import { type LazyVariable, lazyVariableOf } from "./lazy-variables.js";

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

/** Constants that hold the module, or members of it, and that an import could bind instead. */
export interface RequireDeclaration {
  /** `isProbed`: it is tested for presence, so some version of the module may lack it. */
  names: { imported: string; local: string; isProbed?: boolean }[];
  statement: Span;
  /** All that the statement declares, and which of those this is. */
  declarators: Span[];
  index: number;
  /** Where the constants are visible, if that is not the whole file. */
  scope?: Span;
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

/** A `var` is undefined above its declaration, and outside a block that did not run. An import never is. */
function isConstant(variable: Variable | undefined, declaration: Node): variable is Variable {
  if (!variable || variable.identifiers.length > 1 || reassignmentOf(variable)) return false;
  const block = parentOf(declaration);
  const isOutside = (node: Node) => block.type !== "Program" && !contains(block, node);
  const isEarly = (node: Node) => node.start < declaration.start && timingOf(node) !== "later";
  return !variable.references.some(({ node, context }) => context === "code" && (isOutside(node) || isEarly(node)));
}

/** An import has no place for `@type`, which would then describe nothing. */
function hasTypeComment({ comments, text }: Tree, { start }: Node): boolean {
  const comment = comments.findLast(({ end }) => end <= start);
  return comment !== undefined && /@type\b/.test(comment.value) && text.slice(comment.end, start).trim() === "";
}

/** What each variable takes from the module in `const a = require("m")`, `… = require("m").a` or `const { a } = …`. */
export function variablesBoundBy(call: Node, tree: Tree): Map<Variable, string> | undefined {
  const parent = parentOf(call);
  const member = parent.type === "MemberExpression" && parent.object === call ? keyOf(parent) : undefined;
  const declarator = member === undefined ? parent : parentOf(parent);
  if (declarator.type !== "VariableDeclarator" || declarator.id.typeAnnotation) return undefined;
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const isInList = /^(?:Program|BlockStatement)$/.test(parentOf(declaration).type);
  if (!isInList || declaration.kind.includes("using") || hasTypeComment(tree, declaration)) return undefined;

  const { id } = declarator;
  const properties = id.type === "ObjectPattern" && member === undefined ? propertiesOf(id, tree) : undefined;
  if (id.type !== "Identifier" && !properties?.every(({ local, hasDefault }) => local && !hasDefault)) return undefined;
  const taken =
    id.type === "ObjectPattern"
      ? (id.properties as NodeOf<"Property">[]).map((item) => ({ target: item.value, imported: keyOf(item) as string }))
      : [{ target: id, imported: member ?? NAMESPACE }];
  const bound = new Map<Variable, string>();
  for (const { target, imported } of taken) {
    const variable = tree.variableOf(target);
    if (!isConstant(variable, declaration)) return undefined;
    bound.set(variable, imported);
  }
  return bound.size > 0 ? bound : undefined;
}

const isProbe = (node: Node): boolean =>
  roleOf(node) === "probe" || (node.parent as { optional?: boolean }).optional === true;

function declarationOf(call: Node, tree: Tree): RequireDeclaration | undefined {
  const bound = variablesBoundBy(call, tree);
  if (!bound) return undefined;
  const declarator = parentOf(call).type === "VariableDeclarator" ? parentOf(call) : parentOf(parentOf(call));
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const [first] = bound.keys();
  const scope = first?.scope === tree.top ? undefined : first?.scope.node;
  return {
    names: [...bound].map(([{ name, references }, imported]) => ({
      imported,
      local: name,
      isProbed: references.some(({ node, context }) => context === "code" && isProbe(node)),
    })),
    statement: withoutGuard(tree.text, declaration),
    declarators: declaration.declarations.map(spanOf),
    index: declaration.declarations.indexOf(declarator as never),
    scope: scope && spanOf(scope),
  };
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
