// Astro's frontmatter is found here. Its markup is not parsed: the compiler is WebAssembly and starts slowly.
import type { Span } from "../position.js";
import { Unreadable } from "../unreadable.js";
import { type ComponentOutline, mentionWords, type ParseCode } from "./outline.js";

/** Only comments may come before the frontmatter. */
const OPENING = /^(?:\s|<!--(?:(?!-->)[\s\S])*-->)*---/;

/** It starts a line, or ends one that is no comment. */
const CLOSING = /---(?:(?<=\n[ \t]*---)|(?=[ \t]*(?:<|$))(?<!(?:-|\/\/.*)---))/gm;

/** A line of dashes in a comment or a template string is tried as the end too, up to this many. */
const MAX_ATTEMPTS = 50;

/** Throws `Unreadable`. */
function frontmatterOf(text: string, parse: ParseCode): Span | undefined {
  const start = OPENING.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  const fences = [...text.slice(start).matchAll(CLOSING)];
  const ends = fences.slice(0, MAX_ATTEMPTS).map(({ index }) => start + index);
  // With a single end, the caller finds any syntax error itself.
  const end = ends.length > 1 ? (ends.find((each) => !parse(text.slice(start, each))) ?? ends[0]) : ends[0];
  if (end === undefined) throw new Unreadable("Syntax error: the frontmatter has no closing `---`", start - 3);
  return { start, end };
}

const STYLE = /<style\b((?:"[^"]*"|'[^']*'|[^"'>]){0,999})>([\s\S]*?)<\/style\s*>/g;

/** Astro scopes neither these rules nor a selector that is only `html`, `body` or `:root`. */
const UNSCOPED =
  /:global\b|@(?:import|use|font-face|keyframes|property|tailwind)\b|:root\b|(?<![\w.#-])(?:html|body)\b/;

/** A style with `is:inline` stays in the markup, so it applies only where the component is rendered. */
function globalStylesIn(text: string, from: number): Span[] {
  return [...text.slice(from).matchAll(STYLE)]
    .filter(({ 1: attributes = "" }) => !/\sis:inline\b/.test(attributes))
    .filter(({ 1: attributes = "", 2: rules = "" }) => /\s(?:is:)?global\b/.test(attributes) || UNSCOPED.test(rules))
    .map(({ 0: block, index }) => ({ start: from + index, end: from + index + block.length }));
}

/** Astro's compiler declares these. */
const RESERVED = ["Astro", "Fragment", "Props"];

export function outlineOfAstro(text: string, parse: ParseCode): ComponentOutline {
  const frontmatter = frontmatterOf(text, parse);
  const markup = { start: frontmatter ? frontmatter.end + 3 : 0, end: text.length };
  const outline: ComponentOutline = {
    instance: frontmatter && { ...frontmatter, lang: "astro" },
    effects: globalStylesIn(text, markup.start),
    reserved: [...RESERVED],
    generate(code) {
      if (!frontmatter) return;
      // A type of this name describes `Astro.props`, also if it is imported and nothing else names it.
      const fence = { start: frontmatter.end, end: markup.start };
      code.add("0 as ", fence.start).name("Props", fence).add(";");
      outline.reserved = outline.reserved.concat(mentionWords(code, [markup], [frontmatter]));
    },
  };
  return outline;
}
