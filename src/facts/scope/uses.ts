import { TAG } from "../../source/components/generated.js";
import { contains } from "../../source/position.js";
import type { Declarator, Destructuring, Property, Role, Use } from "../types.js";
import { isInMarkup } from "./component.js";
import { exceptionToRole } from "./elision.js";
import { dottedName, keyOf, type Node, type NodeOf, parentOf, spanOf, timingOf, wrapped } from "./nodes.js";
import { finalRole } from "./roles.js";
import { type Reference, TYPE, VALUE, type Variable } from "./scope.js";
import type { Tree } from "./tree.js";

const INSPECTORS =
  /^(?:Object\.(?:keys|values|entries|hasOwn|getOwnProperty\w+|freeze)|Reflect\.(?:has|ownKeys)|JSON\.stringify|console\.\w+)$/;
const PATCHERS =
  /^(?:Object|Reflect)\.(?:assign|set|defineProperty|defineProperties|deleteProperty)$|(?:^|\.)(?:spyOn|spyOnProperty|replaceProperty|stub|spy|replace|mock|mock\.method)$/;

function roleAsArgument(call: NodeOf<"CallExpression">, argument: Node): Role {
  const callee = dottedName(call.callee);
  if (call.arguments[0] === argument && PATCHERS.test(callee)) return "patch";
  if (callee === "Boolean") return "probe";
  if (INSPECTORS.test(callee) || callee === "Object.assign") return "inspect";
  return /(?:^|\.)(?:__export|__import|_interop)\w*$/.test(callee) ? "read" : "argument";
}

/** What the code around an expression does with it. */
export function roleOf(expression: Node): Role {
  const node = wrapped(expression);
  const parent = parentOf(node);
  switch (parent.type) {
    case "CallExpression":
      return parent.callee === node ? "call" : roleAsArgument(parent, node);
    case "TaggedTemplateExpression":
    case "Decorator":
      return "call";
    case "NewExpression":
      return parent.callee === node ? "new" : "argument";
    case "MemberExpression":
      if (parent.object !== node) return "read";
      if (keyOf(parent) !== undefined) return "member";
      return roleOf(parent) === "write" ? "patch" : "computed";
    case "JSXOpeningElement":
    case "JSXClosingElement":
      return "tag";
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForOfStatement":
      return parent.left === node ? "write" : "read";
    case "ForInStatement":
      return parent.left === node ? "write" : "inspect";
    case "UpdateExpression":
    case "ArrayPattern":
    case "RestElement":
      return "write";
    case "UnaryExpression":
      if (parent.operator === "delete") return "write";
      return parent.operator === "typeof" || parent.operator === "!" ? "probe" : "read";
    case "Property":
      if (parent.value !== node) return "read";
      if (parentOf(parent).type === "ObjectPattern") return "write";
      return parent.shorthand ? "shorthand" : "read";
    case "LogicalExpression":
      return parent.left === node || roleOf(parent) === "probe" ? "probe" : "read";
    case "IfStatement":
    case "ConditionalExpression":
    case "WhileStatement":
      return parent.test === node ? "probe" : "read";
    case "BinaryExpression": {
      if (parent.operator === "in" && parent.right === node) return "inspect";
      const other = parent.left === node ? parent.right : parent.left;
      const isNothing = other.type === "Literal" ? other.raw === "null" : dottedName(other) === "undefined";
      return isNothing || (other.type === "UnaryExpression" && other.operator === "void") ? "probe" : "read";
    }
    case "SpreadElement":
    case "JSXSpreadAttribute":
      return "inspect";
    case "ExportSpecifier":
      return "export";
    case "TSImportEqualsDeclaration":
      return "alias";
    case "TSQualifiedName":
      return roleOf(parent);
    default:
      return (parent.type as string) === TAG ? "tag" : "read";
  }
}

/** Whether a reference assigns its variable. Most stand in a call, where telling the exact role takes long. */
export const isWrite = ({ node, context }: Reference): boolean =>
  context === "code" && parentOf(node).type !== "CallExpression" && roleOf(node) === "write";

/** `x.name` in any of its spellings, given `x`. */
function accessOf(node: Node): { access: Node; name: string } | undefined {
  const access = parentOf(node);
  let name: string | undefined;
  if (access.type === "MemberExpression") name = access.object === node ? keyOf(access) : undefined;
  else if (access.type === "JSXMemberExpression") name = access.property.name;
  else if (access.type === "TSQualifiedName") name = access.right.name;
  else if ((access.type as string) === "QualifiedTypeIdentifier") name = (access as { id: { name: string } }).id.name;
  return name === undefined ? undefined : { access, name };
}

const STATEMENT_LISTS = new Set(["Program", "BlockStatement", "SwitchCase", "StaticBlock", "TSModuleBlock"]);

