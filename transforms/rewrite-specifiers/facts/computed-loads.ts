import type { Span } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { constantOf, dottedName, forEachChild, parentOf, spanOf, stringOf, unwrap } from "../../../src/sdk/syntax.js";

/** One of the strings that a `require`, an `import()` or a mock may be given in place of a plain one. */
export interface ComputedLoad extends Span, LoadingCall {
  /** It is the value of a constant that has other uses too. */
  isShared: boolean;
  /** The call may be given another string instead. */
  isOneOfSeveral: boolean;
  /** The text after its last hole. Absent if it ends in a hole that no quote follows, or has a query. */
  ending?: Span | undefined;
  /** All of `+ ".js"`, if the ending is a string of its own. */
  lastSummand?: Span | undefined;
}

interface LoadingCall {
  kind: "require" | "dynamic";
  /** The argument, if the call is an `import()` without options. */
  loneArgument?: Span | undefined;
}

function endingOf(node: Node, tree: Tree): Pick<ComputedLoad, "ending" | "lastSummand"> {
  const last = node.type === "BinaryExpression" ? node.right : node;
  const text = last.type === "TemplateLiteral" ? last.quasis.at(-1)?.value.raw : stringOf(last);
  if (text === undefined || /[?\\]/.test(tree.textOf(last))) return {};
  const isSummand =
    node.type === "BinaryExpression" &&
    last.type === "Literal" &&
    /^\s*\+\s*$/.test(tree.text.slice(node.left.end, last.start));
  return {
    ending: { start: last.end - 1 - text.length, end: last.end - 1 },
    lastSummand: isSummand ? { start: node.left.end, end: last.end } : undefined,
  };
}

/** By their first arguments. */
function loadingCallsIn(tree: Tree, { patterns }: Requests): Map<Node, LoadingCall> {
  const starts = new Set(patterns.map(({ start }) => start));
  const calls = new Map<Node, LoadingCall>();
  function visit(node: Node): void {
    if (node.type === "ImportExpression") {
      calls.set(unwrap(node.source), { kind: "dynamic", loneArgument: node.options ? undefined : spanOf(node.source) });
    } else if (node.type === "CallExpression" && node.arguments[0]) {
      const isMock = /mock|Actual/i.test(dottedName(node.callee));
      if (starts.has(node.start) || isMock)
        calls.set(unwrap(node.arguments[0]), { kind: isMock ? "dynamic" : "require" });
    }
    forEachChild(node, visit);
  }
  visit(tree.program);
  return calls;
}

export function computedLoadsOf(tree: Tree, requests: Requests): ComputedLoad[] {
  const calls = loadingCallsIn(tree, requests);

  function valuesOf(expression: Node, traits: Omit<ComputedLoad, keyof Span>): ComputedLoad[] {
    const node = unwrap(expression);
    const arms = (...parts: Node[]) => parts.flatMap((part) => valuesOf(part, { ...traits, isOneOfSeveral: true }));
    if (node.type === "ConditionalExpression") return arms(node.consequent, node.alternate);
    if (node.type === "LogicalExpression") return arms(node.left, node.right);
    const constant = constantOf(node, tree);
    if (!constant || constant.end > node.start) return [{ ...spanOf(node), ...traits, ...endingOf(node, tree) }];
    const isExported = parentOf(parentOf(parentOf(constant))).type.startsWith("Export");
    const hasOtherUses = tree.variableOf(node)?.references.some((each) => each.node !== node && !calls.has(each.node));
    return valuesOf(constant, { ...traits, isShared: traits.isShared || isExported || hasOtherUses === true });
  }
  return [...calls].flatMap(([node, call]) => valuesOf(node, { ...call, isShared: false, isOneOfSeveral: false }));
}
