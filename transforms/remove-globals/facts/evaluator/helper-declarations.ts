// The declarations that an injection relies on, and how each is exported.
import type { Span } from "../../../../src/sdk/index.js";
import { NAMESPACE } from "../../../../src/sdk/index.js";
import type { Node, Tree, Variable } from "../../../../src/sdk/syntax.js";
import { dottedName, keyOf, nameOf, parentOf, roleOf, spanOf, unwrap, wrapped } from "../../../../src/sdk/syntax.js";
import type { InjectionHelper } from "../types.js";

/** The name under which CommonJS exports a value, and the code that does so. */
function commonJsExportOf(value: Node, tree: Tree): InjectionHelper["exports"][number] | undefined {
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
function ownReadsOf(exports: InjectionHelper["exports"], tree: Tree): Span[] {
  if (exports.length === 0) return [];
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
    if (statement.type === "ExportDefaultDeclaration" && name === "default") {
      const { declaration } = statement;
      return (declaration.type.endsWith("Declaration") && "id" in declaration && declaration.id) || declaration;
    }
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

export function helperOfVariable({ name, identifiers, references }: Variable, tree: Tree): InjectionHelper {
  const declaration = parentOf(identifiers.at(-1) as Node);
  const outer = declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration;
  const isAlone = outer.type === "VariableDeclaration" ? outer.declarations.length === 1 : outer === declaration;
  const holder = parentOf(outer);
  const isExported = holder.type.startsWith("Export");
  const isListed = isExported || holder.type === "Program" || holder.type === "BlockStatement";
  const helper: InjectionHelper = {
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
    if (assigned) helper.exports.push(assigned);
    else if (parent.type === "ExportSpecifier")
      helper.exports.push({ name: nameOf(parent.exported), isStatement: false });
    else if (parent.type === "ExportDefaultDeclaration")
      helper.exports.push({ name: "default", removal: spanOf(parent), isStatement: true });
    else if (context !== "link") helper.references.push(spanOf(node));
  }
  helper.references.push(...ownReadsOf(helper.exports, tree));
  return helper;
}

/** A function that is exported without a variable: `exports.copy = () => …`. */
export function helperOfExport(node: Node, name: string, tree: Tree): InjectionHelper {
  const exported = commonJsExportOf(node, tree) ?? { name, removal: spanOf(parentOf(node)), isStatement: true };
  return { path: tree.path, span: spanOf(node), references: ownReadsOf([exported], tree), exports: [exported] };
}

export function helperOfMethod(node: Node, tree: Tree): InjectionHelper | undefined {
  const member = parentOf(node);
  if (member.type !== "Property" && member.type !== "MethodDefinition") return undefined;
  if (member.computed || member.key.type !== "Identifier" || commonJsExportOf(node, tree)) return undefined;
  return { path: tree.path, name: member.key.name, isMethod: true, span: spanOf(member), references: [], exports: [] };
}
