import type { AST } from "svelte/compiler";
import { library } from "../../util/library.js";
import type { Span } from "../position.js";
import { Unreadable } from "../unreadable.js";
import { attributeOf, blank, type ComponentOutline, type Script, wordsIn } from "./outline.js";
import { generateAttributes, generateFragment } from "./svelte-markup.js";

/** Markup that a preprocessor turns into HTML. */
const FOREIGN_MARKUP = /(?<=^<template\s+lang=["']?(?!html)\w+["']?\s*>)[\s\S]*(?=<\/template>)/m;

/** The content of the top-level blocks. A `<style>` further in may be a string that the markup puts together. */
const BLOCK_CONTENT = /(?<=^[ \t]{0,2}<(script|style)(?:\s(?:"[^"]*"|'[^']*'|[^"'>]){0,999})?>)[\s\S]*?(?=<\/\1\s*>)/gm;

const svelte = library<typeof import("svelte/compiler")>("svelte/compiler");

function rootOf(text: string): AST.Root {
  const compiler = svelte();
  const attempt = (source: string) => {
    try {
      return compiler.parse(source, { modern: true });
    } catch (error) {
      const { message, position } = error as { message: string; position?: [number, number] };
      if (error instanceof RangeError) throw error;
      return new Unreadable(`Syntax error: ${message.split("\n")[0]}`, position?.[0]);
    }
  };
  const first = attempt(text);
  // Svelte's parser is meant to run after preprocessors, and knows no Sass.
  const root = first instanceof Unreadable ? attempt(blank(text, BLOCK_CONTENT)) : first;
  if (root instanceof Unreadable) throw root;
  return root;
}

export function outlineOfSvelte(text: string): ComponentOutline {
  const foreign = FOREIGN_MARKUP.exec(text);
  const { module, instance, fragment, css, options } = rootOf(foreign ? blank(text, FOREIGN_MARKUP) : text);
  const attribute = (script: AST.Script | null, name: string) =>
    script ? attributeOf(text, script.start, (script.content as unknown as Span).start, name) : undefined;
  const scriptOf = (script: AST.Script | null): Script | undefined => {
    if (!script) return undefined;
    const lang = attribute(script, "lang");
    // One `lang="ts"` counts for both scripts.
    const shared = attribute(script === module ? instance : module, "lang");
    const named = lang ?? shared;
    const { start } = script.content as unknown as Span;
    return { start, end: text.lastIndexOf("</", script.end - 1), lang: named && text.slice(named.start, named.end) };
  };
  const isGlobal =
    css && /:global\b|-global-|@import|@font-face|^<style[^>]*\sglobal\b/.test(text.slice(css.start, css.end));
  return {
    module: scriptOf(module),
    instance: scriptOf(instance),
    generics: attribute(instance, "generics"),
    effects: [...(isGlobal ? [css] : []), ...(options?.customElement?.tag ? [options] : [])],
    // No variable may start with `$`, and `<_Row>` would be an element.
    reserved: text.match(/\$[\w$]*|(?<=<[\w$.]{1,99}\.)_[\w$]*/g) ?? [],
    generate(code) {
      generateAttributes(code, options?.attributes ?? []);
      generateFragment(code, fragment.nodes);
      const words = foreign ? wordsIn(text, { start: foreign.index, end: foreign.index + foreign[0].length }) : [];
      for (const [word, span] of words) code.mention(word, span);
    },
  };
}
