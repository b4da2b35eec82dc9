import type { Request, Span } from "../facts/types.js";
import type { Module } from "../plan/change.js";
import { withoutComments } from "../source/comments.js";

/** How a file writes its imports. */
export interface Style {
  quote: "single" | "double";
  semicolon: boolean;
  /** `{ a }` rather than `{a}`. */
  spaced: boolean;
  trailingComma: boolean;
  indent: string;
  /** A longer statement gets one line for each name. */
  width: number;
  newline: string;
}

const DEFAULT_WIDTH = 80;

export const lineStartOf = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;

/** Where the line's break begins. */
export function lineEndOf(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end > offset && text[end - 1] === "\r" ? end - 1 : end;
}

/** The blanks that the line at an offset starts with. */
export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))?.[0] ?? "";

/** The break that ends the line at an offset, or else the one before it. A file may mix them. */
export function newlineAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}

/** A request's statement. The semicolon in `\n;[1, 2].forEach(…)` belongs to the next line, whatever the parser says. */
export function statementOf(text: string, request: Request): Span {
  return withoutGuard(text, request.declarator?.statement ?? request.declarator ?? request);
}

export function withoutGuard(text: string, { start, end }: Span): Span {
  if (text[end - 1] !== ";" || !/\s/.test(text[end - 2] ?? "")) return { start, end };
  const before = text.slice(start, end - 1);
  const code = before.replace(/(?:\s*\n\s*\/\/.*)*\s*$/, "");
  return before.includes("\n", code.length) ? { start, end: start + code.length } : { start, end };
}

/** A file with thousands of imports shows its style in the first few. */
const SAMPLES = 60;

export function styleOf({ text, facts }: Module): Style {
  const requests = facts.requests
    .slice(0, SAMPLES)
    .filter(({ kind, topLevel, declarator }) => declarator?.statement || (topLevel && kind !== "require"));
  const statements = requests.map((request) => {
    const { start, end } = statementOf(text, request);
    return text.slice(start, end);
  });
  const list = statements.find((statement) => statement.includes("{"));
  const wrapped = statements.find((statement) => /\{\s*\n/.test(statement));
  const longest = Math.max(
    0,
    ...statements.map((statement) => (statement.includes("\n") || !statement.includes(",") ? 0 : statement.length)),
  );
  const [first] = facts.requests;
  const code = first ? "" : withoutComments(text.slice(facts.bodyStart, facts.bodyStart + 4000));
  const quote = first ? text[first.literal.start] : (/["']/.exec(code) ?? /["'](?=use )/.exec(text))?.[0];
  return {
    quote: quote === "'" ? "single" : "double",
    semicolon: statements[0]?.endsWith(";") ?? (facts.component?.hasScript === false || /;\s*$/m.test(text)),
    spaced: !list || /\{\s/.test(list),
    trailingComma: !wrapped || /,\s*(?:\/\/.*\s*)*\}/.test(wrapped),
    indent: /\{\s*\n([ \t]+)[^\s*]/.exec(wrapped ?? text)?.[1] ?? "  ",
    width:
      longest > 120 ? Number.POSITIVE_INFINITY : longest > 100 ? 120 : longest > DEFAULT_WIDTH ? 100 : DEFAULT_WIDTH,
    newline: newlineAt(text, first?.end ?? 0),
  };
}

/** The file's style, with the habits of the statement that is being rewritten. */
export function styleAt(style: Style, text: string, request: Request): Style {
  const { end } = statementOf(text, request);
  const isStatement = request.declarator ? request.declarator.statement !== undefined : request.kind !== "require";
  return {
    ...style,
    quote: text[request.literal.start] === "'" ? "single" : "double",
    semicolon: isStatement ? text[end - 1] === ";" : style.semicolon,
    newline: newlineAt(text, end),
  };
}
