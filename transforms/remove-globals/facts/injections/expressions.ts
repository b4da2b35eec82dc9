import { type FunctionNode, keyOf, type Node, type NodeOf, unwrap } from "../../../../src/sdk/syntax.js";
import { callBuiltin, callMethod, isLibraryAssign } from "./builtins.js";
import type { Folder } from "./evaluator.js";
import { isGlobalObject } from "./global-object.js";
import { type Frame, GLOBAL, is, isPrimitive, operate, type Term, truthOf, UNKNOWN } from "./terms.js";
import { bind, readVariable } from "./variables.js";

export function foldKey(folder: Folder, node: NodeOf<"MemberExpression" | "Property">, frame: Frame): Term {
  return keyOf(node) ?? fold(folder, node.type === "Property" ? node.key : node.property, frame);
}

function foldList(folder: Folder, nodes: readonly (Node | null)[], frame: Frame): Term[] {
  return nodes.flatMap((node) => {
    if (node?.type !== "SpreadElement") return [node ? fold(folder, node, frame) : undefined];
    const spread = fold(folder, node.argument, frame);
    return Array.isArray(spread) ? spread : [UNKNOWN];
  });
}

function foldCall(folder: Folder, node: NodeOf<"CallExpression" | "NewExpression">, frame: Frame): Term {
  const request = frame.requests.byNode.get(node);
  if (request?.kind === "require" && !frame.caller) return folder.moduleOf(frame, request);
  const callee = unwrap(node.callee);
  const object = callee.type === "MemberExpression" ? fold(folder, callee.object, frame) : undefined;
  const key = callee.type === "MemberExpression" ? foldKey(folder, callee, frame) : undefined;
  const args = foldList(folder, node.arguments, frame);
  const method = typeof key === "string" ? callMethod(folder, object, key, args, node) : undefined;
  if (method) return method.result;
  const named = callee.type === "MemberExpression" ? folder.get(object, key) : fold(folder, callee, frame);
  if (isLibraryAssign(named)) return callBuiltin(folder, "Object.assign", args, node)?.result;
  const fn = callee.type === "MemberExpression" ? folder.methodOf(object, key) : named;
  if (!is(fn, "builtin")) return folder.call(fn, args, node);
  const assigned = folder.globalFunction(fn.name);
  if (assigned) return folder.call(assigned, args, node);
  const [first] = args;
  if (fn.name === "eval" && typeof first === "string" && callee.type === "Identifier")
    return folder.foldText(first, frame, node);
  if (fn.name === "require" && typeof first === "string") return folder.named(first, "require", frame);
  return (callBuiltin(folder, fn.name, args, node) ?? { result: folder.other(node) }).result;
}

function typeOf(folder: Folder, node: Node, term: Term): Term {
  if (isPrimitive(term)) return typeof term;
  if (is(term, "export")) {
    const type = folder.around.typeOf(term);
    return type === "primitive" ? { is: "primitive-type" } : (type ?? UNKNOWN);
  }
  return Array.isArray(term) || (node.type === "Identifier" && node.name === "globalThis") ? "object" : UNKNOWN;
}

function foldObject(folder: Folder, node: NodeOf<"ObjectExpression">, frame: Frame): Term {
  const entries = new Map<string, Term>();
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      const spread = fold(folder, property.argument, frame);
      const keys = folder.keysOf(spread);
      if (!keys) return UNKNOWN;
      for (const key of keys) entries.set(key, folder.get(spread, key));
      continue;
    }
    const key = foldKey(folder, property, frame);
    if (typeof key !== "string") return UNKNOWN;
    entries.set(key, property.kind === "init" ? fold(folder, property.value, frame) : UNKNOWN);
  }
  return { is: "record", entries };
}

/** A class that only has methods is as good as an object of its static ones. */
export function foldClass(node: NodeOf<"ClassDeclaration" | "ClassExpression">, frame: Frame): Term {
  const entries = new Map<string, Term>();
  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.computed || member.kind !== "method") return UNKNOWN;
    if (member.static && member.key.type === "Identifier")
      entries.set(member.key.name, { is: "function", node: member.value as FunctionNode, frame });
  }
  return node.superClass || node.decorators?.length ? UNKNOWN : { is: "record", entries };
}

