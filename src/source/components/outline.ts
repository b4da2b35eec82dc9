import type { Span } from "../position.js";
import type { Unreadable } from "../unreadable.js";
import type { Generated } from "./generated.js";

/** The span is the content. */
export interface Script extends Span {
  lang: string | undefined;
  /** Where the code is, if markup interrupts it. */
  parts?: Span[];
}

/** Tries a piece of code in the language of the file's scripts, and returns its syntax error. */
export type ParseCode = (code: string) => Unreadable | undefined;

/** The blocks of a component, as its framework's parser finds them. */
export interface ComponentOutline {
  /** It runs once, when the component is loaded. */
  module?: Script;
  /** It runs for each instance. */
  instance?: Script;
  /** `<script src>`; the span is the attribute's value. */
  source?: Span & { specifier: string };
  /** The type parameters in `generic="T"`. */
  generics?: Span;
  /** What reaches beyond the component as soon as it is loaded, such as a global stylesheet. */
  effects: Span[];
  /** Names that would not mean a new variable where the markup uses it. */
  reserved: string[];
  /** Adds statements that do with names what the markup does. */
  generate(code: Generated): void;
}

/** The value of an attribute in the tag before a script's content. */
export function attributeOf(text: string, tagStart: number, contentStart: number, name: string): Span | undefined {
  for (const match of text
    .slice(tagStart, contentStart)
    .matchAll(/([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/dg)) {
    const value = match.indices?.slice(2).find(Boolean);
    if (match[1] === name && value) return { start: tagStart + value[0], end: tagStart + value[1] };
  }
  return undefined;
}

/** Each word of markup that cannot be parsed, with its span. `a-b` is three words: it may be a tag or a subtraction. */
export function* wordsIn(text: string, { start, end }: Span): Iterable<[string, Span]> {
  for (const { 0: word, index } of text.slice(start, end).matchAll(/[\p{ID_Continue}$]+(?:-[\p{ID_Continue}$]+)*/gu)) {
    const span = { start: start + index, end: start + index + word.length };
    for (const part of new Set([word, ...word.split("-")])) yield [part, span];
  }
}

/**
 * Takes each word of unparsed markup for a use, if the scripts have that word too. It returns the other words, which a
 * new variable would capture.
 */
export function mentionWords(code: Generated, markup: readonly Span[], scripts: readonly Span[]): string[] {
  const wordsOf = (spans: readonly Span[]) => spans.flatMap((span) => [...wordsIn(code.text, span)]);
  const inScripts = new Set(wordsOf(scripts).map(([word]) => word));
  const seen = new Set<string>();
  for (const [word, span] of wordsOf(markup)) {
    if (inScripts.has(word) && !seen.has(word)) code.mention(word, span);
    seen.add(word);
  }
  return [...seen].filter((word) => !inScripts.has(word) && !word.includes("-"));
}

/** Spaces in place of the matches, so that every offset stays. */
export const blank = (text: string, pattern: RegExp): string =>
  text.replace(pattern, (found) => " ".repeat(found.length));

/** The text up to the end of the last span, with spaces in place of all that is outside the spans. */
export function keepOnly(text: string, spans: readonly Span[]): string {
  let kept = "";
  for (const { start, end } of spans) {
    // A line break ends a comment on the last line of the span before.
    kept = (kept && `${kept}\n`).padEnd(start) + text.slice(start, end);
  }
  return kept;
}
