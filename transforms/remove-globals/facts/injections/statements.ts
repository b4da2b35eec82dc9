import { type Node, type NodeOf, parentOf } from "../../../../src/sdk/syntax.js";
import { declareInText } from "./eval-text.js";
import type { Folder } from "./evaluator.js";
import { fold } from "./expressions.js";
import { type Frame, type Term, truthOf, UNKNOWN } from "./terms.js";
import { bind } from "./variables.js";

/** How a statement ends, unless it just goes on to the next. */
export type Completion = { by: "return"; value: Term } | { by: "break" | "continue" } | undefined;

export function foldAll(folder: Folder, statements: readonly Node[], frame: Frame): Completion {
  for (const statement of statements) {
    const completion = foldStatement(folder, statement, frame);
    if (completion) return completion;
  }
  return undefined;
}

function foldEach(folder: Folder, loop: NodeOf<"ForInStatement" | "ForOfStatement">, frame: Frame): Completion {
  const subject = fold(folder, loop.right, frame);
  const items = loop.type === "ForInStatement" ? folder.keysOf(subject) : subject;
  const target = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]?.id : loop.left;
  if (!Array.isArray(items)) folder.other(loop);
  for (const item of Array.isArray(items) ? items : [UNKNOWN]) {
    bind(folder, target as Node, item, frame);
    const completion = foldStatement(folder, loop.body, frame);
    if (completion?.by === "return") return completion;
    if (completion?.by === "break") break;
  }
  return undefined;
}

type Loop = NodeOf<"ForStatement" | "WhileStatement" | "DoWhileStatement">;

function foldLoop(folder: Folder, loop: Loop, frame: Frame): Completion {
  const { init, update } = loop.type === "ForStatement" ? loop : { init: null, update: null };
  if (init) (init.type === "VariableDeclaration" ? foldStatement : fold)(folder, init, frame);
  for (let isTested = loop.type !== "DoWhileStatement"; ; isTested = true) {
    const goesOn = loop.test && isTested ? truthOf(fold(folder, loop.test, frame)) : true;
    if (goesOn === false) return undefined;
    const completion = foldStatement(folder, loop.body, frame);
    if (goesOn === undefined) folder.other(loop);
    if (completion?.by === "return") return completion;
    if (completion?.by === "break" || goesOn === undefined) return undefined;
    if (update) fold(folder, update, frame);
  }
}

function foldStatement(folder: Folder, node: Node, frame: Frame): Completion {
  folder.step();
  switch (node.type) {
    case "ExpressionStatement":
      fold(folder, node.expression, frame);
      return undefined;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) {
        const value = init ? fold(folder, init, frame) : undefined;
        bind(folder, id, value, frame);
        const isEvaluated = frame.caller && (node.kind === "var" || parentOf(node).type === "Program");
        if (isEvaluated) declareInText(folder, id, frame, node.kind);
      }
      return undefined;
    case "BlockStatement":
      return foldAll(folder, node.body, frame);
    case "IfStatement": {
      const [yes, no] = folder.branch(node, frame, (arm) => (arm ? foldStatement(folder, arm, frame) : undefined));
      if (yes === no) return yes;
      // `if (key in globalThis) continue` makes all that follows conditional.
      folder.condition ??= folder.placeOf(node);
      return yes && no ? { by: "return", value: UNKNOWN } : undefined;
    }
    case "ForInStatement":
    case "ForOfStatement":
      return foldEach(folder, node, frame);
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return foldLoop(folder, node, frame);
    case "ReturnStatement":
      return { by: "return", value: node.argument ? fold(folder, node.argument, frame) : undefined };
    case "BreakStatement":
    case "ContinueStatement":
      if (node.label) folder.other(node);
      return { by: node.type === "BreakStatement" ? "break" : "continue" };
    case "TryStatement":
      folder.condition ??= folder.placeOf(node);
      if (node.finalizer) folder.other(node);
      return foldStatement(folder, node.block, frame);
    case "FunctionDeclaration":
    case "EmptyStatement":
      return undefined;
    default:
      folder.other(node);
      return undefined;
  }
}
