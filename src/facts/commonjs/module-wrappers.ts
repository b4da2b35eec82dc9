// The code that compilers and bundlers put around a module's exports when they build for CommonJS.
import {
  dottedName,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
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
export function isRootOfUmd(node: Node, tree: Tree): boolean {
  const call = parentOf(node);
  if (node.type !== "ThisExpression" || call.type !== "CallExpression" || call.arguments.length < 2) return false;
  return isFunction(unwrap(call.callee)) && /\btypeof (?:exports|module)\b/.test(tree.textOf(call.callee));
}

/** The loop that Babel and Rollup write for `export *`, if `node` is in one: `Object.keys(source).forEach(…)`. */
export function starLoopAround(node: Node, tree: Tree): { loop: Node; source: Node } | undefined {
  let callback = node.parent;
  while (callback && !isFunction(callback)) callback = callback.parent;
  const loop = callback?.parent;
  if (!callback || loop?.type !== "CallExpression" || loop.callee.type !== "MemberExpression") return undefined;
  const keys = loop.callee.object;
  if (keyOf(loop.callee) !== "forEach" || keys.type !== "CallExpression" || dottedName(keys.callee) !== "Object.keys")
    return undefined;
  const [source] = keys.arguments;
  const text = tree.textOf(callback);
  const key = /^function ?\((\w+)\)\s*\{\s*if ?\(\1 ?[=!]== ?["']default["']/.exec(text)?.[1];
  // Babel's loose mode assigns copies instead of defining getters.
  const isLive = source && key && text.includes(`return ${tree.textOf(source)}[${key}]`);
  return isLive ? { loop, source } : undefined;
}
