import type { Request } from "../facts/types.js";
import type { FormatterName, LayoutSettings } from "../project/tool-configs/style/types.js";
import type { Module } from "../sdk/contract/change.js";
import { statementOf } from "../sdk/edits/statements.js";
import { withoutComments } from "../source/comments.js";
import { indentAt, lineEndOf, newlineAt } from "../source/lines.js";
import { suppressionsOf } from "./lines.js";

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
  /** With a formatter, a rewritten statement is laid out afresh. Without one, it keeps the layout that it had. */
  formatter?: FormatterName;
  /** What the project's configs say. The other fields include it. */
  settings: LayoutSettings;
}

const UNFORMATTED = /(?:prettier|oxfmt)-ignore|biome-ignore format/;

const DEFAULT_WIDTH = 80;
const MAX_INDENT = 24;

/** A file with thousands of imports shows its style in the first few. */
const SAMPLES = 60;

/** What the configs ask for, and where they are silent, what the file's text shows. */
export function styleOf(module: Module): Style {
  const { formatter, layout: settings } = module.project.houseStyleOf(module.path);
  const shown = shownBy(module);
  const useTabs = settings.useTabs ?? shown.indent.includes("\t");
  const spaces = settings.tabWidth ?? (shown.indent.includes("\t") ? 2 : shown.indent.length);
  const hasIndent = settings.useTabs !== undefined || settings.tabWidth !== undefined;
  return {
    quote: settings.quote ?? shown.quote,
    semicolon: settings.semicolon ?? shown.semicolon,
    spaced: settings.spaced ?? shown.spaced,
    trailingComma: settings.trailingComma ?? shown.trailingComma,
    indent: hasIndent ? (useTabs ? "\t" : " ".repeat(Math.min(spaces, MAX_INDENT))) : shown.indent,
    width: settings.width ?? shown.width,
    newline: shown.newline,
    formatter,
    settings,
  };
}

function shownBy({ text, facts }: Module): Omit<Style, "settings"> {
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
    // Much CommonJS is older than the habit, so there the file's literals must show it.
    trailingComma: wrapped
      ? /,\s*(?:\/\/.*\s*)*\}/.test(wrapped)
      : facts.syntax !== "commonjs" || /,\r?\n\s*[}\]]/.test(text),
    indent: /\{\s*\n([ \t]+)[^\s*]/.exec(wrapped ?? text)?.[1] ?? "  ",
    width:
      longest > 120 ? Number.POSITIVE_INFINITY : longest > 100 ? 120 : longest > DEFAULT_WIDTH ? 100 : DEFAULT_WIDTH,
    newline: newlineAt(text, first?.end ?? 0),
  };
}

/** The file's style for a statement that is being rewritten. Its own habits win over all but a formatter's settings. */
export function styleAt(style: Style, text: string, request: Request): Style {
  const span = statementOf(text, request);
  const { start, end } = span;
  const isExempt = style.formatter && suppressionsOf(text, span).above.some((comment) => UNFORMATTED.test(comment));
  const formatter = isExempt ? undefined : style.formatter;
  const enforced = formatter ? style.settings : {};
  const isStatement = request.declarator ? request.declarator.statement !== undefined : request.kind !== "require";
  const hasSemicolon = text[end - 1] === ";";
  // What follows on the line needs the semicolon, and so may the next line after a call.
  const needsSemicolon =
    hasSemicolon && (request.declarator !== undefined || !/^\s*(?:\/\/|$)/.test(text.slice(end, lineEndOf(text, end))));
  const tabs = formatter ? indentAt(text, start).split("\t").length - 1 : 0;
  return {
    ...style,
    formatter,
    quote: enforced.quote ?? (text[request.literal.start] === "'" ? "'" : '"'),
    semicolon: isStatement ? needsSemicolon || (enforced.semicolon ?? hasSemicolon) : style.semicolon,
    // A tab is one character of the line, and takes more columns than that.
    width: style.width - tabs * ((enforced.tabWidth ?? 1) - 1),
    newline: newlineAt(text, end),
  };
}
