// Global names in text that has no syntax tree: markup, handlers inside strings, and code that does not parse.
import { dirname, join, sep } from "node:path";
import { type Explorer, isSource, type Module, type Place, perGraph } from "../../src/sdk/index.js";
import { HANDLER, handlerWordsOf } from "./facts/mentions.js";
import type { Word } from "./facts/words.js";
import { wordsIn, wordsInMatches } from "./facts/words.js";
import { mayHoldHandler } from "./prefilters.js";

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

/** Of an Astro or MDX file, only the scripts have a syntax tree. Spaces take their place. */
function markupOf({ path, text, facts }: Module): { path: string; text: string } {
  let markup = text;
  for (const { start, end } of facts.component?.scripts ?? [])
    markup = markup.slice(0, start).padEnd(end) + markup.slice(end);
  return { path, text: markup };
}

export const unparsedNamesOf = perGraph((graph: Explorer): UnparsedNames => {
  const found: UnparsedNames = { words: new Map(), scripts: new Map(), hasPages: false };
  const addWords = (path: string, words: readonly Word[]) => {
    for (const { name, start, writes, isMember } of words)
      if (!isMember && (writes || !found.words.has(name))) found.words.set(name, { place: { path, start }, writes });
  };
  const mayHoldCode = (path: string) => isSource(path) || MARKUP.test(path) || OTHER_CODE.test(path);
  function* texts(): Iterable<{ path: string; text?: string }> {
    yield* graph.unparsedTexts(mayHoldCode);
    for (const module of graph.modules.values()) if (MARKUP.test(module.path)) yield markupOf(module);
  }
  for (const { path, text } of texts()) {
    if (text === undefined) found.unreadable ??= { path, start: 0 };
    else if (!MARKUP.test(path)) addWords(path, wordsIn(text));
    else {
      found.hasPages ||= !path.endsWith(".svg");
      addWords(path, wordsInMatches(text, CODE_IN_MARKUP));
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
  for (const module of [...graph.modules.values()].filter(mayHoldHandler)) {
    addWords(module.path, module.read(handlerWordsOf));
    // The plain attributes of a component's markup are not in its syntax tree.
    if (module.facts.component) addWords(module.path, wordsInMatches(module.text, HANDLER));
  }
  return found;
});
