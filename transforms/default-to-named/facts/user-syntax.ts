// The syntax around the uses of a default export.
import { contains, type Span } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { forEachChild, nameOf, parentOf, spanOf, wrapped } from "../../../src/sdk/syntax.js";

/** The word `default` as a key or as a name in an import or export, with its quotes. */
export interface DefaultKey extends Span {
  /** All of `default as a`, `a as default` or `default: a`. Absent if a comment stands inside. */
  pair?: Span;
}

function pairIn(node: Node): Span | undefined {
  if (node.type === "ImportSpecifier") return { start: node.imported.start, end: node.end };
  if (node.type === "ExportSpecifier") return { start: node.local.start, end: node.end };
  if (node.type !== "Property") return undefined;
  return { start: node.start, end: (node.value.type === "AssignmentPattern" ? node.value.left : node.value).end };
}

export function defaultKeysOf({ program, comments }: Tree): DefaultKey[] {
  const keys: DefaultKey[] = [];
  const visit = (node: Node, parent: Node): void => {
    if (nameOf(node) === "default") {
      const pair = pairIn(parent);
      keys.push({ ...spanOf(node), pair: pair && comments.some((each) => contains(pair, each)) ? undefined : pair });
    }
    forEachChild(node, (child) => visit(child, node));
  };
  visit(program, program);
  return keys;
}

const EQUALITY = new Set(["==", "===", "!=", "!=="]);

/** The start of each `a.b` that is compared for equality, by an operator or a `switch`. */
export function comparedMembersOf({ walk }: Tree): Set<number> {
  const members = walk.references.flatMap(({ node }) => (node.parent?.type === "MemberExpression" ? node.parent : []));
  const isComparison = (node: Node) =>
    node.type === "BinaryExpression" ? EQUALITY.has(node.operator) : node.type.startsWith("Switch");
  return new Set(members.filter((member) => isComparison(parentOf(wrapped(member)))).map(({ start }) => start));
}
