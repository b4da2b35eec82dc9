import type { Request } from "../facts/types.js";
import type { Module } from "../sdk/contract/change.js";
import { statementOf } from "../sdk/edits/statements.js";
import { withoutComments } from "../source/comments.js";
import { newlineAt } from "../source/lines.js";

/** How a file writes its imports. */
export interface Style {
  quote: "'" | '"';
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
    quote: quote === "'" ? "'" : '"',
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
    quote: text[request.literal.start] === "'" ? "'" : '"',
    semicolon: isStatement ? text[end - 1] === ";" : style.semicolon,
    newline: newlineAt(text, end),
  };
}
