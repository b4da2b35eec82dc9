// The list between braces in an import, an export or a pattern.
import type { Span } from "../facts/types.js";
import { blankComments, commentsIn } from "../source/comments.js";
import { indentAt } from "../source/lines.js";
import type { Style } from "./style.js";

export interface Item {
  text: string;
  /** Comments before it, and after it on its line. */
  leading?: readonly string[];
  trailing?: readonly string[];
  /** The white space that stood before it. */
  gap?: string;
}

export interface List extends Span {
  items: Item[];
  /** Comments that belong to no item. */
  dangling: readonly string[];
  /** What stands between the last item and the closing brace, comments aside. */
  close: string;
}

const NONE: readonly string[] = [];

/** Reads the list that has these items, within a statement. Undefined if the statement has no braces. */
export function readList(text: string, within: Span, spans: readonly Span[]): List | undefined {
  const open = blankComments(text.slice(within.start, spans[0]?.start ?? within.end)).lastIndexOf("{");
  if (open < 0) return undefined;
  const start = within.start + open;
  const last = spans.at(-1)?.end ?? start + 1;
  const end = last + blankComments(text.slice(last, within.end)).indexOf("}") + 1;

  const items: Item[] = [];
  /** Hands the comments on the previous item's line to it, and returns the others. */
  const shareComments = (gap: string, isLast: boolean) => {
    if (!gap.includes("/")) return NONE;
    const previous = items.at(-1);
    const lineEnd = blankComments(gap).indexOf("\n");
    const cut = previous ? (lineEnd >= 0 ? lineEnd : isLast ? gap.length : blankComments(gap).indexOf(",")) : 0;
    if (previous) previous.trailing = commentsIn(gap.slice(0, cut));
    return commentsIn(gap.slice(cut));
  };
  let at = start + 1;
  for (const span of spans) {
    const gap = text.slice(at, span.start);
    const leading = shareComments(gap, false);
    items.push({ text: text.slice(span.start, span.end), leading, gap: gap.slice(gap.trimEnd().length) });
    at = span.end;
  }
  const tail = text.slice(last, end - 1);
  const dangling = shareComments(tail, true);
  const close = tail.includes("/") ? (blankComments(tail).includes(",") ? "," : "") + /\s*$/.exec(tail)?.[0] : tail;
  return { start, end, items, dangling, close };
}

function oneEachLine(
  items: readonly Item[],
  dangling: readonly string[],
  margin: string,
  indent: string,
  comma: boolean,
  newline: string,
): string {
  const next = newline + indent;
  let list = "{";
  for (let index = 0; index < items.length; index++) {
    const { text, leading = NONE, trailing = NONE } = items[index] as Item;
    for (const comment of leading) list += next + comment;
    list += next + text + (comma || index < items.length - 1 ? "," : "");
    for (const comment of trailing) list += ` ${comment}`;
  }
  for (const comment of dangling) list += next + comment;
  return `${list}${newline}${margin}}`;
}

const hasLineComment = ({ leading = NONE, trailing = NONE }: Item): boolean =>
  leading.length + trailing.length > 0 && [...leading, ...trailing].some((comment) => /^\/\/|\n/.test(comment));

const inline = ({ text, leading = NONE, trailing = NONE }: Item): string =>
  leading.length + trailing.length > 0 ? [...leading, text, ...trailing].join(" ") : text;

/** Where a list stands. */
export interface ListPlace {
  /** How many columns it may take on one line. */
  room: number;
  /** It is all that an `import` or `export` names. A formatter wraps any other list even if it has only one item. */
  isWholeClause: boolean;
}

/** A new list. `margin` is the statement's indentation. */
export function printList(
  items: readonly Item[],
  style: Style,
  { room, isWholeClause }: ListPlace,
  margin = "",
): string {
  const space = style.spaced && items.length > 0 ? " " : "";
  const line = `{${space}${items.map(inline).join(", ")}${space}}`;
  const canWrap = items.length > (style.formatter && !isWholeClause ? 0 : 1);
  if ((line.length <= room || !canWrap) && !items.some(hasLineComment)) return line;
  return oneEachLine(items, [], margin, margin + style.indent, style.trailingComma, style.newline);
}

/** An existing list with other items, laid out as the formatter would, or else as it was. */
export function reprintList(text: string, list: List, items: readonly Item[], style: Style, place: ListPlace): string {
  const { dangling, close } = list;
  const margin = indentAt(text, list.start);
  const open = list.items[0]?.gap;
  const hasGrown = items.length > list.items.length;
  if (open === undefined || items.length === 0) return printList(items, style, place, margin);
  if (style.formatter && dangling.length === 0) return printList(items, style, place, margin);
  if (items.some(hasLineComment) || dangling.length > 0) {
    const indent = open.includes("\n") ? open.slice(open.lastIndexOf("\n") + 1) : margin + style.indent;
    return oneEachLine(items, dangling, margin, indent, close.includes(","), style.newline);
  }
  const usual = list.items[1] ? list.items.at(-1)?.gap : open || " ";
  const gaps = items.map(({ gap }, index) =>
    index === 0 ? open : gap === undefined || items[index] === list.items[0] ? usual : gap,
  );
  const printed = `{${items.map((item, index) => gaps[index] + inline(item)).join(",")}${close}}`;
  const wasOnOneLine = !text.slice(list.start, list.end).includes("\n");
  return wasOnOneLine && hasGrown && printed.length > place.room ? printList(items, style, place, margin) : printed;
}
