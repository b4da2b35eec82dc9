// The object with its members spelled out.

import type { CodeExpression, Edit, Parts, Span } from "../../src/sdk/index.js";
import { ast, code, contains, lineStartOf, pastComment, replace } from "../../src/sdk/index.js";
import type { OwnMember } from "./facts/spread-object.js";
import type { Key, ObjectLayout } from "./layout.js";
import type { SpreadSources } from "./sources.js";

export const join = (items: readonly Parts[], separator: string): Parts =>
  items.flatMap((item, index) => (index === 0 ? item : [separator, ...item]));

/** The blanks before a span, if it starts its line. */
function marginOf(text: string, { start }: Span): string | undefined {
  const before = text.slice(lineStartOf(text, start), start);
  return before.trim() === "" ? before : undefined;
}

const endsLine = (text: string, { end }: Span): boolean => /^[ \t]*(?:[\r\n]|$)/.test(text.slice(end, end + 200));

/** An own member's value, with the indentation for a statement of its own. */
export function ownValueOf({ module }: ObjectLayout, member: OwnMember): CodeExpression {
  const margin = member.hasMultilineString ? undefined : marginOf(module.text, member);
  const lines = margin ? [...module.textOf(member.value).matchAll(new RegExp(`(?<=\\n)${margin}`, "g"))] : [];
  const outdents = lines.map(({ 0: blanks, index }) => {
    const start = member.value.start + index;
    return replace(module, { start, end: start + blanks.length });
  });
  const value = code.verbatim(module, member.value, outdents);
  return member.isSequence ? ast.parenthesizedExpression(value) : value;
}

/** Statements in place of the object, one for each key. The comments between its members come along. */
export function statementsFor(layout: ObjectLayout, print: (key: Key) => Parts | undefined): Parts[] {
  const { module, parts, keys, comments } = layout;
  const loose = comments.filter(
    (comment) => !parts.some((part) => part.kind === "own" && contains(part.value, comment)),
  );
  // `...a, // why` is about `a`, and must not end up above what follows.
  const positionOf = (item: Span): number => {
    const previous = "kind" in item ? undefined : parts.findLast(({ end }) => end <= item.start);
    const isBeside =
      previous && !module.text.slice(previous.end, item.start).includes("\n") && endsLine(module.text, item);
    return isBeside ? previous.start : item.start;
  };
  const items = [...loose, ...parts].sort((a, b) => positionOf(a) - positionOf(b));
  const lines = items.flatMap((item): Parts[] =>
    "kind" in item
      ? keys
          .filter(({ first }) => first === item)
          .map(print)
          .filter((each) => each !== undefined)
      : [[module.textOf(item)]],
  );
  // A last `//` would swallow the code that follows the statement on its line.
  const [last] = lines.at(-1) ?? [];
  const swallows = typeof last === "string" && last.startsWith("//") && !endsLine(module.text, layout.statement);
  return swallows ? [...lines, [""]] : lines;
}

/** Only the parts that change are edited, so own members and comments stay as they are. */
export function spellLiteral(layout: ObjectLayout, sources: SpreadSources): Edit[] {
  const { module, object, parts, keys } = layout;
  const { text } = module;
  const memberFor = ({ name, last }: Key) =>
    last.kind === "own" ? code.verbatim(module, last) : code.property(name, sources.read(last, name));

  if (!/\n|\/\*/.test(module.textOf(object))) return [replace(module, object, code.object(keys.map(memberFor)))];
  return parts.flatMap((part) => {
    const here = keys.filter(({ first }) => first === part);
    if (part.kind === "own" && here[0]?.last === part) return [];
    const margin = marginOf(text, part);
    if (here.length > 0)
      return replace(
        module,
        part,
        ...join(
          here.map((key) => [memberFor(key)]),
          margin === undefined ? ", " : `,\n${margin}`,
        ),
      );
    const [after = "", comments = ""] =
      /^((?:\s*\/\*[\s\S]*?\*\/)*)\s*,?[ \t]*/.exec(text.slice(part.end, object.end)) ?? [];
    const end = part.end + (after.includes(",") ? after.length : 0);
    const lineBreak = margin === undefined ? undefined : /^\r?\n/.exec(text.slice(end, end + 2))?.[0];
    const span = lineBreak
      ? { start: part.start - (margin?.length ?? 0), end: end + lineBreak.length }
      : { start: part.start, end };
    return replace(module, span, after.includes(",") ? comments : "");
  });
}

/** Node's lexer stops at the first `a: b.a` of a literal, but it sees every `exports.a = …`. */
export function spellCommonJs(layout: ObjectLayout, sources: SpreadSources): Edit[] {
  const { graph, module, statement, keys, parts } = layout;
  const canAssign =
    layout.isPlain &&
    layout.isOnlyExport &&
    keys.length > 0 &&
    !graph.cycleOf(module) &&
    keys.every(({ name }) => name !== "__proto__") &&
    // A function takes its name from a key, but not from an assignment to a member.
    parts.every((part) => part.kind === "spread" || (part.form === "value" && !part.needsReceiver));
  if (canAssign) {
    const lines = statementsFor(layout, ({ name, last }) => [
      code.assignment(
        code.member("exports", name),
        last.kind === "own" ? ownValueOf(layout, last) : sources.read(last, name),
      ),
    ]);
    return [replace(module, statement, ...join(lines, "\n"))];
  }
  // The lexer also stops at a computed key, so `__proto__` is written like any other.
  const names = code.object(keys.map(({ name }) => ast.property("init", code.key(name), ast.nullLiteral())));
  const { expression } = code.assignment(code.member("module", "exports"), names);
  const hint = ast.expressionStatement(ast.logicalExpression("&&", ast.numericLiteral(0), expression));
  const comment = "\n// Never runs: it shows Node the names that ES modules can import.\n";
  const end = pastComment(module.text, statement.end);
  const semicolon = module.text[statement.end - 1] === ";";
  return [...spellLiteral(layout, sources), { ...replace(module, { start: end, end }, comment, hint), semicolon }];
}
