import { GLOBAL_OBJECTS } from "../../../src/sdk/index.js";
import type { FunctionNode, Node, Variable } from "../../../src/sdk/syntax.js";
import {
  dottedName,
  forEachChild,
  isFunction,
  isWrite,
  keyOf,
  parentOf,
  roleOf,
  stringOf,
  Tree,
  Unreadable,
  unwrap,
  wrapped,
} from "../../../src/sdk/syntax.js";
import { callersOf, descendantsOf, functionBehind, isStrict } from "./nodes.js";

const MAX_ALIASES = 12;

/** Minified code reuses a few variables thousands of times, so each variable and function is judged once. */
const verdicts = new WeakMap<Variable | Node, boolean>();

function judgeOnce(subject: Variable | Node, judge: () => boolean): boolean {
  if (!verdicts.has(subject)) {
    // `const a = b, b = a` must end.
    verdicts.set(subject, false);
    verdicts.set(subject, judge());
  }
  return verdicts.get(subject) === true;
}

/** `declare const window: any` only gives a global a type. */
export const isAmbient = ({ identifiers }: Variable): boolean =>
  identifiers.every((id) => [id.parent, id.parent?.parent].some((node) => node && "declare" in node && node.declare));

/** Everything that a variable is set to; undefined if some of it cannot be seen. */
export function valuesOf({ identifiers, references }: Variable): Node[] | undefined {
  const values: Node[] = [];
  for (const declaration of identifiers.map(parentOf)) {
    if (declaration.type !== "VariableDeclarator") return undefined;
    if (declaration.init) values.push(declaration.init);
  }
  for (const { node } of references.filter(isWrite)) {
    const assignment = parentOf(node);
    if (assignment.type !== "AssignmentExpression") return undefined;
    values.push(assignment.right);
  }
  return values;
}

/** `function getGlobal() { if (…) return window; return global; }` */
export function returnsGlobalObject({ body }: FunctionNode, tree: Tree, depth = 0): boolean {
  if (body?.type !== "BlockStatement") return body ? isGlobalObject(body, tree, depth + 1) : false;
  const results: boolean[] = [];
  const visit = (node: Node): void => {
    if (node.type === "ReturnStatement")
      results.push(!!node.argument && isGlobalObject(node.argument, tree, depth + 1));
    else if (node.type === "IfStatement") forEachChild(node, visit, ["consequent", "alternate"]);
    else if (node.type === "BlockStatement") forEachChild(node, visit);
    else if (node.type !== "ThrowStatement") results.push(false);
  };
  visit(body);
  return results.length > 0 && results.every(Boolean);
}

/** `typeof window === "object" ? window : this` never gets as far as its `this`, or as an `{}` in that place. */
function isLastResort(expression: Node): boolean {
  const node = unwrap(expression);
  return node.type === "ThisExpression" || (node.type === "ObjectExpression" && node.properties.length === 0);
}

export const isTypeof = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "typeof";

/** Whether an expression is the global object in every environment: by name, by an alias, or by a test for one. */
export function isGlobalObject(expression: Node, tree: Tree, depth = 0): boolean {
  const node = unwrap(expression);
  if (depth > MAX_ALIASES) return false;
  const is = (inner: Node) => isGlobalObject(inner, tree, depth + 1);
  switch (node.type) {
    case "Identifier": {
      const variable = tree.variableOf(node);
      if (!variable || isAmbient(variable)) return GLOBAL_OBJECTS.includes(node.name);
      return judgeOnce(variable, () => {
        const values = valuesOf(variable) ?? [];
        return values.length > 0 && values.every(is);
      });
    }
    case "ConditionalExpression":
      if (!is(node.consequent)) return false;
      return is(node.alternate) || (isLastResort(node.alternate) && descendantsOf(node.test).some(isTypeof));
    case "LogicalExpression":
      return node.operator === "&&" ? is(node.right) : is(node.left) && (is(node.right) || isLastResort(node.right));
    case "MemberExpression":
      return GLOBAL_OBJECTS.includes(keyOf(node) ?? "") && is(node.object);
    case "ThisExpression":
      return receiverOf(node, tree, depth + 1) === "global";
    case "CallExpression": {
      const callee = unwrap(node.callee);
      if (callee.type === "CallExpression" || callee.type === "NewExpression") {
        const body = dottedName(callee.callee) === "Function" ? stringOf(callee.arguments.at(-1)) : undefined;
        return body !== undefined && yieldsGlobalObject(`(function () {${body}\n})()`);
      }
      const text = stringOf(node.arguments[0]);
      // `(0, eval)("this")` runs its text as a script, whose `this` is the global object. `eval("this")` does not.
      const isDirect = dottedName(callee) === "eval" && !node.optional;
      if (text !== undefined && isEval(callee, tree)) return !isDirect && yieldsGlobalObject(text);
      const variable = tree.variableOf(callee);
      const returnsIt = () => {
        const fn = functionBehind(callee, tree);
        return fn !== undefined && returnsGlobalObject(fn, tree, depth);
      };
      return variable ? judgeOnce(variable.identifiers[0] as Node, returnsIt) : returnsIt();
    }
    default:
      return false;
  }
}

