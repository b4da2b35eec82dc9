// Statements as lines: removing them, and the comments that steer tools about them.

import type { Span } from "../facts/types.js";
import type { Module } from "../sdk/contract/change.js";
import { endOfImports, withoutGuard } from "../sdk/edits/statements.js";
import { GAP, withoutComments } from "../source/comments.js";
import { indentAt, lineEndOf, lineStartOf, newlineAt, skipAt } from "../source/lines.js";
import type { Splice } from "../source/splice.js";

const ABOVE =
  /^\s*(?:\/\/|\/\*)[\s*]*(?:\S+-disable-next-line|\S+-ignore(?![\w-])|@ts-expect-error|\$Flow\w+|noinspection\b|tslint:disable-next-line)(?:(?!\*\/).)*(?:\*\/)?\s*$/;
const BESIDE = /^\s*(?:\/\/|\/\*)\s*(?:\S+[-:]disable-line|NOSONAR)/;

export interface Suppressions {
  /** Whole comments on the lines above, and where the first of those lines starts. */
  above: string[];
  start: number;
  /** The rest of the statement's last line, if it is such a comment. */
  beside: string;
}

export function suppressionsOf(text: string, statement: Span): Suppressions {
  const above: string[] = [];
  let start = lineStartOf(text, statement.start);
  const startsLine = text.slice(start, statement.start).trim() === "";
  while (startsLine && start > 0) {
    const previous = lineStartOf(text, start - 1);
    const line = text.slice(previous, start).trim();
    if (!ABOVE.test(line)) break;
    above.unshift(line);
    start = previous;
  }
  const rest = text.slice(statement.end, lineEndOf(text, statement.end));
  return { above, start, beside: BESIDE.test(rest) ? rest : "" };
}

/** Removes a statement with its suppressions, and its line if nothing else is on it. Other comments stay. */
export function removal(text: string, span: Span): Splice {
  const statement = withoutGuard(text, span);
  const { start, beside } = suppressionsOf(text, statement);
  const lineEnd = lineEndOf(text, statement.end);
  const rest = text.slice(statement.end + beside.length, lineEnd);
  const startsLine = text.slice(lineStartOf(text, statement.start), statement.start).trim() === "";
  if (!startsLine || rest.trim() !== "") {
    return { start: statement.start, end: statement.end + rest.length - rest.trimStart().length, text: "" };
  }
  return { start, end: Math.min(text.length, lineEnd + newlineAt(text, lineEnd).length), text: "" };
}

const SPACE_AND_COMMENTS = new RegExp(GAP, "y");

/** With the statement between them gone, `let a = b` and `(c)()` would be one. */
function guardJoin({ text, facts }: Module, gap: Splice): void {
  const next = skipAt(SPACE_AND_COMMENTS, text, gap.end);
  // Neither Astro's closing `---` nor a list in MDX is code.
  if (facts.component && !facts.component.scripts.some(({ start, end }) => start <= next && next < end)) return;
  if (!/[([`+/-]/.test(text[next] ?? "")) return;
  const before = withoutComments(text.slice(0, gap.start).replace(/^#!.*/, "")).trim();
  if (/(?:^|[;{]|<script\b[^>]*>)$/.test(before)) return;
  gap.text =
    text.slice(gap.end, next).trim() === "" ? `${text.slice(gap.end, next)};` : `;${newlineAt(text, gap.start)}`;
  if (gap.text.endsWith(";")) gap.end = next;
}

/** Joins neighbouring removals, and takes a blank line with them where two would be left or the file would start or end with one. */
export function tidyRemovals(module: Module, removals: Splice[]): Splice[] {
  const { text } = module;
  const joined: Splice[] = [];
  const gaps = new Map<Splice, string>();
  for (const each of removals.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    const gap = last ? text.slice(last.end, each.start) : "";
    if (last && gap.trim() === "" && text[last.end - 1] === "\n") {
      if (gap.includes("\n")) gaps.set(last, newlineAt(text, last.end));
      last.end = each.end;
    } else joined.push({ ...each });
  }
  for (const each of joined) {
    const before = text.slice(Math.max(0, each.start - 4), each.start);
    const blankBefore = /\n(\r?\n)$/.exec(before)?.[1];
    const blankAfter = text[each.end - 1] === "\n" ? /^\r?\n/.exec(text.slice(each.end, each.end + 2))?.[0] : undefined;
    const isFirst =
      each.start === 0 || /^<script\b.*>\r?\n$/.test(text.slice(lineStartOf(text, each.start - 1), each.start));
    if (blankAfter && (blankBefore || isFirst)) each.end += blankAfter.length;
    else if (blankBefore && each.end === text.length) each.start -= blankBefore.length;
    // The blank line between two removals may be all that sets the imports off from the code.
    else if (!blankBefore && !blankAfter && !isFirst && text[each.end - 1] === "\n") {
      const isAtEdge = /\{\s*$/.test(before) || /^\s*(?:\}|<\/|$)/.test(text.slice(each.end, each.end + 80));
      if (!isAtEdge) each.text = gaps.get(each) ?? "";
    }
    guardJoin(module, each);
  }
  return joined;
}

/** Puts statements after a file's imports; where it has none, under its shebang, header and directives. */
export function insertion(module: Module, print: (margin: string) => string[]): Splice {
  const { text, facts } = module;
  if (facts.component?.hasScript === false) {
    const lines = ["<script>", ...print("  ").map((line) => `  ${line}`), "</script>", "", ""];
    return { start: 0, end: 0, text: lines.join(newlineAt(text, 0)) };
  }
  const end = endOfImports(module);
  if (end !== undefined) {
    const margin = indentAt(text, end);
    const lineEnd = lineEndOf(text, end);
    const at = /^;?\s*(?:\/\/.*)?$/.test(text.slice(end, lineEnd)) ? lineEnd : end + (text[end] === ";" ? 1 : 0);
    const lines = print(margin).map((line) => newlineAt(text, end) + margin + line);
    return { start: at, end: at, text: lines.join("") + (at === lineEnd ? "" : newlineAt(text, end)) };
  }
  // The comments right above the first statement are its own; those that a blank line sets off are the header.
  const head = text.slice(0, facts.bodyStart);
  const attached =
    /(?:^[ \t]*(?:\/\/(?!\/).*|\/\*(?:(?!\*\/)[\s\S])*\*\/)[ \t]*\r?\n)*[ \t]*$(?![\s\S])/m.exec(head)?.[0] ?? "";
  const isHeader =
    /@flow|@ts-(?:no)?check|@jsx|@licen[cs]e|@file|copyright|licen[cs]e|eslint-(?:env|disable\s)|-environment/i.test(
      attached,
    );
  const margin = indentAt(text, facts.bodyStart);
  const at = facts.bodyStart - (isHeader ? margin : attached).length;
  const newline = newlineAt(text, at);
  return {
    start: at,
    end: at,
    text:
      print(margin)
        .map((line) => margin + line + newline)
        .join("") + newline,
  };
}
