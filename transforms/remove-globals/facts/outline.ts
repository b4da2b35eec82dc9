// The top level of a file: its statements, the calls that it is sure to make, and its JSDoc comments.
import type { Span } from "../../../src/sdk/index.js";
import { dottedName, parentOf, roleOf, spanOf, type Tree, timingOf, wrapped } from "../../../src/sdk/syntax.js";

export interface FileOutline {
  /** Without directives and empty statements. An expression statement is given without its semicolon. */
  statements: Span[];
  /** The top-level functions that are called whenever the file loads, spelled as in `setup` or `tools.setup`. */
  calls: Set<string>;
  docComments: Span[];
}

export function outlineOf(tree: Tree): FileOutline {
  const statements = tree.program.body.flatMap((node) => {
    if (node.type === "ExpressionStatement") return typeof node.directive === "string" ? [] : spanOf(node.expression);
    return node.type === "EmptyStatement" ? [] : spanOf(node);
  });
  const calls = new Set<string>();
  for (const { node, context } of [...(tree.top.variables?.values() ?? [])].flatMap(({ references }) => references)) {
    if (context !== "code") continue;
    const callee = roleOf(node) === "member" ? parentOf(wrapped(node)) : node;
    if (roleOf(callee) === "call" && timingOf(callee) === "always") calls.add(dottedName(callee));
  }
  const docComments = tree.comments.filter(({ type, value }) => type === "Block" && value.startsWith("*")).map(spanOf);
  return { statements, calls, docComments };
}
