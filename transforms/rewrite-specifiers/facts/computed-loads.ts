import type { Span } from "../../../src/sdk/index.js";
import type { Node, Requests, Tree } from "../../../src/sdk/syntax.js";
import { constantOf, forEachChild, parentOf, spanOf, stringOf, unwrap } from "../../../src/sdk/syntax.js";

/** One of the strings that a `require`, an `import()` or a mock may be given in place of a plain one. */
export interface ComputedLoad extends Span {
  kind: "require" | "dynamic";
  /** It is the value of a constant that has other uses too. */
  isShared: boolean;
  /** The offset of its last closing quote, if it ends in text without a query. */
  textEnd?: number | undefined;
}

function textEndOf(node: Node, tree: Tree): number | undefined {
  if (node.type === "BinaryExpression") return textEndOf(unwrap(node.right), tree);
  const isText = node.type === "TemplateLiteral" || stringOf(node) !== undefined;
  return isText && !tree.textOf(node).includes("?") ? node.end - 1 : undefined;
}

export function computedLoadsOf(tree: Tree, { patterns }: Requests): ComputedLoad[] {
  const starts = new Set(patterns.map(({ start }) => start));
  const loaded = new Map<Node, ComputedLoad["kind"]>();
  function visit(node: Node): void {
    if (node.type === "ImportExpression") loaded.set(unwrap(node.source), "dynamic");
    else if (node.type === "CallExpression" && node.arguments[0]) {
      const isMock = /mock|Actual/i.test(tree.textOf(node.callee).slice(-20));
      if (starts.has(node.start) || isMock) loaded.set(unwrap(node.arguments[0]), isMock ? "dynamic" : "require");
    }
    forEachChild(node, visit);
  }
  visit(tree.program);

  function valuesOf(expression: Node, kind: ComputedLoad["kind"], isShared: boolean): ComputedLoad[] {
    const node = unwrap(expression);
    if (node.type === "ConditionalExpression")
      return [node.consequent, node.alternate].flatMap((each) => valuesOf(each, kind, isShared));
    if (node.type === "LogicalExpression")
      return [node.left, node.right].flatMap((each) => valuesOf(each, kind, isShared));
    const constant = constantOf(node, tree);
    if (!constant || constant.end > node.start)
      return [{ ...spanOf(node), kind, isShared, textEnd: textEndOf(node, tree) }];
    const isExported = parentOf(parentOf(parentOf(constant))).type.startsWith("Export");
    const hasOtherUses = tree.variableOf(node)?.references.some((each) => each.node !== node && !loaded.has(each.node));
    return valuesOf(constant, kind, isShared || isExported || hasOtherUses === true);
  }
  return [...loaded].flatMap(([node, kind]) => valuesOf(node, kind, false));
}
