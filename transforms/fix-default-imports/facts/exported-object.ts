// What a module's code says about its main export, beyond the members that it assigns.
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { dottedName, forEachChild, keyOf, parentOf, unwrap, wrapped } from "../../../src/sdk/syntax.js";

/** The members that the file reads or writes through `this`. */
export const keysOfThis = ({ walk }: Tree): (string | undefined)[] =>
  walk.receivers.map(({ node }) => keyOf(parentOf(wrapped(node))));

function inherits(node: Node): boolean {
  const callee = node.type === "CallExpression" ? dottedName(node.callee) : "";
  let found = ("superClass" in node && Boolean(node.superClass)) || /(?:inherits|extends|setPrototypeOf)$/.test(callee);
  forEachChild(node, (child) => {
    found ||= inherits(child);
  });
  return found;
}

/** Whether the file gives anything a base, with `extends` or with a function such as `util.inherits`. */
export const usesInheritance = ({ program }: Tree): boolean => inherits(program);

function wrappedIn(expression: Node, isArgument = false): string[] {
  const node = unwrap(expression);
  if (node.type === "Identifier") return isArgument ? [node.name] : [];
  if (node.type === "TaggedTemplateExpression") return wrappedIn(node.tag);
  if (node.type === "MemberExpression") return wrappedIn(node.object);
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return [];
  return [...wrappedIn(node.callee), ...node.arguments.slice(0, 1).flatMap((first) => wrappedIn(first, true))];
}

const MAIN_EXPORTS = new Set(["module.exports", "exports.default", "module.exports.default"]);

/** The variables that the main export wraps: `Card` for `export default memo(Card)`. */
export const wrappedNamesOf = ({ program }: Tree): string[] =>
  program.body.flatMap((statement) => {
    if (statement.type === "ExportDefaultDeclaration") return wrappedIn(statement.declaration);
    if (statement.type === "TSExportAssignment") return wrappedIn(statement.expression);
    const node = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    return node?.type === "AssignmentExpression" && MAIN_EXPORTS.has(dottedName(node.left))
      ? wrappedIn(node.right)
      : [];
  });
