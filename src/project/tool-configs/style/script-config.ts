// What a config in JavaScript or TypeScript exports.
import { dirname } from "node:path";
import type { ModuleExportName, Node, Program } from "oxc-parser";
import type { ConfigEvaluator, ConstantScope } from "./evaluator.js";
import { defineLazy, isRecord, spreadInto, valueAt } from "./partial-values.js";

const nameOf = (name: ModuleExportName): string => (name.type === "Identifier" ? name.name : name.value);

/** The default export of an ES module, or else the whole of what a file exports. */
export const defaultExportOf = (exported: unknown): unknown =>
  isRecord(exported) && "default" in exported ? exported.default : exported;

/** `module.exports` for that member expression. */
function dottedNameOf(node: Node): string {
  if (node.type === "Identifier") return node.name;
  return node.type === "MemberExpression" && !node.computed
    ? `${dottedNameOf(node.object)}.${dottedNameOf(node.property)}`
    : "";
}

/** An ES module's namespace, or `module.exports`. */
export function exportsOfScript(path: string, { body }: Program, evaluator: ConfigEvaluator): unknown {
  const scope: ConstantScope = new Map([["__dirname", () => dirname(path)]]);
  const namespace = {};
  const stars: string[] = [];
  let whole: Node | undefined;
  const imported = (specifier: string, name: string) => {
    const exported = evaluator.load(specifier);
    return name === "default" ? defaultExportOf(exported) : valueAt(exported, name);
  };

  for (const node of body) {
    if (node.type === "ImportDeclaration") {
      const specifier = node.source.value;
      for (const item of node.specifiers) {
        const name = item.type === "ImportSpecifier" ? nameOf(item.imported) : "default";
        const isNamespace = item.type === "ImportNamespaceSpecifier";
        scope.set(item.local.name, () => (isNamespace ? evaluator.load(specifier) : imported(specifier, name)));
      }
    } else if (node.type === "ExportNamedDeclaration") {
      const known = scope.size;
      if (node.declaration) evaluator.declare(node.declaration, scope);
      for (const [name, value] of [...scope].slice(known)) defineLazy(namespace, name, value);
      for (const { local, exported } of node.specifiers) {
        const { source } = node;
        const value = () => (source ? imported(source.value, nameOf(local)) : scope.get(nameOf(local))?.());
        defineLazy(namespace, nameOf(exported), value);
      }
    } else if (node.type === "ExportDefaultDeclaration")
      defineLazy(namespace, "default", () => evaluator.valueOf(node.declaration, scope));
    else if (node.type === "ExportAllDeclaration" && !node.exported) stars.push(node.source.value);
    else if (node.type === "TSExportAssignment") whole = node.expression;
    else if (node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression") {
      const { left, right } = node.expression;
      const target = dottedNameOf(left);
      const [, name] = /^(?:module\.)?exports\.([^.]+)$/.exec(target) ?? [];
      if (target === "module.exports") whole = right;
      else if (name) defineLazy(namespace, name, () => evaluator.valueOf(right, scope));
    } else evaluator.declare(node, scope);
  }
  if (whole) return evaluator.valueOf(whole, scope);
  if (stars.length + Object.keys(namespace).length === 0) return undefined;
  return [...stars.map(evaluator.load), namespace].reduce<object>(spreadInto, {});
}
