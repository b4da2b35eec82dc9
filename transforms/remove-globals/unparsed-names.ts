// Global names in text that has no syntax tree: markup, handlers inside strings, and code that does not parse.
import { dirname, join, sep } from "node:path";
import { type Explorer, isSource, type Place, perGraph } from "../../src/sdk/index.js";

export interface UnparsedNames {
  /** The first mention of each word; an assignment takes precedence. */
  words: Map<string, { place: Place; writes: boolean }>;
  /** Code that cannot even be read. */
  unreadable?: Place;
  /** How `<script src>` loads a file of the project. */
  scripts: Map<string, "classic" | "module">;
  hasPages: boolean;
}

const MARKUP =
  /\.(?:x?html?|svg|mdx|astro|ejs|erb|hbs|handlebars|mustache|njk|liquid|twig|jinja2?|php|jsp|cshtml|tmpl)$/i;
const OTHER_CODE = /\.(?:coffee|pug|jade|es6?|jsm|marko)$/i;

/** Scripts, expressions in braces, and the attributes that can hold code. Prose, classes and ids do not count. */
const CODE_IN_MARKUP =
  /<script\b[^>]*>([\s\S]*?)<\/script|<style\b[\s\S]*?<\/style|<!--[\s\S]*?-->|\s(?:on\w+|[@:][\w.:-]+|(?:x|v|ng|hx|data)-[\w.:-]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)|javascript:([^">]*)|\{([^{}]*)\}|<%([\s\S]*?)%>/gi;

/** `innerHTML = '<a onclick="save()">'` and `setAttribute("onclick", "save()")`. */
const HANDLER_IN_CODE =
  /\son[a-z]+=\\?("[^"\n]*|'[^'\n]*)|["']on[a-z]+["'],\s*("[^"\n]*|'[^'\n]*|`[^`]*)|javascript:([^"'`\n]*)/g;

const WORD = /([\p{ID_Start}$_][\p{ID_Continue}$]*)(\s*(?:\+\+|--|[-+*/|&?]{0,2}=(?![=>])))?/gu;

export const unparsedNamesOf = perGraph((graph: Explorer): UnparsedNames => {
  const found: UnparsedNames = { words: new Map(), scripts: new Map(), hasPages: false };
  const addWords = (path: string, code: string, offset: number) => {
    for (const { 1: word = "", 2: assigned, index } of code.matchAll(WORD)) {
      const before = code.slice(Math.max(0, index - 12), index);
      // `form.save()` is not the global; `window.save()` and `...save` are.
      if (/(?<!\.|\b(?:globalThis|global|window|self|top|parent|opener)\??)\.$/.test(before)) continue;
      const writes = assigned !== undefined || /(?:\+\+|--|\bfunction\s+)$/.test(before);
      if (writes || !found.words.has(word)) found.words.set(word, { place: { path, start: offset + index }, writes });
    }
  };
  const addMatches = (path: string, text: string, pattern: RegExp) => {
    for (const match of text.matchAll(pattern)) {
      const code = match.slice(1).find(Boolean);
      if (code) addWords(path, code, match.index + match[0].indexOf(code));
    }
  };
  for (const { path, text } of graph.unparsedTexts(
    (path) => isSource(path) || MARKUP.test(path) || OTHER_CODE.test(path),
  )) {
    if (text === undefined) found.unreadable ??= { path, start: 0 };
    else if (!MARKUP.test(path)) addWords(path, text, 0);
    else {
      found.hasPages ||= !path.endsWith(".svg");
      addMatches(path, text, CODE_IN_MARKUP);
      for (const [tag, source = ""] of text.matchAll(/<script\b[^>]*?\ssrc\s*=\s*["']?([^"'\s>?#]+)[^>]*>/gi)) {
        const beside = join(dirname(path), source);
        const ending = sep + join(source.replace(/^[./]+/, ""));
        const files = graph.modules.has(beside)
          ? [beside]
          : [...graph.modules.keys()].filter((file) => file.endsWith(ending));
        for (const file of files)
          if (found.scripts.get(file) !== "classic")
            found.scripts.set(file, /type\s*=\s*["']?module/i.test(tag) ? "module" : "classic");
      }
    }
  }
  for (const { path, text } of graph.modules.values()) addMatches(path, text, HANDLER_IN_CODE);
  return found;
});
