// New code for an edit. It is an ast-types node, which the editor prints with recast in the style of the edited file.
//
//   const shapes: NewBinding = { imported: NAMESPACE, candidates: ["shapes"] };
//   replace(module, use, code.member(shapes, "area"));                        // shapes.area
//   replace(module, use, ast.callExpression(code.name(shapes), []));          // shapes()
//   replace(module, span, code.constant("size", code.verbatim(module, value)), "\n", code.exportList([["size", "a-b"]]));
//
// `ast` has every builder of ast-types, and `code` has the common shapes. Two leaves are special: `code.name` stands
// for a binding that the editor has yet to name, and `code.verbatim` for existing text, which is not reformatted.
// A plain string between the nodes is for layout only: white space, a comma, a comment, a keyword or a bare name.
import type { builders, namedTypes as n } from "ast-types";
import type { Span } from "../../facts/types.js";
import { library } from "../../util/library.js";
import type { CodeLeaf, Module, NewBinding, TextEdit } from "../contract/change.js";
import { isIdentifierName } from "./identifiers.js";

const astTypes = library<{ builders: builders }>("ast-types");

/** The builders of ast-types, which is loaded when the first one is used. */
export const ast = new Proxy({} as builders, { get: (_, name) => Reflect.get(astTypes().builders, name) });

/** An expression of ast-types. */
export type CodeExpression = Parameters<builders["expressionStatement"]>[0];

/** A variable: an existing one by its name, or a new one. */
export type CodeName = string | NewBinding;

/** Where an expression is expected, a variable will do. */
export type CodeValue = CodeName | CodeExpression;

// Names and list items are the most frequent nodes by far. They are written as literals, because a builder checks
// every field of every node.
const name = (variable: CodeName): CodeLeaf =>
  typeof variable === "string"
    ? { type: "Identifier", name: variable }
    : { type: "Identifier", name: variable.imported, binding: variable };

const value = (given: CodeValue): CodeExpression =>
  typeof given !== "string" && "type" in given ? given : name(given);

/** A key, or the name of an export. The types of ast-types predate `export { a as "a-b" }`, hence the cast. */
const key = (text: string): n.Identifier =>
  isIdentifierName(text) ? name(text) : (ast.stringLiteral(text) as unknown as n.Identifier);

/** Existing text, with `edits` made inside it. It gets no parentheses, so it must fit where it is put. */
const verbatim = (module: Module, span: Span, edits: readonly TextEdit[] = []): CodeLeaf => ({
  type: "Identifier",
  name: "verbatim",
  verbatim: { module, span, edits },
});

/** `root.a["b-c"]` */
const member = (root: CodeValue, ...path: readonly string[]): CodeExpression =>
  path.reduce((left, step) => ast.memberExpression(left, key(step), !isIdentifierName(step)), value(root));

/** `a: value` in an object literal. `__proto__: value` would set the prototype, so that key is computed. */
const property = (text: string, given: CodeValue): n.Property =>
  text === "__proto__"
    ? { type: "Property", kind: "init", key: ast.stringLiteral(text), value: value(given), computed: true }
    : { type: "Property", kind: "init", key: key(text), value: value(given) };

/** An object literal, on one line if it fits. A member may be existing text. */
const object = (members: readonly (n.Property | CodeLeaf)[]): n.ObjectExpression => ({
  type: "ObjectExpression",
  properties: members as n.Property[],
});

/** `a: local` in a pattern, or `a` if the names are the same. */
const patternProperty = (text: string, local: CodeName): n.Property => ({
  type: "Property",
  kind: "init",
  key: key(text),
  value: name(local),
  shorthand: isIdentifierName(text),
});

/** `target = init`, as one of the variables of a declaration. */
const declarator = (target: CodeName | n.Identifier | n.ObjectPattern, init: CodeValue): n.VariableDeclarator =>
  ast.variableDeclarator(value(target as CodeValue) as n.Identifier, value(init));

/** `const target = init;` */
const constant = (
  target: Parameters<typeof declarator>[0],
  init: CodeValue,
  keyword = "const",
): n.VariableDeclaration => ast.variableDeclaration(keyword as "const", [declarator(target, init)]);

/** `target = given;` */
const assignment = (target: CodeValue, given: CodeValue): n.ExpressionStatement =>
  ast.expressionStatement(ast.assignmentExpression("=", value(target) as n.Identifier, value(given)));

/** `type imported as local` */
const importSpecifier = (imported: string, local: CodeName, typeOnly = false) => ({
  type: "ImportSpecifier" as const,
  imported: key(imported),
  local: name(local),
  importKind: typeOnly ? "type" : undefined,
});

/** `type local as exported` */
const exportSpecifier = (local: CodeName, exported: string, typeOnly = false) => ({
  type: "ExportSpecifier" as const,
  local: typeof local === "string" ? key(local) : name(local),
  exported: key(exported),
  exportKind: typeOnly ? "type" : undefined,
});

/** `export { a, b as c };` for `[["a", "a"], ["b", "c"]]`. */
function exportList(
  items: readonly (readonly [local: CodeName, exported: string])[],
  typeOnly = false,
): n.ExportNamedDeclaration {
  const specifiers = items.map(([local, exported]) => exportSpecifier(local, exported));
  return Object.assign(ast.exportNamedDeclaration(null, specifiers), { exportKind: typeOnly ? "type" : "value" });
}

/** Builders for the common shapes of new code. */
export const code = {
  name,
  verbatim,
  value,
  key,
  member,
  property,
  object,
  patternProperty,
  declarator,
  constant,
  assignment,
  importSpecifier,
  exportSpecifier,
  exportList,
};
