// The code that compilers and bundlers put around a module's exports when they build for CommonJS.
import {
  dottedName,
  findNode,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  stringOf,
  unwrap,
} from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { reassignmentOf } from "../scope/uses.js";

export type UmdFactory = NodeOf<"FunctionExpression" | "ArrowFunctionExpression">;

/** The function that UMD's `factory(…)` runs, in `(function (root, factory) { … })(this, function (exports) { … })`. */
export function factoryCalledBy(call: NodeOf<"CallExpression">, tree: Tree): UmdFactory | undefined {
  const variable = tree.variableOf(call.callee);
  const parameter = variable && !reassignmentOf(variable) ? variable.identifiers[0] : undefined;
  const wrapper = parameter?.parent;
  if (!wrapper || !isFunction(wrapper)) return undefined;
  const outer = immediateCallOf(wrapper);
  if (!outer || unwrap(outer.callee) !== wrapper) return undefined;
  const argument = outer.arguments[(wrapper.params as Node[]).indexOf(parameter)];
  const factory = argument && unwrap(argument);
  return factory && isFunction(factory) && !factory.async && !factory.generator ? (factory as UmdFactory) : undefined;
}

/** UMD hands `this` to its wrapper for where there is no module system, and makes no use of it under `require`. */
export function isRootOfUmd(node: Node): boolean {
  const call = parentOf(node);
  if (node.type !== "ThisExpression" || call.type !== "CallExpression" || call.arguments.length < 2) return false;
  const probesModule = (part: Node) =>
    part.type === "UnaryExpression" &&
    part.operator === "typeof" &&
    /^(?:exports|module)\b/.test(dottedName(part.argument));
  return isFunction(unwrap(call.callee)) && findNode(call.callee, probesModule) !== undefined;
}

/** The loop that Babel and Rollup write for `export *`, if `node` is in one: `Object.keys(source).forEach(…)`. */
export function starLoopAround(node: Node): { loop: Node; source: Node } | undefined {
  let callback = node.parent;
  while (callback && !isFunction(callback)) callback = callback.parent;
  const loop = callback?.parent;
  if (!callback || loop?.type !== "CallExpression" || loop.callee.type !== "MemberExpression") return undefined;
  const keys = loop.callee.object;
  if (keyOf(loop.callee) !== "forEach" || keys.type !== "CallExpression" || dottedName(keys.callee) !== "Object.keys")
    return undefined;
  const [source] = keys.arguments;
  const [key] = callback.params;
  const [guard] = callback.body?.type === "BlockStatement" ? callback.body.body : [];
  if (!source || key?.type !== "Identifier" || guard?.type !== "IfStatement") return undefined;
  const isKey = (part: Node) => dottedName(part) === key.name;
  const skipsDefault = findNode(
    guard.test,
    (part) => part.type === "BinaryExpression" && isKey(part.left) && stringOf(part.right) === "default",
  );
  // Babel's loose mode assigns copies instead of defining getters.
  const isLive = findNode(
    callback,
    (part) =>
      part.type === "MemberExpression" &&
      part.parent?.type === "ReturnStatement" &&
      part.computed &&
      isKey(part.property) &&
      dottedName(part.object) === dottedName(source),
  );
  return skipsDefault && isLive ? { loop, source } : undefined;
}
