// The top level of a file: its statements, the calls that it is sure to make, and its JSDoc comments.
import type { Span } from "../../../src/sdk/index.js";
import type { Requests, Tree } from "../../../src/sdk/syntax.js";
import { dottedName, parentOf, roleOf, spanOf, timingOf, wrapped } from "../../../src/sdk/syntax.js";
import { hookTaking } from "./test-hooks.js";

export interface FileOutline {
  /** Without directives and empty statements. An expression statement is given without its semicolon. */
  statements: Span[];
  /** The top-level functions that the file always calls or gives to a test hook, spelled as in `setup` or `tools.setup`. */
  calls: Set<string>;
  docComments: Span[];
  /** The offset of a `require.cache`. */
  requireCache?: number;
}

export function outlineOf(tree: Tree, requests: Requests): FileOutline {
  const statements = tree.program.body.flatMap((node) => {
    if (node.type === "ExpressionStatement") return typeof node.directive === "string" ? [] : spanOf(node.expression);
    return node.type === "EmptyStatement" ? [] : spanOf(node);
  });
  const calls = new Set<string>();
  for (const { node, context } of [...(tree.top.variables?.values() ?? [])].flatMap(({ references }) => references)) {
    if (context !== "code") continue;
    const callee = roleOf(node) === "member" ? parentOf(wrapped(node)) : node;
    const isRun = roleOf(callee) === "call" || hookTaking(callee, requests) !== undefined;
    if (isRun && timingOf(callee) === "always") calls.add(dottedName(callee));
  }
  const docComments = tree.comments.filter(({ type, value }) => type === "Block" && value.startsWith("*")).map(spanOf);
  const cache = tree.free
    .get("require")
    ?.find(({ node }) => node.parent && dottedName(node.parent) === "require.cache");
  return { statements, calls, docComments, requireCache: cache?.node.start };
}
