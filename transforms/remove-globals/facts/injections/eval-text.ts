// The text that a direct `eval` is given, and the variables that it declares.
import type { Node } from "../../../../src/sdk/syntax.js";
import { identifiersOf, Requests, Tree, Unreadable } from "../../../../src/sdk/syntax.js";
import type { Folder } from "./evaluator.js";
import { foldAll } from "./statements.js";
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
export function declareInText(folder: Folder, pattern: Node, frame: Frame, keyword: string): void {
  for (const id of identifiersOf(pattern)) {
    const value = readVariable(folder, id, frame);
    if (!is(value, "export")) continue;
    folder.locals.set(id.name, value);
    folder.used.add(value.source);
    if (folder.doubts > 0) folder.condition ??= folder.span.start;
    folder.isBroken ||= keyword !== "var" || folder.arguments.length > 0 || isStrictAt(id, frame);
  }
}

export function foldText(folder: Folder, text: string, frame: Frame, node: Node): Term {
  // Parsing takes time too.
  folder.step(100 + text.length / 2);
  try {
    // It keeps the file's path, so that a `require` in it means the same.
    const tree = Object.assign(Tree.of("text.cjs", text), { path: frame.requests.tree.path });
    foldAll(folder, tree.program.body, { requests: new Requests(tree), values: new Map(), caller: { frame, node } });
    return UNKNOWN;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    folder.hasBadText = true;
    return folder.other(node);
  }
}
