// rewire and babel-plugin-rewire reach a module's own variables by name: `subject.__set__("fs", fake)`.
import { chainOf, keyOf, type Node, type NodeOf, parentOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { roleOf } from "../scope/uses.js";
import { type MockSite, mocksNamedBy } from "./sites.js";
import { firstValueOf, toolNameOf } from "./tool-names.js";

const ACCESSOR = /(?:^|\.)__(?:set|get|with|Rewire|GetDependency|ResetDependency)__$/;

/** The variables that `"fs"`, `"fs.readFile"` or `{ fs, os }` names; undefined if they are not known. */
function variablesNamedBy(argument: Node | undefined): string[] | undefined {
  const keys = argument?.type === "ObjectExpression" ? argument.properties.map(keyOf) : [stringOf(argument)];
  return keys.every((key) => key !== undefined) ? keys.map((key) => key.replace(/[.[].*/s, "")) : undefined;
}

/** The specifier's expression in the import, `require` or `rewire` that a value comes from. */
function sourceOf(expression: Node, tree: Tree, entered = new Set<Node>()): Node | undefined {
  const { root } = chainOf(expression);
  if (entered.has(root)) return undefined;
  entered.add(root);
  if (root.type === "AwaitExpression") return sourceOf(root.argument, tree, entered);
  if (root.type === "ImportExpression") return root.source;
  if (root.type === "CallExpression")
    return /^(?:require|rewire)$/.test(toolNameOf(root.callee, tree)) ? root.arguments[0] : undefined;
  const variable = tree.variableOf(root);
  let declaration = variable?.identifiers[0];
  while (declaration && /^(?:Identifier|Property|ObjectPattern|Import\w*Specifier)$/.test(declaration.type))
    declaration = parentOf(declaration);
  if (declaration?.type === "ImportDeclaration") return declaration.source;
  const value =
    declaration?.type === "VariableDeclarator" && (declaration.init ?? (variable && firstValueOf(variable)));
  return value ? sourceOf(value, tree, entered) : undefined;
}

/** Whether all that is done with the result of `rewire(…)` can be seen in this file. */
function staysInSight(call: Node, tree: Tree): boolean {
  const parent = parentOf(call);
  if (parent.type === "MemberExpression") return true;
  const holder =
    parent.type === "VariableDeclarator" ? parent.id : parent.type === "AssignmentExpression" && parent.left;
  const references = holder ? tree.variableOf(unwrap(holder))?.references : undefined;
  return references?.every(({ node }) => /^(?:member|call|new|write)$/.test(roleOf(node))) ?? false;
}

export function rewiringAt(call: NodeOf<"CallExpression">, callee: string, tree: Tree): MockSite | undefined {
  const [first] = call.arguments;
  if (callee === "rewire") {
    const mocks = staysInSight(call, tree) ? [] : mocksNamedBy(first, call, { replaces: "variables" }, tree);
    return { node: call, mocks, request: { kind: "path", argument: first } };
  }
  if (!ACCESSOR.test(callee)) return undefined;
  const traits = { replaces: "variables", names: variablesNamedBy(first) } as const;
  return { node: call, mocks: mocksNamedBy(sourceOf(call.callee, tree), call, traits, tree) };
}
