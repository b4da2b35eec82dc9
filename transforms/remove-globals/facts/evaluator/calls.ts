// Calls: of the project's own functions, which are evaluated in turn, and of the language's.
import type { Node, NodeOf } from "../../../../src/sdk/syntax.js";
import { unwrap } from "../../../../src/sdk/syntax.js";
import { returnsGlobalObject } from "../global-object.js";
import { isStrict } from "../nodes.js";
import { callBuiltin, callMethod, isLibraryAssign } from "./builtins.js";
import { definitionOf, globalValueOf } from "./definitions.js";
import { evaluateText } from "./eval-text.js";
import type { Evaluator } from "./evaluator.js";
import { evaluate, evaluateKey, evaluateList } from "./expressions.js";
import { helperOfMethod } from "./helper-declarations.js";
import { evaluateAll } from "./statements.js";
import type { Frame, Term } from "./terms.js";
import { GLOBAL, is, TooComplex, UNKNOWN } from "./terms.js";
import { bindList } from "./variables.js";

const MAX_DEPTH = 16;

/** The function behind `object.key(…)`, where the object may be a class or a literal in another file. */
function methodOf(evaluator: Evaluator, holder: Term, key: Term): Term {
  const object = evaluator.opened(holder);
  if (object === GLOBAL && typeof key === "string") return globalValueOf(evaluator, key) ?? UNKNOWN;
  const member = evaluator.get(object, key);
  const isValue = is(object, "export") || (is(object, "exports") && object.source.isDefault);
  if (!isValue || is(definitionOf(evaluator, member), "function")) return member;
  const definition = definitionOf(evaluator, object);
  return is(definition, "record") ? evaluator.get(definition, key) : UNKNOWN;
}

/** `receiver` is the `this` that the caller gives. */
export function call(evaluator: Evaluator, callee: Term, args: Term[], at: Node, receiver?: Term): Term {
  const fn = definitionOf(evaluator, callee);
  if (is(fn, "builtin") && fn.name === "Boolean") return callBuiltin(evaluator, fn.name, args, at);
  if (!is(fn, "function") || !fn.node.body || fn.node.generator || fn.node.async) return evaluator.unsupported(at);
  if (evaluator.arguments.length >= MAX_DEPTH) throw new TooComplex();
  const { node } = fn;
  if (returnsGlobalObject(node, fn.frame.requests.tree)) {
    evaluator.spellings.add("globalThis");
    return GLOBAL;
  }
  const method = fn.frame.caller ? undefined : helperOfMethod(node, fn.frame.requests.tree);
  if (method) evaluator.helpers.push(method);
  const frame: Frame = { ...fn.frame, values: new Map(), parent: fn.frame };
  const isSloppyCall = (receiver ?? null) === null && !isStrict(node.body as Node);
  if (node.type !== "ArrowFunctionExpression") frame.receiver = isSloppyCall ? GLOBAL : receiver;
  evaluator.arguments.push(node.type === "ArrowFunctionExpression" ? (evaluator.arguments.at(-1) ?? []) : args);
  bindList(evaluator, node.params, args, frame);
  const body = node.body as Node;
  const completion =
    body.type === "BlockStatement"
      ? evaluateAll(evaluator, body.body, frame)
      : { value: evaluate(evaluator, body, frame) };
  evaluator.arguments.pop();
  return completion && "value" in completion ? completion.value : undefined;
}

export function evaluateCall(
  evaluator: Evaluator,
  node: NodeOf<"CallExpression" | "NewExpression">,
  frame: Frame,
): Term {
  const request = frame.requests.byNode.get(node);
  if (request?.kind === "require" && !frame.caller) return evaluator.moduleOf(frame, request);
  const callee = unwrap(node.callee);
  const object = callee.type === "MemberExpression" ? evaluate(evaluator, callee.object, frame) : undefined;
  const key = callee.type === "MemberExpression" ? evaluateKey(evaluator, callee, frame) : undefined;
  const args = evaluateList(evaluator, node.arguments, frame);
  const method = typeof key === "string" ? callMethod(evaluator, object, key, args, node) : undefined;
  if (method) return method[0];
  const named = callee.type === "MemberExpression" ? evaluator.get(object, key) : evaluate(evaluator, callee, frame);
  if (isLibraryAssign(named)) return callBuiltin(evaluator, "Object.assign", args, node);
  const fn = callee.type === "MemberExpression" ? methodOf(evaluator, object, key) : named;
  if (!is(fn, "builtin")) return call(evaluator, fn, args, node, node.type === "NewExpression" ? UNKNOWN : object);
  const assigned = globalValueOf(evaluator, fn.name);
  if (assigned) return call(evaluator, assigned, args, node);
  const [first] = args;
  if (fn.name === "eval" && typeof first === "string" && callee.type === "Identifier")
    return evaluateText(evaluator, first, frame, node);
  if (fn.name === "require" && typeof first === "string") return evaluator.named(first, "require", frame);
  return callBuiltin(evaluator, fn.name, args, node);
}
