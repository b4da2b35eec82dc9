// Calls: of the project's own functions, which are evaluated in turn, and of the language's.
import type { Node, NodeOf } from "../../../../src/sdk/syntax.js";
import { unwrap } from "../../../../src/sdk/syntax.js";
import { aidOfMethod } from "./aids.js";
import { callBuiltin, callMethod, isLibraryAssign } from "./builtins.js";
import { definitionOf, globalValueOf } from "./definitions.js";
import { foldText } from "./eval-text.js";
import type { Folder } from "./evaluator.js";
import { fold, foldKey, foldList } from "./expressions.js";
import { returnsGlobalObject } from "./global-object.js";
import { foldAll } from "./statements.js";
import type { Frame, Term } from "./terms.js";
import { GLOBAL, is, TooInvolved, UNKNOWN } from "./terms.js";
import { bindList } from "./variables.js";

const MAX_DEPTH = 16;

/** The function behind `object.key(…)`, where the object may be a class or a literal in another file. */
function methodOf(folder: Folder, holder: Term, key: Term): Term {
  const object = folder.opened(holder);
  if (object === GLOBAL && typeof key === "string") return globalValueOf(folder, key) ?? UNKNOWN;
  const member = folder.get(object, key);
  const isValue = is(object, "export") || (is(object, "exports") && object.source.isDefault);
  if (!isValue || is(definitionOf(folder, member), "function")) return member;
  const definition = definitionOf(folder, object);
  return is(definition, "record") ? folder.get(definition, key) : UNKNOWN;
}

export function call(folder: Folder, callee: Term, args: Term[], at: Node): Term {
  const fn = definitionOf(folder, callee);
  if (is(fn, "builtin") && fn.name === "Boolean") return callBuiltin(folder, fn.name, args, at);
  if (!is(fn, "function") || !fn.node.body || fn.node.generator || fn.node.async) return folder.other(at);
  if (folder.arguments.length >= MAX_DEPTH) throw new TooInvolved();
  const { node } = fn;
  if (returnsGlobalObject(node, fn.frame.requests.tree)) {
    folder.spellings.add("globalThis");
    return GLOBAL;
  }
  const method = fn.frame.caller ? undefined : aidOfMethod(node, fn.frame.requests.tree);
  if (method && !folder.aids.some(({ path, span }) => path === method.path && span.start === method.span.start))
    folder.aids.push(method);
  const frame: Frame = { ...fn.frame, values: new Map(), parent: fn.frame };
  folder.arguments.push(node.type === "ArrowFunctionExpression" ? (folder.arguments.at(-1) ?? []) : args);
  bindList(folder, node.params, args, frame);
  const body = node.body as Node;
  const completion =
    body.type === "BlockStatement" ? foldAll(folder, body.body, frame) : { value: fold(folder, body, frame) };
  folder.arguments.pop();
  return completion && "value" in completion ? completion.value : undefined;
}

export function foldCall(folder: Folder, node: NodeOf<"CallExpression" | "NewExpression">, frame: Frame): Term {
  const request = frame.requests.byNode.get(node);
  if (request?.kind === "require" && !frame.caller) return folder.moduleOf(frame, request);
  const callee = unwrap(node.callee);
  const object = callee.type === "MemberExpression" ? fold(folder, callee.object, frame) : undefined;
  const key = callee.type === "MemberExpression" ? foldKey(folder, callee, frame) : undefined;
  const args = foldList(folder, node.arguments, frame);
  const method = typeof key === "string" ? callMethod(folder, object, key, args, node) : undefined;
  if (method) return method[0];
  const named = callee.type === "MemberExpression" ? folder.get(object, key) : fold(folder, callee, frame);
  if (isLibraryAssign(named)) return callBuiltin(folder, "Object.assign", args, node);
  const fn = callee.type === "MemberExpression" ? methodOf(folder, object, key) : named;
  if (!is(fn, "builtin")) return call(folder, fn, args, node);
  const assigned = globalValueOf(folder, fn.name);
  if (assigned) return call(folder, assigned, args, node);
  const [first] = args;
  if (fn.name === "eval" && typeof first === "string" && callee.type === "Identifier")
    return foldText(folder, first, frame, node);
  if (fn.name === "require" && typeof first === "string") return folder.named(first, "require", frame);
  return callBuiltin(folder, fn.name, args, node);
}
