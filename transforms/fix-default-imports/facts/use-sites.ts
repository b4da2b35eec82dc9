// Where an expression stands, in more detail than the role of a `Use` tells.
import type { Span } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { dottedName, forEachChild, keyOf, spanOf, stringOf, unwrap } from "../../../src/sdk/syntax.js";

/** Expressions and statements are known by the offset at which they start. */
export interface UseSites {
  /** The `a` of `class extends a`, of `Object.keys(a)` or `{ ...a }`, and of `typeof a`. */
  positions: Map<number, "superclass" | "enumerated" | "typeof">;
  /** `Card` for the member expression in `const Card = require("./Card").default`. */
  assignedNames: Map<number, string>;
  /** The top-level statement that consists of a call. */
  callStatements: Map<number, Span>;
  /** Imports that say `with { type: "json" }`. */
  jsonImports: Set<number>;
  /** The blocks of `try` statements that have a `catch`. */
  guarded: Span[];
}

const ENUMERATORS = new Set(["Object.keys", "Object.values", "Object.entries"]);

function enumeratedBy(node: Node): Node | undefined {
  if (node.type === "SpreadElement" || node.type === "JSXSpreadAttribute") return node.argument;
  if (node.type === "ForInStatement" || (node.type === "BinaryExpression" && node.operator === "in")) return node.right;
  return node.type === "CallExpression" && ENUMERATORS.has(dottedName(node.callee)) ? node.arguments[0] : undefined;
}

export function useSitesOf({ program }: Tree): UseSites {
  const sites: UseSites = {
    positions: new Map(),
    assignedNames: new Map(),
    callStatements: new Map(),
    jsonImports: new Set(),
    guarded: [],
  };
  const assign = (target: Node, value: Node) => {
    const name = target.type === "Identifier" ? target.name : keyOf(target);
    if (name && unwrap(value).type === "MemberExpression") sites.assignedNames.set(unwrap(value).start, name);
  };
  const visit = (node: Node): void => {
    const enumerated = enumeratedBy(node);
    if (enumerated) sites.positions.set(unwrap(enumerated).start, "enumerated");
    else if ("superClass" in node && node.superClass) sites.positions.set(unwrap(node.superClass).start, "superclass");
    else if (node.type === "UnaryExpression" && node.operator === "typeof")
      sites.positions.set(unwrap(node.argument).start, "typeof");
    else if (node.type === "VariableDeclarator" && node.init) assign(node.id, node.init);
    else if (node.type === "AssignmentExpression") assign(node.left, node.right);
    else if (node.type === "TryStatement" && node.handler) sites.guarded.push(spanOf(node.block));
    forEachChild(node, visit);
  };
  for (const node of program.body) {
    if (node.type === "ExpressionStatement" && node.expression.type === "CallExpression")
      sites.callStatements.set(node.expression.start, spanOf(node));
    const attributes = (node.type === "ImportDeclaration" && node.attributes) || [];
    if (attributes.some((each) => keyOf(each) === "type" && stringOf(each.value) === "json"))
      sites.jsonImports.add(node.start);
    visit(node);
  }
  return sites;
}
