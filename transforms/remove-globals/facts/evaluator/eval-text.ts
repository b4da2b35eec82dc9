// The text that a direct `eval` is given, and the variables that it declares.
import type { Node } from "../../../../src/sdk/syntax.js";
import { identifiersOf, Requests, Tree, Unreadable } from "../../../../src/sdk/syntax.js";
import type { Evaluator } from "./evaluator.js";
import { evaluateAll } from "./statements.js";
import type { Frame, Term } from "./terms.js";
import { is, UNKNOWN } from "./terms.js";
import { readVariable } from "./variables.js";

const isStrictAt = (node: Node, { requests, caller }: Frame): boolean => {
  for (let at: Node | null | undefined = node; at; at = at.parent) {
    const body = at.type === "Program" || at.type === "BlockStatement" ? (at.body as { directive?: unknown }[]) : [];
    if (at.type === "ClassBody" || body[0]?.directive === "use strict") return true;
  }
  return caller ? isStrictAt(caller.node, caller.frame) : requests.tree.program.sourceType === "module";
};

/** A declaration in the text. Only a `var` of sloppy code outlives the call, and no longer than its function. */
export function declareInText(evaluator: Evaluator, pattern: Node, frame: Frame, keyword: string): void {
  for (const id of identifiersOf(pattern)) {
    const value = readVariable(evaluator, id, frame);
    if (!is(value, "export")) continue;
    evaluator.locals.set(id.name, value);
    evaluator.used.add(value.source);
    if (evaluator.undecidedTests > 0) evaluator.condition ??= evaluator.span.start;
    evaluator.isBroken ||= keyword !== "var" || evaluator.arguments.length > 0 || isStrictAt(id, frame);
  }
}

export function evaluateText(evaluator: Evaluator, text: string, frame: Frame, node: Node): Term {
  // Parsing takes time too.
  evaluator.step(100 + text.length / 2);
  try {
    // It keeps the file's path, so that a `require` in it means the same.
    const tree = Object.assign(Tree.of("text.cjs", text), { path: frame.requests.tree.path });
    evaluateAll(evaluator, tree.program.body, {
      requests: new Requests(tree),
      values: new Map(),
      caller: { frame, node },
    });
    return UNKNOWN;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    evaluator.hasBadText = true;
    return evaluator.unsupported(node);
  }
}