/** `eval` in any spelling: `eval`, `(0, eval)`, `globalThis.eval`, or a constant that holds it. */
export function isEval(callee: Node, tree: Tree): boolean {
  const written = unwrap(callee.type === "SequenceExpression" ? (callee.expressions.at(-1) as Node) : callee);
  const declaration = tree.variableOf(written)?.identifiers[0]?.parent;
  const node = (declaration?.type === "VariableDeclarator" && declaration.init) || written;
  if (node.type === "MemberExpression") return keyOf(node) === "eval" && isGlobalObject(node.object, tree);
  return node.type === "Identifier" && node.name === "eval" && tree.isGlobal(node);
}

/** Whether a script is one expression, whose value is the global object. */
function yieldsGlobalObject(script: string): boolean {
  try {
    const tree = Tree.of("text.cjs", script);
    const [only, ...others] = tree.program.body;
    if (only?.type !== "ExpressionStatement" || others.length > 0) return false;
    return only.expression.type === "ThisExpression" || isGlobalObject(only.expression, tree);
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
}

/** The `this` that one use of a function gives it. Outside strict mode, a call without one gives the global object. */
function receiverGivenBy(use: Node, isSloppy: boolean, tree: Tree, depth: number): Receiver {
  const parent = parentOf(wrapped(use));
  const call = parent.parent;
  if (roleOf(use) === "call") return isSloppy ? "global" : "other";
  const isBound = roleOf(use) === "member" && /^(?:call|apply|bind)$/.test(keyOf(parent) ?? "");
  if (!isBound || call?.type !== "CallExpression") return isSloppy ? "unknown" : "other";
  const [given] = call.arguments;
  if (!given || dottedName(given) === "undefined" || (given.type === "Literal" && given.raw === "null"))
    return isSloppy ? "global" : "other";
  if (given.type === "ThisExpression") return receiverOf(given, tree, depth + 1);
  return isGlobalObject(given, tree, depth + 1) ? "global" : "other";
}

/**
 * What a `this` is. `sometimes`: some calls in the file give it the global object. `unknown`: callers that cannot be
 * seen here may. `script`: it belongs to the top level, where it is the global object only in a classic script.
 */
export type Receiver = "global" | "sometimes" | "unknown" | "script" | "other";

const receivers = new WeakMap<Node, Receiver>();

export function receiverOf(node: Node, tree: Tree, depth = 0): Receiver {
  let owner = node;
  while (owner.parent && !/^(?:Function(?:Declaration|Expression)|ClassBody)$/.test(owner.type)) owner = owner.parent;
  if (owner.type === "Program") return owner.sourceType === "module" ? "other" : "script";
  if (!isFunction(owner) || depth > MAX_ALIASES) return "other";
  if (!receivers.has(owner)) {
    receivers.set(owner, "other");
    const isSloppy = !isStrict(owner.body ?? owner);
    const given = new Set(callersOf(owner, tree).map((use) => receiverGivenBy(use, isSloppy, tree, depth)));
    const mixed = given.has("global") ? "sometimes" : given.has("unknown") ? "unknown" : "other";
    receivers.set(owner, given.size === 1 ? ([...given][0] as Receiver) : mixed);
  }
  return receivers.get(owner) as Receiver;
}
