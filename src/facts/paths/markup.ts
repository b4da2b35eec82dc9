// The paths in stylesheets, HTML and Markdown, and in the parts of a component that are not its script.
import { blank } from "../../source/components/outline.js";
import { FENCED, specifiersIn } from "../imports/scan.js";
import type { PathTraits, WrittenPath } from "./types.js";
import { hasWildcards } from "./words.js";

/** The path in a URL. Nothing for one that has a scheme or a host, or that a template fills in. */
export function pathInUrl(url: string, start: number, traits: Partial<PathTraits> = {}): WrittenPath[] {
  const [, lead = "", text = ""] = /^(%PUBLIC_URL%\/|<%= ?BASE_URL ?%>|\/(?!\/)|~(?=[\w@]))?([^?#]*)/.exec(url) ?? [];
  if (!text || /^(?:[a-z][\w+.-]*:|\/)|[{}<>]/i.test(text)) return [];
  const from = lead && lead !== "~" ? "site" : "file";
  const span = { start: start + lead.length, end: start + lead.length + text.length };
  // An import of a script or a stylesheet is no URL to the bundler that follows it.
  const syntax = traits.lookup === undefined && !traits.wildcards ? "url" : undefined;
  return [{ lookup: "exact", mayBeAlias: from === "file", syntax, ...traits, ...span, text, from }];
}

/** Each match of a pattern with the `d` flag, as the text and the offset of whichever group matched. */
function* capturesOf(text: string, pattern: RegExp, offset = 0): Iterable<[string, number]> {
  for (const match of text.matchAll(pattern)) {
    const [start, end] = match.indices?.slice(1).find(Boolean) ?? [];
    if (start !== undefined) yield [text.slice(start, end), offset + start];
  }
}

const STRING = /"([^"\n]*)"|'([^'\n]*)'/dg;
const URL_CALL = /\burl\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"')]+))/dgi;
const STYLE_COMMENT = /\/\*[\s\S]*?\*\/|(?<=^|[\s;])\/\/.*/gm;
/** What follows these is one or more strings: `@import (less) "a", "b"`, `composes: a from "./b.css"`. */
const LOADING_RULE =
  /(?:@(?:import|use|forward|require|reference|config|plugin|source)\s*(?:\([\w, ]*\)\s*|not\s+)?|\bfrom\s+|load-css\(\s*)((?:(?:"[^"\n]*"|'[^'\n]*')(?:\s*,\s*)?)+)/dg;
const IMAGE_SET = /image-set\(((?:[^()]|\([^()]*\))*)\)/dg;

export function pathsInStylesheet(whole: string, offset = 0): WrittenPath[] {
  const text = blank(whole, STYLE_COMMENT);
  const stringsIn = (pattern: RegExp) =>
    [...capturesOf(text, pattern, offset)].flatMap(([list, start]) => [...capturesOf(list, STRING, start)]);
  const urls = [...capturesOf(text, URL_CALL, offset), ...stringsIn(IMAGE_SET)];
  return [
    ...urls.flatMap(([url, start]) => pathInUrl(url, start)),
    ...stringsIn(LOADING_RULE).flatMap(([url, start]) =>
      pathInUrl(url, start, hasWildcards(url) ? { wildcards: "glob", purpose: "selects" } : { lookup: "stylesheet" }),
    ),
  ];
}

const URL_ATTRIBUTE =
  /(?<=\s)(?:src|href|xlink:href|poster|data|data-main)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/dgi;
const SOURCE_SET = /(?<=\s)(?:image)?srcset\s*=\s*(?:"([^"]*)"|'([^']*)')/dgi;
const STYLE = /<style\b[^>]*>([\s\S]*?)<\/style|(?<=\s)style\s*=\s*"([^"]*)"/dgi;
const IMPORT_MAP = /<script\b[^>]*importmap[^>]*>([\s\S]*?)<\/script/dgi;
const SCRIPT = /<script\b[^>]*>([\s\S]*?)<\/script/dgi;
/** In a template's expression: `:src="require('./a.png')"`. */
const LOADING_CALL = /\b(?:require|import)\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|`([^`$\n]*)`)\s*\)/dg;

function specifierAt(specifier: string, start: number): WrittenPath[] {
  return pathInUrl(specifier, start, { lookup: specifier.startsWith("/") ? "exact" : "specifier" });
}

export function pathsInHtml(whole: string): WrittenPath[] {
  const text = blank(whole, /<!--[\s\S]*?-->/g);
  const within = (outer: RegExp, inner: RegExp) =>
    [...capturesOf(text, outer)].flatMap(([part, start]) => [...capturesOf(part, inner, start)]);
  const urls = [
    ...capturesOf(text, URL_ATTRIBUTE),
    ...within(SOURCE_SET, /(?:^|,)\s*([^\s,]+)/dg),
    ...within(IMPORT_MAP, /:\s*"([^"]*)"/dg),
  ];
  const imports = [...capturesOf(text, SCRIPT)].flatMap(([code, offset]) =>
    specifiersIn(code).flatMap(({ text: specifier, start }) => specifierAt(specifier, offset + start + 1)),
  );
  return [
    ...urls.flatMap(([url, start]) => pathInUrl(url, start)),
    ...[...capturesOf(text, STYLE)].flatMap(([style, start]) => pathsInStylesheet(style, start)),
    ...[...capturesOf(text, LOADING_CALL)].flatMap(([specifier, start]) => specifierAt(specifier, start)),
    ...imports,
  ];
}

const LINK = /\]\(\s*(?:<([^>\n]+)>|([^\s)]+))|^ {0,3}\[[^\]\n]+\]:[ \t]*(\S+)/dgm;
const FRONT_MATTER = /^\uFEFF?---\r?\n([\s\S]*?)\n---/dg;

/** Links, images and HTML. Code that the page only shows is left out. */
export function pathsInMarkdown(whole: string): WrittenPath[] {
  const text = blank(blank(whole, FENCED), /(?<![`(])`[^`\n]+`(?!`)/g);
  const settings = [...capturesOf(text, FRONT_MATTER)].flatMap(([part, start]) => [
    ...capturesOf(part, /:\s+["']?(\.\.?\/[^\s"']+)/dg, start),
  ]);
  const urls = [...capturesOf(text, LINK), ...settings];
  return [...urls.flatMap(([url, start]) => pathInUrl(url, start)), ...pathsInHtml(text)];
}
