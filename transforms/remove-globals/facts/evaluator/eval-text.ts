// The text that a direct `eval` is given, and the variables that it declares.
import type { Node } from "../../../../src/sdk/syntax.js";
import { identifiersOf, Requests, Tree, Unreadable } from "../../../../src/sdk/syntax.js";
import { isStrict } from "../nodes.js";
import type { Evaluator } from "./evaluator.js";
import { evaluateAll } from "./statements.js";
import type { Frame, Term } from "./terms.js";
import { is, UNKNOWN } from "./terms.js";
import { readVariable } from "./variables.js";

/** The text of a direct `eval` is strict if the code around the call is. */
const isStrictAt = (node: Node, { caller }: Frame): boolean =>
  isStrict(node) || (caller !== undefined && isStrictAt(caller.node, caller.frame));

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
  evaluator.sources.step(100 + text.length / 2);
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
