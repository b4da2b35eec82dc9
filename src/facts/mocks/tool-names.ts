// The name of a function as its tool's manual spells it, whatever a file calls it:
//
//   const load = require("proxyquire").noCallThru();   // load is `proxyquire`
//   import { vi as v } from "vitest";                  // v.mock is `vi.mock`
//   jest.mock("a").mock("b");                          // both are `jest.mock`
import { keyOf, type Node, type NodeOf, nameOf, parentOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import type { Tree } from "../scope/tree.js";

/** The packages that are a tool themselves, rather than exporting one, and what their manuals call them. */
const TOOL_OF_PACKAGE = new Map([
  ...["proxyquire", "esmock", "rewire", "rewiremock", "mockery", "quibble", "mock-require", "mocks", "sinon"].map(
    (name) => [name, name] as const,
  ),
  ["rewiremock/node", "rewiremock"],
  ["testdouble", "td"],
  ["module", "Module"],
  ["node:module", "Module"],
]);

/** The methods of these return the tool, for another call. */
const CHAINED = /^(?<tool>(?:.*\.)?(?:jest|vi)|proxyquire|quibble)\.(?!fn$|spyOn$|mocked$|load$|require|import)\w+$/;

const MAX_DEPTH = 24;

const join = (object: string, key: string | undefined): string =>
  key === undefined ? "" : key === "default" || (object === "Module" && key === "Module") ? object : `${object}.${key}`;

/** The first value that a variable is given: `let load; before(() => { load = require("proxyquire"); })`. */
export function firstValueOf({ identifiers: [id], references }: Variable): Node | undefined {
  const declarator = id?.parent;
  if (declarator?.type !== "VariableDeclarator") return undefined;
  if (declarator.init) return declarator.init;
  for (const { node } of references) {
    const assignment = parentOf(node);
    if (assignment.type === "AssignmentExpression" && assignment.left === node) return assignment.right;
  }
  return undefined;
}

function nameOfVariable(variable: Variable, tree: Tree, depth: number): string {
  const declaration = parentOf(variable.identifiers[0] as Node);
  const outer = declaration.parent;
  if (outer?.type === "ImportDeclaration") {
    const tool = TOOL_OF_PACKAGE.get(outer.source.value);
    const imported = declaration.type === "ImportSpecifier" ? nameOf(declaration.imported) : "default";
    return tool ? join(tool, imported) : imported === "default" ? variable.name : imported;
  }
  if (declaration.type === "TSImportEqualsDeclaration" && "expression" in declaration.moduleReference)
    return TOOL_OF_PACKAGE.get(declaration.moduleReference.expression.value) ?? variable.name;
  if (declaration.type === "Property" && outer?.type === "ObjectPattern") {
    const source = outer.parent?.type === "VariableDeclarator" ? outer.parent.init : undefined;
    const object = source ? toolNameOf(source, tree, depth) : "";
    return object ? join(object, keyOf(declaration)) : (keyOf(declaration) ?? "");
  }
  const value = firstValueOf(variable);
  return (value && toolNameOf(value, tree, depth)) || variable.name;
}

function nameOfResult({ callee, arguments: [first] }: NodeOf<"CallExpression">, tree: Tree, depth: number): string {
  const name = toolNameOf(callee, tree, depth);
  if (name === "require") return TOOL_OF_PACKAGE.get(stringOf(first) ?? "") ?? "";
  if (name.endsWith("createRequire")) return "require";
  if (name.endsWith(".bind")) return name.slice(0, -".bind".length);
  return CHAINED.exec(name)?.groups?.tool ?? "";
}

/** What cannot be traced keeps the name that it has in the file. Empty if it has none. */
export function toolNameOf(expression: Node, tree: Tree, depth = 0): string {
  const node = unwrap(expression);
  if (depth > MAX_DEPTH) return "";
  switch (node.type) {
    case "Identifier": {
      const variable = tree.variableOf(node);
      return variable ? nameOfVariable(variable, tree, depth + 1) : node.name;
    }
    case "MemberExpression": {
      const object = toolNameOf(node.object, tree, depth);
      return object ? join(object, keyOf(node)) : (keyOf(node) ?? "");
    }
    case "CallExpression":
      // A chain of calls is as long as its text, so only variables, which may be circular, count as depth.
      return nameOfResult(node, tree, depth);
    case "AwaitExpression":
      return toolNameOf(node.argument, tree, depth);
    case "ImportExpression":
      return TOOL_OF_PACKAGE.get(stringOf(node.source) ?? "") ?? "";
    case "MetaProperty":
      return "import.meta";
    case "ThisExpression":
      return "this";
    default:
      return "";
  }
}
