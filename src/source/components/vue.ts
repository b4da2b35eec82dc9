import type { SFCBlock, SFCDescriptor } from "@vue/compiler-sfc";
import { library } from "../../util/library.js";
import type { Span } from "../position.js";
import { Unreadable } from "../unreadable.js";
import type { Generated } from "./generated.js";
import { attributeOf, blank, type ComponentOutline, type Script, wordsIn } from "./outline.js";
import { generateTemplate, spanOf, spellingsOf } from "./vue-template.js";

/** A tag of one of these names is Vue's own, whatever is imported. */
const BUILT_IN_TAG =
  /<[\w$.-]+\.([cC]omponent|[tT]eleport|[sS]uspense|[kK]eepAlive|[bB]aseTransition|[tT]ransition(?:Group)?)\b/g;

/** The compiled template's own variables. */
const RENDER_NAMES = [
  "_ctx",
  "_cache",
  "_push",
  "_parent",
  "_attrs",
  "_unref",
  "$props",
  "$setup",
  "$data",
  "$options",
  "$event",
];

const vue = library<typeof import("@vue/compiler-sfc")>("@vue/compiler-sfc");

function descriptorOf(text: string): SFCDescriptor {
  const compiler = vue();
  // The expressions are parsed later, all at once.
  const { descriptor, errors } = compiler.parse(text, {
    sourceMap: false,
    templateParseOptions: { prefixIdentifiers: false },
  });
  compiler.parseCache.clear();
  for (const error of errors) {
    const offset = "loc" in error ? error.loc?.start.offset : undefined;
    // Vue 3 refuses an empty file and Vue 2's functional templates, but both can be read.
    if (/^(?:At least one|<template functional>)/.test(error.message)) continue;
    throw new Unreadable(`Syntax error: ${error.message}`, offset);
  }
  return descriptor;
}

const scriptOf = (block: SFCBlock | null): Script | undefined =>
  block && !block.src ? { ...spanOf(block), lang: block.lang } : undefined;

/** The expressions of `v-bind(a.b)` and `v-bind("a + b")` in a stylesheet. */
function* boundIn(style: SFCBlock): Iterable<Span> {
  const css = style.content.replace(/"[^"\n]*"|'[^'\n]*'|url\([^)]*\)|\/\*[\s\S]*?\*\/|\/\/.*/g, (token) =>
    token.startsWith("/") ? blank(token, /[\s\S]+/) : token,
  );
  const offset = style.loc.start.offset;
  for (const { 0: opening, index } of css.matchAll(/v-bind\s*\(\s*/g)) {
    const start = index + opening.length;
    const brackets = /"[^"]*"|'[^']*'|[()]/g;
    brackets.lastIndex = start;
    let depth = 1;
    for (let token = brackets.exec(css); token; token = depth > 0 ? brackets.exec(css) : null) {
      depth += token[0] === "(" ? 1 : token[0] === ")" ? -1 : 0;
    }
    const expression = depth === 0 ? css.slice(start, brackets.lastIndex - 1).trimEnd() : "";
    const quote = /^(["'])[\s\S]*\1$/.test(expression) ? 1 : 0;
    if (expression) yield { start: offset + start + quote, end: offset + start + expression.length - quote };
  }
}

function generateMarkup(code: Generated, { template, styles, script, scriptSetup }: SFCDescriptor): void {
  // Without `<script setup>`, a template sees only the instance, and nothing that the script declares.
  if (!scriptSetup) return;
  if (template?.src) {
    const tag = { start: code.text.lastIndexOf("<", template.loc.start.offset - 1), end: template.loc.start.offset };
    const words = [script, scriptSetup].flatMap((block) => (block ? [...wordsIn(code.text, spanOf(block))] : []));
    for (const name of new Map(words).keys()) code.mention(name, tag);
  } else if (template?.lang && template.lang !== "html") {
    for (const [word, span] of wordsIn(code.text, spanOf(template))) {
      for (const name of spellingsOf(word)) code.mention(name, span);
    }
  } else generateTemplate(code, template?.ast?.children ?? []);
  for (const style of styles) for (const span of boundIn(style)) code.add("(", span.start).copy(span).add("\n);");
}

export function outlineOfVue(text: string): ComponentOutline {
  const descriptor = descriptorOf(text);
  const { script, scriptSetup, styles } = descriptor;
  const attribute = (block: SFCBlock | null, name: string) => {
    const start = block?.loc.start.offset;
    return start === undefined ? undefined : attributeOf(text, text.lastIndexOf("<script", start - 1), start, name);
  };
  const source = script?.src ? attribute(script, "src") : undefined;
  const builtIns = [...text.matchAll(BUILT_IN_TAG)].flatMap(([, name = ""]) => spellingsOf(name));
  const isGlobal = ({ scoped, module, content }: (typeof styles)[number]) =>
    !(scoped || module) || /:(?::v-)?global\b/.test(content);
  return {
    module: scriptOf(script),
    instance: scriptOf(scriptSetup),
    source: source && { ...source, specifier: script?.src as string },
    generics: attribute(scriptSetup, "generic"),
    effects: styles.filter(isGlobal).map(spanOf),
    reserved: scriptSetup ? [...RENDER_NAMES, ...builtIns] : [],
    generate: (code) => generateMarkup(code, descriptor),
  };
}
