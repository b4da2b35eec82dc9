// The functions that compilers add to their output, such as `__extends`. Anyone may use such a name, so the name counts
// only for a function that comes from a compiler's runtime package, or that can reach nothing but its arguments.
import type { Requests } from "../imports/requests.js";
import { chainOf, findNode, type Node, parentOf } from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { isCompilerHelper } from "./known-pure.js";

const RUNTIMES = /^(?:tslib|@babel\/runtime(?:-corejs\d)?|@swc\/helpers|@oxc-project\/runtime)(?:\/|$)/;
const LANGUAGE = /^(?:Array|Boolean|Number|Object|Reflect|String|Symbol|WeakMap|\w*Error|arguments|undefined)$/;

function isSelfContained(variable: Variable, requests: Requests, seen: Set<Variable>): boolean {
  if (seen.has(variable)) return true;
  seen.add(variable);
  const request = requests.byVariable.get(variable)?.request;
  if (request) return RUNTIMES.test(request.specifier);
  const { tree } = requests;
  const reachesOut = (node: Node, declaration: Node): boolean => {
    if (node.type !== "Identifier" || !node.parent) return false;
    const used = tree.variableOf(node);
    if (!used) return tree.isGlobal(node) && !LANGUAGE.test(node.name);
    const [declared] = used.identifiers;
    if (!declared || (declaration.start <= declared.start && declared.end <= declaration.end)) return false;
    // Helpers build on each other, and on little else: `var __defProp = Object.defineProperty`.
    return !/^_|^extendStatics$/.test(used.name) || !isSelfContained(used, requests, seen);
  };
  return variable.identifiers.every((identifier) => {
    const declaration = parentOf(identifier);
    const isCode = declaration.type === "FunctionDeclaration" || isComputed(declaration);
    return isCode && !findNode(declaration, (node) => reachesOut(node, declaration));
  });
}

/** A variable that starts as an object or a list is state, which a helper does not keep. */
const isComputed = (node: Node): boolean =>
  node.type === "VariableDeclarator" && node.init !== null && !/^(?:Array|Object|New)Expression$/.test(node.init.type);

/** The name of the helper that an expression stands for: `__extends`, `tslib_1.__extends`. */
export function helperNameOf(callee: Node, requests: Requests): string | undefined {
  const { root, path } = chainOf(callee);
  const name = path.at(-1) ?? (root.type === "Identifier" ? root.name : "");
  if (!isCompilerHelper(name)) return undefined;
  const variable = requests.tree.variableOf(root);
  // Under `noEmitHelpers` they are globals.
  if (!variable) return path.length === 0 ? name : undefined;
  return isSelfContained(variable, requests, new Set()) ? name : undefined;
}