/** Undefined where the declarator cannot be reshaped: it is exported, typed, in markup, or heads a loop. */
export function declaratorOf(node: NodeOf<"VariableDeclarator">, tree: Tree): Declarator | undefined {
  const declaration = parentOf(node) as NodeOf<"VariableDeclaration">;
  const { kind: keyword, declarations } = declaration;
  const isPlain = STATEMENT_LISTS.has(parentOf(declaration).type) && !keyword.includes("using");
  if (!isPlain || node.id.typeAnnotation || isInMarkup(node, tree)) return undefined;
  const scope = tree.scopeOf(declaration);
  const visible = keyword === "var" ? scope.hoistsTo : scope;
  return {
    ...spanOf(node),
    keyword,
    target: spanOf(node.id),
    statement: declarations.length === 1 ? spanOf(declaration) : undefined,
    block: visible === scope ? undefined : spanOf(scope.node),
    scope: visible === tree.top ? { start: 0, end: tree.text.length } : spanOf(visible.node),
  };
}

/** The first assignment to a variable besides its one declaration. */
export function reassignmentOf(variable: Variable): Node | undefined {
  const write = variable.references.find(isWrite);
  if (write || variable.identifiers.length === 1) return write?.node;
  return variable.identifiers.slice(1).find((id) => {
    const declaration = parentOf(id).parent;
    return declaration?.type === "VariableDeclaration"
      ? declaration.kind === "var"
      : declaration?.type === "ObjectPattern";
  });
}

function mayRunLater(node: Node): boolean {
  // `(function tick() { count++; setTimeout(tick); })()`
  for (let at = node.parent; at; at = at.parent) if (at.type === "FunctionExpression" && at.id) return true;
  return timingOf(node) === "later";
}

/** The first assignment to a variable that can run after its module has loaded. */
export const lateReassignmentOf = ({ references }: Variable): Node | undefined =>
  references.find((each) => isWrite(each) && mayRunLater(each.node))?.node;

/** Undefined if the pattern has a rest element or a computed key. */
export function propertiesOf(pattern: NodeOf<"ObjectPattern">, tree: Tree): Property[] | undefined {
  const properties: Property[] = [];
  for (const property of pattern.properties) {
    const name = property.type === "Property" ? keyOf(property) : undefined;
    if (name === undefined || property.type !== "Property") return undefined;
    const value = property.value as Node;
    const target = value.type === "AssignmentPattern" ? value.left : value;
    const variable = tree.variableOf(target);
    const constant =
      variable?.identifiers.length === 1 &&
      !reassignmentOf(variable) &&
      !variable.references.some(
        ({ node }) => node.parent?.type === "ExportSpecifier" || !contains(variable.scope.node, node),
      );
    const hasDefault = target !== value;
    properties.push({ ...spanOf(property), name, target: spanOf(target), local: variable?.name, hasDefault, constant });
  }
  return properties;
}

function destructuringOf(node: Node, tree: Tree): Destructuring | "inspect" | undefined {
  const parent = parentOf(node);
  let pattern: Node | undefined;
  if (parent.type === "VariableDeclarator") pattern = parent.id;
  // The value of `({ a } = x)` is `x` itself, so only a statement lets go of it.
  else if (parent.type === "AssignmentExpression" && parent.parent?.type === "ExpressionStatement")
    pattern = parent.left;
  if (pattern?.type !== "ObjectPattern") return undefined;
  const properties = propertiesOf(pattern, tree);
  if (!properties) return "inspect";
  return { properties, declarator: parent.type === "VariableDeclarator" ? declaratorOf(parent, tree) : undefined };
}

/** What is done with an expression, one member deep. */
export function useOf(node: Node, tree: Tree): Use {
  const { start, end } = node;
  const found = accessOf(node);
  if (found) {
    const { access, name } = found;
    let role = roleOf(access);
    const next = parentOf(access);
    if ("optional" in next && next.optional)
      role = role === "call" ? "optional-call" : role === "member" ? "probe" : role;
    return { start, end, role: "member", member: { name, start: access.start, end: access.end, role } };
  }
  const role = roleOf(node);
  // `(x as any).a` reaches for what the types do not have.
  if (role === "member")
    return { start, end, role: roleOf(parentOf(wrapped(node))) === "write" ? "patch" : "computed" };
  const pattern = role === "read" ? destructuringOf(node, tree) : undefined;
  return typeof pattern === "object"
    ? { start, end, role: "destructure", pattern }
    : { start, end, role: pattern ?? role };
}

function useOfReference({ node, context, meaning }: Reference, tree: Tree): Use {
  if (context === "code") return useOf(node, tree);
  const { start, end } = node;
  const isValue = meaning & VALUE && !(meaning & TYPE);
  const role = context === "type" && isValue ? "typeof" : context;
  const found = accessOf(node);
  return found
    ? { start, end, role: "member", member: { name: found.name, ...spanOf(found.access), role } }
    : { start, end, role };
}

/** What each of these references does, as plain data. */
export function usesOf(references: readonly Reference[] | undefined, tree: Tree): Use[] {
  const uses = (references ?? []).map((reference) => {
    const use = useOfReference(reference, tree);
    const keepsImport = tree.language === "ts" && exceptionToRole(reference.node, finalRole(use), tree);
    return keepsImport ? { ...use, keepsImport } : use;
  });
  if (tree.component?.framework === "vue") {
    for (const use of uses) if (isInMarkup(use, tree)) use.unwraps = true;
  }
  return uses;
}
