// Code that an ES module would refuse, or would run in another way, because it is always strict.
import { contains, isPlatformGlobal } from "../../../src/sdk/index.js";
import type { FunctionNode, Node, NodeOf, Tree, Variable } from "../../../src/sdk/syntax.js";
import {
  dottedName,
  errorAsModule,
  immediateCallOf,
  isFunction,
  isWrite,
  keyOf,
  parentOf,
  roleOf,
} from "../../../src/sdk/syntax.js";
import { referencesInCode } from "./loader.js";

export interface SloppyCode {
  start: number;
  /** Completes "This file …". */
  what: string;
}

const at = (node: Node | undefined, what: string): SloppyCode | undefined => node && { start: node.start, what };

function isInStrictCode(node: Node): boolean {
  for (let outer: Node | null | undefined = node; outer; outer = outer.parent) {
    const body = isFunction(outer) && outer.body?.type === "BlockStatement" ? outer.body.body : [];
    if (outer.type === "ClassBody" || body.some((each) => "directive" in each && each.directive === "use strict"))
      return true;
  }
  return false;
}

const variablesIn = (tree: Tree): Variable[] =>
  tree.walk.scopes.flatMap(({ variables }) => [...(variables?.values() ?? [])]);

function undeclaredAssignment(tree: Tree): SloppyCode | undefined {
  for (const [name, references] of tree.free) {
    const isDeclared = name === "exports" || (name in globalThis && name !== "undefined" && isPlatformGlobal(name));
    const write = isDeclared ? undefined : references.find((each) => isWrite(each) && !isInStrictCode(each.node));
    if (write) return at(write.node, `assigns \`${name}\` without declaring it`);
  }
  return undefined;
}

function functionAround(node: Node): FunctionNode | undefined {
  for (let outer = node.parent; outer; outer = outer.parent)
    if (isFunction(outer) && outer.type !== "ArrowFunctionExpression") return outer;
  return undefined;
}

/** In sloppy code, `arguments[0]` and the first parameter are one variable. */
function useOfArguments(tree: Tree): SloppyCode | undefined {
  for (const node of referencesInCode(tree, "arguments")) {
    const owner = functionAround(node);
    if (!owner || isInStrictCode(node)) continue;
    const member = keyOf(parentOf(node));
    if (member === "callee") return at(node, "uses `arguments.callee`");
    if (member === "length" || owner.params.length === 0 || owner.params.some(({ type }) => type !== "Identifier"))
      continue;
    const isAssigned = owner.params.some((parameter) =>
      tree.variableOf(parameter)?.references.some((each) => isWrite(each) && each.node.start < node.start),
    );
    const assigns = roleOf(node) === "patch" || (roleOf(node) === "member" && roleOf(parentOf(node)) === "write");
    if (isAssigned || assigns) return at(node, "lets `arguments` and a parameter change each other");
  }
  return undefined;
}

function isCalledWithoutReceiver(owner: FunctionNode, tree: Tree): boolean {
  const immediate = immediateCallOf(owner);
  if (immediate) return immediate.callee === owner || immediate.arguments.length === 0;
  const declarator = parentOf(owner);
  const name = declarator.type === "VariableDeclarator" ? declarator.id : owner.id;
  return (name && tree.variableOf(name))?.references.some(({ node }) => roleOf(node) === "call") ?? false;
}

/** Each `this` that a plain call makes the global object, where strict code gets `undefined`. */
function sloppyReceiversIn(tree: Tree): { node: Node; owner: Node }[] {
  const isNewTest = (node: Node) => (node.parent as { operator?: string }).operator === "instanceof";
  const constructors = new Set(tree.walk.receivers.filter(({ node }) => isNewTest(node)).map(({ owner }) => owner));
  return tree.walk.receivers.filter(
    ({ node, owner }) => isFunction(owner) && !constructors.has(owner) && !isInStrictCode(node),
  );
}

