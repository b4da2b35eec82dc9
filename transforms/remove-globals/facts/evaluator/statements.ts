import { type Node, type NodeOf, parentOf } from "../../../../src/sdk/syntax.js";
import { declareInText } from "./eval-text.js";
import type { Evaluator } from "./evaluator.js";
import { evaluate } from "./expressions.js";
import { type Frame, type Term, TooComplex, truthOf, UNKNOWN } from "./terms.js";
import { bind } from "./variables.js";

/** How a statement ends, unless it just goes on to the next. */
export type Completion = { by: "return"; value: Term } | { by: "break" | "continue" } | undefined;

export function evaluateAll(evaluator: Evaluator, statements: readonly Node[], frame: Frame): Completion {
  for (const statement of statements) {
    const completion = evaluateStatement(evaluator, statement, frame);
    if (completion) return completion;
  }
  return undefined;
}

function evaluateEach(
  evaluator: Evaluator,
  loop: NodeOf<"ForInStatement" | "ForOfStatement">,
  frame: Frame,
): Completion {
  const subject = evaluate(evaluator, loop.right, frame);
  const items = loop.type === "ForInStatement" ? evaluator.keysOf(subject) : subject;
  const target = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]?.id : loop.left;
  if (!Array.isArray(items)) evaluator.unsupported(loop);
  for (const item of Array.isArray(items) ? items : [UNKNOWN]) {
    bind(evaluator, target as Node, item, frame);
    const completion = evaluateStatement(evaluator, loop.body, frame);
    if (completion?.by === "return") return completion;
    if (completion?.by === "break") break;
  }
  return undefined;
}

/** A loop that goes on for longer without having listed any exports is not copying them. */
const MAX_ITERATIONS = 1000;

type Loop = NodeOf<"ForStatement" | "WhileStatement" | "DoWhileStatement">;

function evaluateLoop(evaluator: Evaluator, loop: Loop, frame: Frame): Completion {
  const { init, update } = loop.type === "ForStatement" ? loop : { init: null, update: null };
  if (init) (init.type === "VariableDeclaration" ? evaluateStatement : evaluate)(evaluator, init, frame);
  for (let count = 0; ; count++) {
    if (count > MAX_ITERATIONS && !evaluator.isBulk) throw new TooComplex();
    const isTested = count > 0 || loop.type !== "DoWhileStatement";
    const goesOn = loop.test && isTested ? truthOf(evaluate(evaluator, loop.test, frame)) : true;
    if (goesOn === false) return undefined;
    const completion = evaluateStatement(evaluator, loop.body, frame);
    // `while (true)` ends by something that cannot be decided here, so one pass shows all that can be known.
    const isEndless = (!loop.test || loop.test.type === "Literal") && evaluator.doesMore !== undefined;
    if (goesOn === undefined) evaluator.unsupported(loop);
    if (completion?.by === "return") return completion;
    if (completion?.by === "break" || goesOn === undefined || isEndless) return undefined;
    if (update) evaluate(evaluator, update, frame);
  }
}

function evaluateStatement(evaluator: Evaluator, node: Node, frame: Frame): Completion {
  evaluator.sources.step();
  switch (node.type) {
    case "ExpressionStatement":
      evaluate(evaluator, node.expression, frame);
      return undefined;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) {
        const value = init ? evaluate(evaluator, init, frame) : undefined;
        bind(evaluator, id, value, frame);
        const isEvaluated = frame.caller && (node.kind === "var" || parentOf(node).type === "Program");
        if (isEvaluated) declareInText(evaluator, id, frame, node.kind);
      }
      return undefined;
    case "BlockStatement":
      return evaluateAll(evaluator, node.body, frame);
    case "IfStatement": {
      const [yes, no] = evaluator.branch(node, frame, (arm) =>
        arm ? evaluateStatement(evaluator, arm, frame) : undefined,
      );
      if (yes === no) return yes;
      // `if (key in globalThis) continue` makes all that follows conditional.
      evaluator.condition ??= evaluator.placeOf(node);
      return yes && no ? { by: "return", value: UNKNOWN } : undefined;
    }
    case "ForInStatement":
    case "ForOfStatement":
      return evaluateEach(evaluator, node, frame);
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return evaluateLoop(evaluator, node, frame);
    case "ReturnStatement":
      return { by: "return", value: node.argument ? evaluate(evaluator, node.argument, frame) : undefined };
    case "BreakStatement":
    case "ContinueStatement":
      if (node.label) evaluator.unsupported(node);
      return { by: node.type === "BreakStatement" ? "break" : "continue" };
    case "TryStatement":
      evaluator.condition ??= evaluator.placeOf(node);
      if (node.finalizer) evaluator.unsupported(node);
      return evaluateStatement(evaluator, node.block, frame);
    case "FunctionDeclaration":
    case "EmptyStatement":
      return undefined;
    default:
      evaluator.unsupported(node);
      return undefined;
  }
}