/** What an expression is. What it does on the way is told to the folder. */
export function fold(folder: Folder, expression: Node, frame: Frame): Term {
  folder.step();
  const node = unwrap(expression);
  const of = (inner: Node) => fold(folder, inner, frame);
  if (node.type !== "Identifier" && isGlobalObject(node, frame.requests.tree)) return folder.meetGlobal(node, frame);
  switch (node.type) {
    case "Identifier":
      return readVariable(folder, node, frame);
    case "Literal":
      if (node.value instanceof RegExp || ("regex" in node && node.value))
        return { is: "pattern", expression: node.value as RegExp };
      return typeof node.value === "bigint" || "regex" in node ? UNKNOWN : node.value;
    case "TemplateLiteral":
      return node.quasis.reduce<Term>((text, { value }, index) => {
        const hole = node.expressions[index];
        return operate("+", operate("+", text, value.cooked), hole ? of(hole) : "");
      }, "");
    case "ArrayExpression":
      return foldList(folder, node.elements, frame);
    case "ObjectExpression":
      return foldObject(folder, node, frame);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return { is: "function", node: node as FunctionNode, frame };
    case "MemberExpression":
      folder.isBulk ||= keyOf(node) === undefined;
      return folder.get(of(node.object), foldKey(folder, node, frame));
    case "CallExpression":
    case "NewExpression":
      return foldCall(folder, node, frame);
    case "ImportExpression": {
      const request = frame.requests.byNode.get(node);
      const specifier = of(node.source);
      if (typeof specifier !== "string" || node.options) return folder.other(node);
      const isWritten = request && !frame.caller;
      return {
        is: "promise",
        value: isWritten ? folder.moduleOf(frame, request) : folder.named(specifier, "dynamic", frame),
      };
    }
    case "AwaitExpression": {
      const awaited = of(node.argument);
      folder.pending = 0;
      return is(awaited, "promise") ? awaited.value : folder.other(node);
    }
    case "AssignmentExpression": {
      const { operator, left, right } = node;
      const isGuarded = /^(?:\?\?|\|\||&&)=$/.test(operator);
      if (isGuarded) folder.condition ??= folder.placeOf(node);
      const value = operator === "=" || isGuarded ? of(right) : operate(operator.slice(0, -1), of(left), of(right));
      bind(folder, left, value, frame);
      return value;
    }
    case "UpdateExpression": {
      const before = of(node.argument);
      const after = operate(node.operator.slice(1), before, 1);
      bind(folder, node.argument, after, frame);
      return node.prefix ? after : before;
    }
    case "BinaryExpression": {
      const [left, right] = [of(node.left), of(node.right)];
      if (node.operator !== "in") return operate(node.operator, left, right);
      return typeof left === "string" ? (folder.keysOf(right, true)?.includes(left) ?? UNKNOWN) : UNKNOWN;
    }
    case "UnaryExpression": {
      const term = of(node.argument);
      if (node.operator === "typeof") return typeOf(folder, node.argument, term);
      if (node.operator === "!") return truthOf(term) === undefined ? UNKNOWN : !truthOf(term);
      if (node.operator === "-") return operate("-", 0, term);
      return node.operator === "void" ? undefined : node.operator === "delete" ? folder.other(node) : UNKNOWN;
    }
    case "LogicalExpression": {
      const left = of(node.left);
      const truth = truthOf(left);
      const isNullish = left === null || left === undefined;
      const goesOn = node.operator === "??" ? isNullish : truth === (node.operator === "&&");
      if (truth !== undefined) return goesOn ? of(node.right) : left;
      folder.either(
        node,
        () => of(node.right),
        () => left,
      );
      return UNKNOWN;
    }
    case "ConditionalExpression": {
      const [yes, no] = folder.branch(
        node.test,
        frame,
        () => of(node.consequent),
        () => of(node.alternate),
      );
      return yes === no ? yes : yes === GLOBAL || no === GLOBAL ? folder.other(node) : UNKNOWN;
    }
    case "SequenceExpression":
      return node.expressions.map(of).at(-1);
    case "ThisExpression":
    case "MetaProperty":
      return UNKNOWN;
    default:
      return folder.other(node);
  }
}
