import { type FunctionNode, keyOf, type Node, type NodeOf, unwrap } from "../../../../src/sdk/syntax.js";
import { isGlobalObject } from "../global-object.js";
import { evaluateCall } from "./calls.js";
import type { Evaluator } from "./evaluator.js";
import { type Frame, GLOBAL, is, isPrimitive, operate, type Term, truthOf, UNKNOWN } from "./terms.js";
import { bind, readVariable } from "./variables.js";

export function evaluateKey(evaluator: Evaluator, node: NodeOf<"MemberExpression" | "Property">, frame: Frame): Term {
  return keyOf(node) ?? evaluate(evaluator, node.type === "Property" ? node.key : node.property, frame);
}

export function evaluateList(evaluator: Evaluator, nodes: readonly (Node | null)[], frame: Frame): Term[] {
  return nodes.flatMap((node) => {
    if (node?.type !== "SpreadElement") return [node ? evaluate(evaluator, node, frame) : undefined];
    const spread = evaluate(evaluator, node.argument, frame);
    return Array.isArray(spread) ? spread : [UNKNOWN];
  });
}

function typeOf(evaluator: Evaluator, node: Node, term: Term): Term {
  if (isPrimitive(term)) return typeof term;
  if (is(term, "export")) {
    const type = evaluator.sources.project.typeOf(term);
    return type === "primitive" ? { is: "primitive-type" } : (type ?? UNKNOWN);
  }
  return Array.isArray(term) || (node.type === "Identifier" && node.name === "globalThis") ? "object" : UNKNOWN;
}

function evaluateObject(evaluator: Evaluator, node: NodeOf<"ObjectExpression">, frame: Frame): Term {
  const entries = new Map<string, Term>();
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      const spread = evaluator.entriesOf(evaluate(evaluator, property.argument, frame));
      if (!spread) return UNKNOWN;
      for (const [key, value] of spread) entries.set(key, value);
      continue;
    }
    const key = evaluateKey(evaluator, property, frame);
    if (typeof key !== "string") return UNKNOWN;
    entries.set(key, property.kind === "init" ? evaluate(evaluator, property.value, frame) : UNKNOWN);
  }
  return { is: "record", entries };
}

/** A class that only has methods is as good as an object of its static ones. */
export function evaluateClass(node: NodeOf<"ClassDeclaration" | "ClassExpression">, frame: Frame): Term {
  const entries = new Map<string, Term>();
  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.computed || member.kind !== "method") return UNKNOWN;
    if (member.static && member.key.type === "Identifier")
      entries.set(member.key.name, { is: "function", node: member.value as FunctionNode, frame });
  }
  return node.superClass || node.decorators?.length ? UNKNOWN : { is: "record", entries };
}

/** The value of an expression. Its effects are recorded in the evaluator. */
export function evaluate(evaluator: Evaluator, expression: Node, frame: Frame): Term {
  evaluator.sources.step();
  const node = unwrap(expression);
  const of = (inner: Node) => evaluate(evaluator, inner, frame);
  if (node.type !== "Identifier" && isGlobalObject(node, frame.requests.tree))
    return evaluator.globalObject(node, frame);
  switch (node.type) {
    case "Identifier":
      return readVariable(evaluator, node, frame);
    case "Literal":
      if ("regex" in node) return node.value ? { is: "pattern", expression: node.value } : UNKNOWN;
      return typeof node.value === "bigint" ? UNKNOWN : node.value;
    case "TemplateLiteral":
      return node.quasis.reduce<Term>((text, { value }, index) => {
        const hole = node.expressions[index];
        return operate("+", operate("+", text, value.cooked), hole ? of(hole) : "");
      }, "");
    case "ArrayExpression":
      return evaluateList(evaluator, node.elements, frame);
    case "ObjectExpression":
      return evaluateObject(evaluator, node, frame);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return { is: "function", node: node as FunctionNode, frame };
    case "MemberExpression":
      evaluator.isBulk ||= keyOf(node) === undefined;
      return evaluator.get(of(node.object), evaluateKey(evaluator, node, frame));
    case "CallExpression":
    case "NewExpression":
      return evaluateCall(evaluator, node, frame);
    case "ImportExpression": {
      const request = frame.requests.byNode.get(node);
      const specifier = of(node.source);
      if (typeof specifier !== "string" || node.options) return evaluator.unsupported(node);
      const value =
        request && !frame.caller ? evaluator.moduleOf(frame, request) : evaluator.named(specifier, "dynamic", frame);
      return { is: "promise", value };
    }
    case "AwaitExpression": {
      const awaited = of(node.argument);
      evaluator.pending = 0;
      return is(awaited, "promise") ? awaited.value : evaluator.unsupported(node);
    }
    case "AssignmentExpression": {
      const { operator, left, right } = node;
      const isGuarded = /^(?:\?\?|\|\||&&)=$/.test(operator);
      if (isGuarded) evaluator.condition ??= evaluator.placeOf(node);
      const value = operator === "=" || isGuarded ? of(right) : operate(operator.slice(0, -1), of(left), of(right));
      bind(evaluator, left, value, frame);
      return value;
    }
    case "UpdateExpression": {
      const before = of(node.argument);
      const after = operate(node.operator.slice(1), before, 1);
      bind(evaluator, node.argument, after, frame);
      return node.prefix ? after : before;
    }
    case "BinaryExpression": {
      const [left, right] = [of(node.left), of(node.right)];
      return node.operator === "in" ? evaluator.has(right, left) : operate(node.operator, left, right);
    }
    case "UnaryExpression": {
      const term = of(node.argument);
      if (node.operator === "typeof") return typeOf(evaluator, node.argument, term);
      if (node.operator === "!") return truthOf(term) === undefined ? UNKNOWN : !truthOf(term);
      if (node.operator === "-") return operate("-", 0, term);
      return node.operator === "void" ? undefined : node.operator === "delete" ? evaluator.unsupported(node) : UNKNOWN;
    }
    case "LogicalExpression": {
      const left = of(node.left);
      const truth = truthOf(left);
      const isNullish = left === null || left === undefined;
      const goesOn = node.operator === "??" ? isNullish : truth === (node.operator === "&&");
      if (truth !== undefined) return goesOn ? of(node.right) : left;
      evaluator.either(node, node.right, null, (arm) => arm && of(arm));
      return UNKNOWN;
    }
    case "ConditionalExpression": {
      const [yes, no] = evaluator.branch(node, frame, (arm) => arm && of(arm));
      return yes === no ? yes : yes === GLOBAL || no === GLOBAL ? evaluator.unsupported(node) : UNKNOWN;
    }
    case "SequenceExpression":
      return node.expressions.map(of).at(-1);
    case "ThisExpression":
      return frame.receiver === GLOBAL ? evaluator.globalObject(node, frame) : UNKNOWN;
    case "MetaProperty":
      return UNKNOWN;
    default:
      return evaluator.unsupported(node);
  }
}
