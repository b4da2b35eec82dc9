// Lays the properties of an object literal out as statements. Only the text between them is replaced, and each of
// their lines loses one level of indentation, so no code moves and every comment keeps its place.
import { GAP, indentAt, lineStartOf, type Span, skipAt } from "../../../../src/sdk/index.js";
import type { ExportedLiteral } from "../../facts/plain-exports.js";
import type { FileEdits } from "./file.js";

export interface UnfoldedMember {
  span: Span;
  /** A `variable` needs a semicolon, and a `definition` does not. */
  becomes: "variable" | "definition" | "nothing";
}

const BLANKS_AND_COMMENTS = new RegExp(GAP, "y");

function withoutComma(text: string, { start, end }: Span): string {
  const comma = skipAt(BLANKS_AND_COMMENTS, text, start);
  return text[comma] === "," && comma < end
    ? text.slice(start, comma) + text.slice(comma + 1, end)
    : text.slice(start, end);
}

function dedent(file: FileEdits, { start, end }: Span, indent: string, longStrings: readonly Span[]): void {
  const { text } = file.module;
  for (let at = text.indexOf("\n", start) + 1; indent && at > 0 && at < end; at = text.indexOf("\n", at) + 1) {
    const isInString = longStrings.some((string) => string.start < at && at < string.end);
    if (!isInString && text.startsWith(indent, at)) file.replace({ start: at, end: at + indent.length });
  }
}

export function unfoldLiteral(file: FileEdits, literal: ExportedLiteral, members: readonly UnfoldedMember[]): void {
  const { text } = file.module;
  const { statement, longStrings } = literal;
  const first = (members[0] as UnfoldedMember).span.start;
  const indent =
    lineStartOf(text, first) > literal.start ? indentAt(text, first).slice(indentAt(text, statement.start).length) : "";
  const semicolon = text[statement.end - 1] === ";" ? ";" : "";

  /** What is written since the last statement, and where the text that it replaces starts. */
  let [gap, gapStart, previous] = ["", statement.start, undefined as UnfoldedMember | undefined];
  let readUntil = literal.start + 1;
  const readGap = (end: number) => {
    gap =
      gap.replace(/\r?\n[ \t]*$/, "") + withoutComma(text, { start: readUntil, end }).replaceAll(`\n${indent}`, "\n");
  };
  const ending = () => (previous?.becomes === "variable" ? semicolon : "");
  for (const member of members) {
    readGap(member.span.start);
    readUntil = member.span.end;
    if (member.becomes === "nothing") continue;
    const layout = !previous ? gap.trimStart() : gap.includes("\n") ? gap : `${gap.trimEnd()}\n`;
    file.replace({ start: gapStart, end: member.span.start }, ending() + layout);
    dedent(file, member.span, indent, longStrings);
    [gap, gapStart, previous] = ["", member.span.end, member];
  }
  readGap(literal.end - 1);
  file.replace({ start: gapStart, end: statement.end }, ending() + gap.trimEnd());
}
