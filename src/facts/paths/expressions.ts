// Finds the part of a string expression that spells a path and can be rewritten.
//
//   `./locales/${name}.json`                the text is `./locales/`, and the rest is its tail
//   join(__dirname, "data", "a.json")       the text is `data/a.json`, in two segments
import { partialSpecifiersOf } from "../imports/computed-specifiers.js";
import { constantOf, HOLE } from "../imports/partial-strings.js";
import { forEachChild, type Node, stringOf, unwrap } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { PathTraits, WrittenPath } from "./types.js";

/** One piece of a string. Text that is written out has the offset of its first character. */
export type StringPiece = { text: string; start: number } | { node: Node };

/** The text of a literal, unless it has escapes, which would put its offsets out of step. */
export function literalPieceOf(node: Node, tree: Tree): { text: string; start: number } | undefined {
  const text = stringOf(node);
  return text !== undefined && text === tree.textOf(node).slice(1, -1) ? { text, start: node.start + 1 } : undefined;
}

/** The pieces of a literal, a template or a sum. */
export function piecesOf(expression: Node, tree: Tree): StringPiece[] {
  const node = unwrap(expression);
  if (node.type === "BinaryExpression" && node.operator === "+")
    return [...piecesOf(node.left, tree), ...piecesOf(node.right, tree)];
  if (node.type !== "TemplateLiteral") return [literalPieceOf(node, tree) ?? { node }];
  return node.quasis.flatMap(({ value: { raw } }, index): StringPiece[] => {
    const [previous, next] = [node.expressions[index - 1], node.expressions[index]];
    const start = previous ? tree.text.indexOf("}", previous.end) + 1 : node.start + 1;
    return [...(raw ? [{ text: raw, start }] : []), ...(next ? [{ node: next }] : [])];
  });
}

function partialTextOf(node: Node, tree: Tree): string {
  const [only = HOLE, other] = partialSpecifiersOf(node, tree);
  return other === undefined ? only : HOLE;
}

const textOf = (pieces: readonly StringPiece[], tree: Tree): string =>
  pieces.map((piece) => ("text" in piece ? piece.text : partialTextOf(piece.node, tree))).join("");

/** The path that starts with the first piece, if that is written out. `more` is joined to it by a call. */
export function pathInPieces(pieces: readonly StringPiece[], traits: PathTraits, tree: Tree, more = ""): WrittenPath[] {
  const [first, ...rest] = pieces;
  if (!first || !("text" in first)) return [];
  // The query of `./a.js?v=${now}` picks no other file.
  const whole = (first.text + textOf(rest, tree) + more).replace(/\?.*/s, "");
  const isComplete = whole.length <= first.text.length;
  const text = isComplete ? whole : first.text.slice(0, first.text.lastIndexOf("/") + 1);
  const path = { ...traits, text, start: first.start, end: first.start + text.length };
  return [isComplete ? path : { ...path, tail: whole.slice(text.length) }];
}

/** The same for each value that an expression may have. A constant is followed to where it is written. */
export function pathsInValue(expression: Node | undefined, traits: PathTraits, tree: Tree): WrittenPath[] {
  const node = expression && unwrap(expression);
  if (!node) return [];
  const within = (...parts: (Node | null)[]) => parts.flatMap((part) => pathsInValue(part ?? undefined, traits, tree));
  if (node.type === "ConditionalExpression") return within(node.consequent, node.alternate);
  if (node.type === "LogicalExpression") return within(node.left, node.right);
  if (node.type === "ArrayExpression") return within(...node.elements);
  const pieces = piecesOf(node, tree);
  const [first, ...rest] = pieces;
  const constant = first && "node" in first ? constantOf(first.node, tree) : undefined;
  if (!constant || constant.end > node.start) return pathInPieces(pieces, traits, tree);
  if (rest.length === 0) return within(constant);
  const head = literalPieceOf(unwrap(constant), tree);
  const after = textOf(rest, tree);
  // In `${folder}/${name}.js` the constant is the whole folder.
  if (!head || !after.startsWith("/")) return pathInPieces(head ? [head, ...rest] : [], traits, tree);
  return [{ ...traits, ...head, end: head.start + head.text.length, tail: after.slice(1) }];
}

/** The path that the arguments of a `join` spell. `after` is the end of the argument before them, if there is one. */
export function pathInArguments(parts: readonly Node[], after: number | undefined, traits: PathTraits, tree: Tree) {
  const count = parts.findIndex((part) => !literalPieceOf(part, tree));
  const [written, computed] = count < 0 ? [parts, []] : [parts.slice(0, count), parts.slice(count)];
  const tailOf = (nodes: readonly Node[]) => nodes.map((node) => partialTextOf(node, tree)).join("/");
  const [first] = parts;
  if (!first) return [];
  const pieces = written.length === 0 ? piecesOf(first, tree) : [];
  if (pieces.some((piece, index) => index === 0 && "text" in piece && piece.text.includes("/")))
    return pathInPieces(pieces, traits, tree, parts.length > 1 ? `/${tailOf(parts.slice(1))}` : "");
  if (written.length === 0 && after === undefined) return [];

  const texts = written.map((part) => stringOf(part) as string);
  const start = after ?? first.start;
  const items = written.map((part, index) => ({
    gap: tree.text.slice(written[index - 1]?.end ?? start, part.start),
    size: (texts[index] as string).split("/").filter(Boolean).length,
  }));
  const quote = written.length > 0 ? (tree.text[first.start] as string) : (/["']/.exec(tree.text)?.[0] ?? '"');
  const path: WrittenPath = { ...traits, text: texts.join("/"), start, end: written.at(-1)?.end ?? start };
  const isSplit = parts.length > 1 && items.every(({ size }) => size === 1);
  return [{ ...path, segments: { quote, isSplit, items }, ...(computed.length > 0 && { tail: tailOf(computed) }) }];
}

/** The text at the start of each string and template in a module. */
export function stringHeadsIn(tree: Tree): { text: string; start: number }[] {
  const heads: { text: string; start: number }[] = [];
  const visit = (node: Node): void => {
    const [first] = node.type === "Literal" || node.type === "TemplateLiteral" ? piecesOf(node, tree) : [];
    if (first && "text" in first) heads.push(first);
    forEachChild(node, visit);
  };
  visit(tree.program);
  return heads;
}
