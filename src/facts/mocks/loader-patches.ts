// Stubs that are put into Node's loader by hand: an entry of `require.cache`, or a function in the place of `Module._load`.
import { constantOf } from "../imports/partial-strings.js";
import { isFunction, keyOf, type Node, type NodeOf, parentOf, spanOf, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { fixedSpecifierOf, type MockSite, type MockTraits, mocksNamedBy } from "./sites.js";
import { toolNameOf } from "./tool-names.js";
import type { Mock } from "./types.js";

const CACHE = /^(?:require\.cache|(?:Module|module\.constructor)\._cache)$/;
const LOADER = /^(?:Module|module\.constructor)\.(?:_load|prototype\.require)$/;
const TRAITS: MockTraits = { replaces: "module", mayChange: true, isLoaderPatch: true };

/** The `id` in `require.cache[id]`, in `require.cache[id].exports`, or in a constant that holds such an entry. */
function cacheKeyIn(target: Node, tree: Tree): Node | undefined {
  let node = unwrap(target);
  while (node.type === "MemberExpression") {
    if (node.computed && CACHE.test(toolNameOf(node.object, tree))) return node.property;
    const object = unwrap(node.object);
    node = (keyOf(node) === "exports" && constantOf(object, tree)) || object;
  }
  return undefined;
}

/** What a hook compares its request with at one use: nothing if it hands it on, and undefined if that is not known. */
function comparedAt(reference: Node, tree: Tree): string[] | undefined {
  const parent = parentOf(reference);
  const outer = parentOf(parent);
  let other: Node | undefined;
  if (parent.type === "BinaryExpression") other = parent.left === reference ? parent.right : parent.left;
  else if (parent.type === "MemberExpression" && keyOf(parent) === "endsWith" && outer.type === "CallExpression")
    other = outer.arguments[0];
  else if (parent.type === "CallExpression" && (outer.type === "ReturnStatement" || isFunction(outer))) return [];
  const specifier = fixedSpecifierOf(other, tree);
  return specifier === undefined ? undefined : [specifier];
}

function mocksByHook(expression: Node | undefined, at: Node, tree: Tree): Mock[] {
  const anything: Mock = { ...TRAITS, ...spanOf(at), lookup: "file" };
  const declaration = expression && tree.variableOf(expression)?.identifiers[0]?.parent;
  const given = expression && (constantOf(expression, tree) ?? unwrap(expression));
  const hook = declaration?.type === "FunctionDeclaration" ? declaration : given;
  // `Module._load = original` puts the real one back.
  if (hook && LOADER.test(toolNameOf(hook, tree))) return [];
  const request = hook && isFunction(hook) && hook.params[0] && tree.variableOf(hook.params[0]);
  const compared = request ? request.references.map(({ node }) => comparedAt(node, tree)) : [undefined];
  if (!compared.every((each) => each !== undefined) || compared.flat().length === 0) return [anything];
  return compared.flat().map((specifier) => ({ ...anything, specifier, lookup: "ending" }));
}

export function loaderPatchAt(node: NodeOf<"AssignmentExpression">, tree: Tree): MockSite | undefined {
  if (node.left.type === "Identifier") return undefined;
  const key = cacheKeyIn(node.left, tree);
  if (key) return { node, mocks: mocksNamedBy(key, node, TRAITS, tree) };
  return LOADER.test(toolNameOf(node.left, tree)) ? { node, mocks: mocksByHook(node.right, node, tree) } : undefined;
}

/** The same through a function: `sinon.stub(Module, "_load")`, `Object.defineProperty(require.cache, id, …)`. */
export function loaderSpyAt(call: NodeOf<"CallExpression">, tree: Tree): MockSite | undefined {
  const [object, key, value] = call.arguments;
  if (!object || !key) return undefined;
  const name = toolNameOf(object, tree);
  if (CACHE.test(name)) {
    const isWrite = /\.(?:set|defineProperty|assign)$/.test(toolNameOf(call.callee, tree));
    return isWrite ? { node: call, mocks: mocksNamedBy(key, call, TRAITS, tree) } : undefined;
  }
  return LOADER.test(`${name}.${stringOf(key)}`) ? { node: call, mocks: mocksByHook(value, call, tree) } : undefined;
}