export const GLOBAL_RECEIVER = "reaches the global object through `this`";

/** Their offsets, for a look at how other files call those functions. */
export const sloppyReceiverOffsetsIn = (tree: Tree): number[] => sloppyReceiversIn(tree).map(({ node }) => node.start);

function globalReceiver(tree: Tree): SloppyCode | undefined {
  const receiver = sloppyReceiversIn(tree).find(({ owner }) => isCalledWithoutReceiver(owner as FunctionNode, tree));
  return at(receiver?.node, GLOBAL_RECEIVER);
}

/** Sloppy code can call a function outside the block that declares it. */
function escapedFunction(variables: readonly Variable[], tree: Tree): SloppyCode | undefined {
  for (const { name, identifiers, references } of variables) {
    const declaration = identifiers
      .map(parentOf)
      .find((each) => each.type === "FunctionDeclaration" && each.id?.name === name);
    const block = declaration?.parent;
    if (!block || !/^(?:BlockStatement|SwitchCase)$/.test(block.type) || isFunction(parentOf(block))) continue;
    const reach = block.type === "SwitchCase" ? parentOf(block) : block;
    const use = [...references, ...(tree.free.get(name) ?? [])].find(({ node }) => !contains(reach, node));
    if (use && !isInStrictCode(block)) return at(use.node, `uses \`${name}\` outside the block that declares it`);
  }
  return undefined;
}

/** Whether a write to this member of a variable's value is seen to fail. */
function isReadOnly({ identifiers: [id], references }: Variable, key: string | undefined): boolean {
  const declaration = id && parentOf(id);
  const value = declaration?.type === "VariableDeclarator" ? declaration.init : declaration;
  const freezes = (call: Node | null | undefined) =>
    call?.type === "CallExpression" && dottedName(call.callee) === "Object.freeze";
  if (freezes(value) || references.some(({ node }) => freezes(node.parent))) return true;
  if (value?.type === "ObjectExpression") {
    const kinds = value.properties
      .filter((each) => keyOf(each) === key)
      .map((each) => (each as NodeOf<"Property">).kind);
    return kinds.includes("get") && !kinds.includes("set");
  }
  const isNamed = value != null && (value === declaration ? (value as FunctionNode).id === id : isFunction(value));
  return isNamed && (key === "name" || key === "length");
}

/** Sloppy code ignores a write that fails, and strict code throws. */
function failingWrite(variables: readonly Variable[]): SloppyCode | undefined {
  for (const variable of variables) {
    for (const { node, context } of variable.references) {
      const access = context === "code" ? parentOf(node) : undefined;
      const isWritten = access?.type === "MemberExpression" && access.object === node && roleOf(access) === "write";
      if (isWritten && isReadOnly(variable, keyOf(access)) && !isInStrictCode(node))
        return at(node, `writes to a member of \`${variable.name}\` that is read-only`);
    }
  }
  return undefined;
}

/** Strict code needs a second parse only for what modules forbid besides: `await` as a name, a name declared twice, `<!--`. */
const mayDifferAsModule = ({ text, top }: Tree): boolean =>
  /\bawait\b|<!--|-->|new\.target/.test(text) ||
  [...(top.variables?.values() ?? [])].some(({ identifiers }) => identifiers.length > 1);

export function sloppyCodeIn(tree: Tree, isStrict: boolean): SloppyCode | undefined {
  const error = tree.language === "js" && (!isStrict || mayDifferAsModule(tree)) ? errorAsModule(tree.text) : undefined;
  if (error) return { start: error.offset, what: `does not parse as a module (${error.message})` };
  if (isStrict) return undefined;
  const variables = variablesIn(tree);
  return (
    undeclaredAssignment(tree) ??
    useOfArguments(tree) ??
    globalReceiver(tree) ??
    escapedFunction(variables, tree) ??
    failingWrite(variables)
  );
}
