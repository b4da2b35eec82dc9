// The declarations that a hack relies on, and how each is exported.
import type { Span } from "../../../../src/sdk/index.js";
import { NAMESPACE } from "../../../../src/sdk/index.js";
import type { Node, NodeOf, Tree, Variable } from "../../../../src/sdk/syntax.js";
import { dottedName, keyOf, nameOf, parentOf, roleOf, spanOf, unwrap, wrapped } from "../../../../src/sdk/syntax.js";
import { isGlobalObject } from "./global-object.js";
import type { Aid } from "./types.js";

/** The name under which CommonJS exports a value, and the code that does so. */
function commonJsExportOf(value: Node, tree: Tree): Aid["exports"][number] | undefined {
  const parent = parentOf(wrapped(value));
  if (parent.type === "AssignmentExpression" && parent.parent?.parent?.type === "Program") {
    const target = dottedName(parent.left);
    const name = target === "module.exports" ? NAMESPACE : /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
    return name === undefined ? undefined : { name, removal: spanOf(parent.parent), isStatement: true };
  }
  const name = parent.type === "Property" ? keyOf(parent) : undefined;
  const object = parent.parent;
  if (name === undefined || object?.type !== "ObjectExpression") return undefined;
  const whole = commonJsExportOf(object, tree);
  if (whole?.name !== NAMESPACE) return undefined;
  if (object.properties.length === 1) return { ...whole, name };
  const index = (object.properties as Node[]).indexOf(parent);
  const [previous, next] = [object.properties[index - 1], object.properties[index + 1]];
  const removal = next ? { start: parent.start, end: next.start } : { start: previous?.end ?? 0, end: parent.end };
  return { name, removal, isStatement: false };
}

/** Where a CommonJS file reads these exports of its own without a variable: `exports.copy(…)` or `this.copy(…)`. */
function ownReadsOf(exports: Aid["exports"], tree: Tree): Span[] {
  const objects = [...(tree.free.get("exports") ?? []), ...(tree.free.get("module") ?? [])];
  if (objects.length === 0) return [];
  return [...objects, ...tree.walk.receivers].flatMap(({ node }) => {
    const object = dottedName(node) === "module" ? node.parent : node;
    const access = object?.parent && parentOf(wrapped(object));
    const isExport = access?.type === "MemberExpression" && exports.some(({ name }) => name === keyOf(access));
    return isExport && access && roleOf(access) !== "write" ? spanOf(access) : [];
  });
}

/** The expression or function that a file exports under a name; for `export const a`, the identifier. */
export function exportedNodeOf(tree: Tree, name: string): Node | undefined {
  let found: Node | undefined;
  for (const statement of tree.program.body) {
    if (statement.type === "ExportDefaultDeclaration" && name === "default")
      return statement.declaration.type === "FunctionDeclaration" || statement.declaration.type === "ClassDeclaration"
        ? (statement.declaration.id ?? statement.declaration)
        : statement.declaration;
    if (statement.type === "ExportNamedDeclaration") {
      const item = statement.specifiers.find(({ exported }) => nameOf(exported) === name);
      if (item) return item.local;
      found ??= statement.declaration ? tree.top.variables?.get(name)?.identifiers[0] : undefined;
    } else if (statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression") {
      const value = unwrap(statement.expression.right);
      const members = value.type === "ObjectExpression" ? value.properties : [];
      const values = [value, ...members.flatMap((each) => (each.type === "Property" ? each.value : []))];
      found = values.findLast((each) => commonJsExportOf(each, tree)?.name === name) ?? found;
    }
  }
  return found;
}

export function aidOfVariable({ name, identifiers, references }: Variable, tree: Tree): Aid {
  const declaration = parentOf(identifiers.at(-1) as Node);
  const outer = declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration;
  const isAlone = outer.type === "VariableDeclaration" ? outer.declarations.length === 1 : outer === declaration;
  const holder = parentOf(outer);
  const isExported = holder.type.startsWith("Export");
  const isListed = isExported || holder.type === "Program" || holder.type === "BlockStatement";
  const aid: Aid = {
    path: tree.path,
    name,
    span: spanOf(declaration),
    statement: isAlone && isListed && identifiers.length === 1 ? spanOf(isExported ? holder : outer) : undefined,
    references: [],
    exports: isExported ? [{ name: holder.type.includes("Default") ? "default" : name, isStatement: false }] : [],
  };
  for (const { node, context } of references) {
    const parent = parentOf(node);
    const assigned = context === "code" ? commonJsExportOf(node, tree) : undefined;
    if (assigned) aid.exports.push(assigned);
    else if (parent.type === "ExportSpecifier") aid.exports.push({ name: nameOf(parent.exported), isStatement: false });
    else if (parent.type === "ExportDefaultDeclaration")
      aid.exports.push({ name: "default", removal: spanOf(parent), isStatement: true });
    else if (context !== "link") aid.references.push(spanOf(node));
  }
  aid.references.push(...ownReadsOf(aid.exports, tree));
  return aid;
}

/** A function that is exported without a variable: `exports.copy = () => …`. */
export function aidOfExport(node: Node, name: string, tree: Tree): Aid {
  const exported = commonJsExportOf(node, tree) ?? { name, removal: spanOf(parentOf(node)), isStatement: true };
  return { path: tree.path, span: spanOf(node), references: ownReadsOf([exported], tree), exports: [exported] };
}

/** The statement `globalThis.name = …` at a file's top level. */
export function globalAssignmentOf(tree: Tree, name: string): NodeOf<"AssignmentExpression"> | undefined {
  for (const statement of tree.program.body) {
    const node = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (node?.type !== "AssignmentExpression" || node.operator !== "=") continue;
    const { left } = node;
    if (left.type === "MemberExpression" && keyOf(left) === name && isGlobalObject(left.object, tree)) return node;
  }
  return undefined;
}

export function aidOfMethod(node: Node, tree: Tree): Aid | undefined {
  const member = parentOf(node);
  if (member.type !== "Property" && member.type !== "MethodDefinition") return undefined;
  if (member.computed || member.key.type !== "Identifier" || commonJsExportOf(node, tree)) return undefined;
  return { path: tree.path, name: member.key.name, isMethod: true, span: spanOf(member), references: [], exports: [] };
}
