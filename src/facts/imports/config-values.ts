// The values in a tool's config, as far as they can be told without running it.
import { dottedName, type Node, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { joined, partialSpecifiersOf } from "./computed-specifiers.js";
import { constantOf, HOLE } from "./partial-strings.js";

const MAX_DEPTH = 8;

/** The expression that a constant stands for, or the expression itself. */
export function valueBehind(expression: Node, tree: Tree): Node {
  let node = unwrap(expression);
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const value = constantOf(node, tree);
    if (!value) break;
    node = unwrap(value);
  }
  return node;
}

/** The paths or specifiers that a value may be, with holes. `fromRoot("src")` is taken to end in its argument. */
export function pathsOf(expression: Node, tree: Tree): string[] {
  const node = valueBehind(expression, tree);
  if (node.type === "ArrayExpression")
    return node.elements.flatMap((element) => (element ? partialSpecifiersOf(element, tree) : []));
  if (node.type === "MemberExpression" && !node.computed && node.property.name === "pathname")
    return partialSpecifiersOf(node.object, tree);
  const paths = partialSpecifiersOf(node, tree);
  if (node.type !== "CallExpression" || paths.some((path) => path !== HOLE)) return paths;
  return joined([[HOLE], ...node.arguments.map((argument) => partialSpecifiersOf(argument, tree))], "/");
}

/** A regular expression, written as a literal or made of a fixed string. */
export function regexOf(expression: Node, tree: Tree): { source: string; flags: string } | undefined {
  const node = valueBehind(expression, tree);
  if (node.type === "Literal" && "regex" in node) return { source: node.regex.pattern, flags: node.regex.flags };
  if (node.type !== "NewExpression" || dottedName(node.callee) !== "RegExp") return undefined;
  const [source = HOLE] = partialSpecifiersOf(node.arguments[0], tree);
  return source.includes(HOLE) ? undefined : { source, flags: "" };
}
