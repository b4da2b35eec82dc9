// Finds MDX's ESM blocks by the rules of micromark-extension-mdxjs-esm. A block starts with `import ` or `export ` in the
// first column, where it does not go on a paragraph, and ends at the first blank line at which its code is complete.
import type { Span } from "../position.js";
import { Unreadable } from "../unreadable.js";
import { type ComponentOutline, mentionWords, type ParseCode } from "./outline.js";

const FRONT_MATTER = /\uFEFF?(?:(---|\+\+\+)[ \t]*\r?\n(?:[\s\S]*?\n)??\1[ \t]*(?=\r?\n|$))?/y;
const ESM = /(?:import|export) /y;
/** It may open inside a list item or a quote. */
const FENCE = /((?:[ \t>]|[-*+][ \t]|\d+[.)][ \t])*)(`{3,}(?=[^`\n]*$)|~{3,})[ \t]*(\S*)/my;
/** A heading, a thematic break, or the `:::` of an admonition. No paragraph is open after it. */
const CLOSED_LINE = /^[ \t]*(?::::|#{1,6}(?:\s|$)|(?:[-*_][ \t]*){3,}\s*$)/;
/** It turns the paragraph above into a heading. */
const UNDERLINE = /^[ \t]*(?:=+|-+)\s*$/;
/** An escape, a code span, a comment as Docusaurus allows it, or what may open a tag or an expression. */
const INLINE = /\\.|(?<!`)(`+)(?!`)(?:(?!\n\s*\n)[\s\S])*?(?<!`)\1(?!`)|<!--[\s\S]*?-->|<[\p{ID_Start}$_/>]|[{\n]/gu;
const IN_TAG = /"[^"]*"|'[^']*'|[{>]/g;

/** So many ends are tried for one block or expression. */
const MAX_ATTEMPTS = 300;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const nextLine = (text: string, offset: number): number => text.indexOf("\n", offset) + 1 || text.length;

/** MDX also finds the end of code by trying each possible one. Throws `Unreadable`. */
function endOfCode(text: string, start: number, ends: RegExp, parse: ParseCode): number {
  let end = matchAt(ends, text, start);
  for (let count = 0; end && count < MAX_ATTEMPTS; count++) {
    if (!parse(text.slice(start, end.index))) return end.index;
    end = matchAt(ends, text, end.index + 1);
  }
  throw new Unreadable("Syntax error: the code does not end", start);
}

/** The offset after the expression that opens at `start`. */
function skipExpression(text: string, start: number, parse: ParseCode): number {
  // This needs no parser, and may be no JavaScript: `## Title {#id}` in Docusaurus.
  const simple = matchAt(/\{[^{}`\n"'/]*\}/y, text, start);
  if (simple) return start + simple[0].length;
  // An array takes an expression, a spread, or nothing but comments.
  return endOfCode(text, start + 1, /\}/g, (code) => parse(`[${code}\n]`)) + 1;
}

function skipTag(text: string, start: number, parse: ParseCode): number {
  for (let at = start; ; ) {
    const token = matchAt(IN_TAG, text, at);
    if (!token) throw new Unreadable("Syntax error: the tag does not end", start);
    if (token[0] === ">") return token.index + 1;
    at = token[0] === "{" ? skipExpression(text, token.index, parse) : token.index + token[0].length;
  }
}

/** Passes over a line, and over the further lines that its tags and expressions take. */
function skipLine(text: string, start: number, parse: ParseCode): { end: number; hasText: boolean } {
  let hasText = false;
  for (let at = start; ; ) {
    const { 0: token = "\n", index = text.length } = matchAt(INLINE, text, at) ?? {};
    hasText ||= text.slice(at, index).trim() !== "" || /^[\\`]/.test(token);
    if (token === "\n") return { end: index + 1, hasText };
    if (token === "{") at = skipExpression(text, index, parse);
    else at = /^<[^!]/.test(token) ? skipTag(text, index, parse) : index + token.length;
  }
}

/** A fence ends at one that is as long, or with the list item or quote that it is in. */
function skipFence(text: string, start: number, prefix: string, fence: string): number {
  const closing = new RegExp(`^[ \\t${prefix.includes(">") ? ">" : ""}]*${fence}${fence[0]}*\\s*$`);
  const isNested = prefix.trim() !== "";
  for (let at = nextLine(text, start); at < text.length; at = nextLine(text, at)) {
    const line = text.slice(at, nextLine(text, at));
    if (closing.test(line)) return at + line.length;
    if (isNested && /^[^\s>]/.test(line)) return at;
  }
  return text.length;
}

/** Docusaurus drops the two lines of a fence that is marked `mdx-code-block`, so what is between them runs. */
export const withoutCodeBlockFences = (text: string): string =>
  text.replace(
    /^( *(`{3,4}) *mdx-code-block)(\r?\n[\s\S]*?\n *)\2(?=\r?$)/gm,
    (_all, opening: string, fence: string, content: string) =>
      " ".repeat(opening.length) + content + " ".repeat(fence.length),
  );

/** Throws `Unreadable`. */
function esmBlocksOf(text: string, start: number, parse: ParseCode): Span[] {
  const blocks: Span[] = [];
  const last = Math.max(text.lastIndexOf("\nimport "), text.lastIndexOf("\nexport ")) + 1;
  let isInParagraph = false;
  for (let at = start; at <= Math.max(last, start) && at < text.length; ) {
    const fence = matchAt(FENCE, text, at);
    if (fence) {
      at = skipFence(text, at, fence[1] as string, fence[2] as string);
      isInParagraph = false;
    } else if (!isInParagraph && matchAt(ESM, text, at)) {
      const end = endOfCode(text, at, /\r?\n[ \t]*(?:\r?\n|$)|$/g, parse);
      blocks.push({ start: at, end });
      at = nextLine(text, end);
    } else {
      const { end, hasText } = skipLine(text, at, parse);
      const line = text.slice(at, end);
      isInParagraph = hasText && !CLOSED_LINE.test(line) && !(isInParagraph && UNDERLINE.test(line));
      at = end;
    }
  }
  return blocks;
}

/** The compiler declares the first ones, and the plug-ins of Astro, Docusaurus and others the rest. */
const RESERVED = `MDXContent MDXLayout props components _components _jsx _jsxs _Fragment Fragment Content assets
  contentTitle file frontMatter frontmatter getHeadings metadata toc url`.split(/\s+/);

/** Throws `Unreadable`. */
export function outlineOfMdx(text: string, parse: ParseCode): ComponentOutline {
  const start = matchAt(FRONT_MATTER, text, 0)?.[0].length ?? 0;
  const parts = esmBlocksOf(withoutCodeBlockFences(text), start, parse);
  const [first, last] = [parts[0], parts.at(-1)];
  const outline: ComponentOutline = {
    module: first && last && { start: first.start, end: last.end, parts, lang: "jsx" },
    effects: [],
    reserved: RESERVED,
    generate(code) {
      if (!first) return;
      const starts = [start, ...parts.map(({ end }) => end)];
      const markup = starts.map((from, index) => ({ start: from, end: parts[index]?.start ?? text.length }));
      outline.reserved = RESERVED.concat(mentionWords(code, markup, parts));
    },
  };
  return outline;
}
