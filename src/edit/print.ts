// Prints new code in a file's style.
//
// recast takes longer to print a statement than the parser takes to read a file, so it prints each shape of node once.
// A node's shape is the node with a hole for each name, string and list in braces: `a.b` and `c.d` have the same one.
// The lists are laid out by `list.ts`, since recast gives every object several lines and never wraps an export list.
import type { namedTypes as n } from "ast-types";
import type { print } from "recast";
import type { CodeLeaf } from "../sdk/contract/change.js";
import { library } from "../util/library.js";
import { type Item, printList } from "./list.js";
import type { Style } from "./style.js";

export const loadPrinter = library<{ print: typeof print }>("recast");

export interface Printing {
  style: Style;
  /** The indentation of the line on which the node starts, and how many columns of that line other text takes. */
  line(): { margin: string; used: number };
  /** The text of a special leaf, or undefined for an ordinary name. */
  leafText?(leaf: CodeLeaf): string | undefined;
}

/** A line with this indentation, on which other text takes so many columns besides. */
export const lineAt =
  (margin: string, taken = 0): Printing["line"] =>
  () => ({ margin, used: margin.length + taken });

/** An item of a list may bring comments along. */
export type ItemNode = n.Node & Pick<Item, "leading" | "trailing">;

interface SpecifierFields extends Record<"imported" | "exported" | "local", CodeLeaf> {
  importKind: string;
  exportKind: string;
}

/** A character for private use, which stands on both sides of a hole's number. */
const MARK = "\uE000";
const LIST_IN_BRACES = /\{\s*\uE001(.+?)\uE001\s*\}/g;

export function printString(value: string, quote: string): string {
  const double = JSON.stringify(value);
  if (quote === '"') return double;
  const inner = double.slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
  return quote + (quote === "`" ? inner.replaceAll("${", "\\${") : inner) + quote;
}

/** The node's shape as JSON, and what belongs in its holes. */
function shapeOf(root: n.Node, { style, leafText }: Printing): { shape: string; holes: (string | ItemNode[])[] } {
  const holes: (string | ItemNode[])[] = [];
  // Equal names share a hole, which is how recast knows to print `a` for `a as a`.
  const hole = (content: string | ItemNode[]) => {
    const index = holes.includes(content) ? holes.indexOf(content) : holes.push(content) - 1;
    return typeof content === "string" ? MARK + index + MARK : `\uE001${MARK + index + MARK}\uE001`;
  };
  const identifier = (content: string | ItemNode[]) => ({ type: "Identifier", name: hole(content) });

  // biome-ignore lint/suspicious/noExplicitAny: it is called for every field of every kind of node
  function withHoles(this: any, field: string, value: any): unknown {
    if (field === "name" && this.type === "Identifier")
      return value.includes(MARK) ? value : hole(leafText?.(this) ?? value);
    // The lines of a template must not be indented.
    if (field === "raw" && "cooked" in this) return hole(value);
    if (field === "binding" || field === "verbatim" || field === "leading" || field === "trailing") return undefined;
    if (field === "properties" && (this.type === "ObjectExpression" || this.type === "ObjectPattern"))
      return [identifier(value)];
    if (field === "specifiers" && this.type === "ExportNamedDeclaration") return [identifier(value ?? [])];
    if (field === "specifiers" && this.type === "ImportDeclaration") {
      const listed = value.filter(({ type }: n.Node) => type === "ImportSpecifier");
      const others = value.filter(({ type }: n.Node) => type !== "ImportSpecifier");
      const hasList = listed.length > 0 || (others.length === 0 && this.importKind === "type");
      return hasList ? [...others, { type: "ImportSpecifier", imported: identifier(listed) }] : others;
    }
    if (value?.type !== "StringLiteral" && value?.type !== "Literal") return value;
    if (value.value instanceof RegExp) return identifier(String(value.value));
    if (typeof value.value !== "string") return value;
    return identifier(printString(value.value, style.quote) + (value.attributes ? ` ${value.attributes}` : ""));
  }
  return { shape: JSON.stringify(root, withHoles), holes };
}

/** For each shape, recast's text, with the number of a hole at each odd index, and one blank for a level of indentation. */
const frames = new Map<string, readonly string[]>();

function frameOf(shape: string): readonly string[] {
  let frame = frames.get(shape);
  if (frame === undefined) {
    const options = {
      tabWidth: 1,
      reuseWhitespace: false,
      lineTerminator: "\n",
      wrapColumn: Number.MAX_SAFE_INTEGER,
    };
    frame = loadPrinter().print(JSON.parse(shape), options).code.replace(LIST_IN_BRACES, "$1").split(MARK);
    frames.set(shape, frame);
  }
  return frame;
}

/** The columns that a node takes besides its lists. For a node of several lines, this errs towards wrapping them. */
function widthOf(frame: readonly string[], holes: readonly unknown[]): number {
  const pieces = frame.map((piece, index) => (index % 2 === 1 ? holes[Number(piece)] : piece));
  return pieces.filter((piece) => typeof piece === "string").join("").length;
}

/** Whether a node is an `import` or `export` that has nothing beside its braces. */
function isOnlyList(node: n.Node): boolean {
  const { type, specifiers } = node as n.ImportDeclaration | n.ExportNamedDeclaration;
  if (type === "ImportDeclaration") return specifiers?.[0]?.type === "ImportSpecifier";
  return type === "ExportNamedDeclaration" && Boolean(specifiers?.length);
}

/** The name that is all there is to an item such as `a` in `import { a }`. Nearly every item is one. */
function plainNameOf(node: n.Node): string | undefined {
  const { imported, exported, local, importKind, exportKind } = node as Partial<SpecifierFields>;
  const outer = imported ?? exported;
  const isPlain = outer?.type === "Identifier" && local?.type === "Identifier" && !local.binding && !local.verbatim;
  return isPlain && outer.name === local.name && !importKind && !exportKind ? local.name : undefined;
}

export const printItem = (node: ItemNode, printing: Printing): Item => ({
  text: plainNameOf(node) ?? printNode(node, printing),
  leading: node.leading,
  trailing: node.trailing,
});

/** Without semicolons in the style, only the last one is left out: the next line may need any other. */
export function printNode(node: n.Node, printing: Printing): string {
  const { style } = printing;
  const { shape, holes } = shapeOf(node, printing);
  const frame = frameOf(shape);
  const hasSemicolon = frame.at(-1)?.endsWith(";") ?? false;
  /** The indentation within the node of the line that is being printed. */
  let indent = "";
  let printed = "";
  for (const [index, piece] of frame.entries()) {
    const content = index % 2 === 1 ? (holes[Number(piece)] as string | ItemNode[]) : undefined;
    if (typeof content === "string") printed += content;
    else if (content) {
      const { margin, used } = printing.line();
      const line = widthOf(frame, holes) - (hasSemicolon && !style.semicolon ? 1 : 0);
      const inner = { ...printing, line: lineAt(margin + indent + style.indent) };
      const items = content.map((item) => printItem(item, inner));
      printed += printList(
        items,
        style,
        { room: style.width - used - line, isWholeClause: isOnlyList(node) },
        margin + indent,
      );
    } else if (piece.includes("\n")) {
      printed += piece.replace(/\n( *)/g, (_, levels: string) => {
        indent = style.indent.repeat(levels.length);
        return style.newline + printing.line().margin + indent;
      });
    } else printed += piece;
  }
  return hasSemicolon && !style.semicolon ? printed.slice(0, -1) : printed;
}
