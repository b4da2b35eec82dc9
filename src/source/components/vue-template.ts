import type { SFCTemplateBlock } from "@vue/compiler-sfc";
import type { Span } from "../position.js";
import type { Generated } from "./generated.js";
import { wordsIn } from "./outline.js";

type Child = NonNullable<SFCTemplateBlock["ast"]>["children"][number];
type Element = Extract<Child, { tag: string; props: unknown[]; isSelfClosing?: boolean }>;
type Directive = Extract<Element["props"][number], { modifiers: unknown }>;
type Expression = NonNullable<Directive["exp"]>;

// Members of Vue's `NodeTypes` and `ElementTypes`, which its SFC compiler does not export.
const ELEMENT = 1;
const SIMPLE_EXPRESSION = 4;
const INTERPOLATION = 5;
const DIRECTIVE = 7;
const COMPONENT = 1;

const BUILT_IN_DIRECTIVE = /^(?:bind|cloak|else-if|else|for|html|if|model|on|once|pre|show|slot|text|memo)$/;
const BUILT_IN_TAG =
  /^(?:[cC]omponent|[tT]eleport|[sS]uspense|KeepAlive|keep-alive|[tT]ransition|TransitionGroup|transition-group)$/;

export const spanOf = ({ loc }: Pick<Child, "loc">): Span => ({ start: loc.start.offset, end: loc.end.offset });

const camelize = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** The variables that a tag or directive may mean: `my-list` is `myList` or `MyList`. */
export function spellingsOf(name: string): string[] {
  const camel = camelize(name);
  return [...new Set([camel, camel.charAt(0).toUpperCase() + camel.slice(1)])];
}

const contentOf = (expression: Expression): string => (expression.type === SIMPLE_EXPRESSION ? expression.content : "");

/** Copies an expression whose entities Vue has decoded. Each decoded character stands for its whole entity. */
function copy(code: Generated, expression: Expression, from = 0, to = contentOf(expression).length): void {
  const content = contentOf(expression);
  let at = expression.loc.start.offset;
  let index = 0;
  const copyUpTo = (end: number) => {
    const [first, last] = [Math.max(index, from), Math.min(end, to)];
    if (first < last) code.copy({ start: at + first - index, end: at + last - index });
    at += end - index;
    index = end;
  };
  const { start, end } = spanOf(expression);
  for (const { 0: entity, index: offset } of code.text
    .slice(start, end)
    .matchAll(/&(?:#x[\da-f]+;?|#\d+;?|\w+;|(?:amp|lt|gt|quot)(?![\w=]))/gi)) {
    copyUpTo(index + start + offset - at);
    // In `a &b; c` there is no entity.
    if (!entity.startsWith("&amp") && content.startsWith(entity, index)) continue;
    const decoded = String.fromCodePoint(content.codePointAt(index) ?? 32);
    if (from <= index && index < to) code.add(decoded, { start: at, end: at + entity.length });
    at += entity.length;
    index += decoded.length;
  }
  copyUpTo(content.length);
}

function evaluate(code: Generated, expression: Expression | undefined, after = "", from = 0): void {
  if (!expression || contentOf(expression).trim() === "") return;
  code.add("(", expression.loc.start.offset);
  copy(code, expression, from);
  code.add(`\n)${after};`);
}

function generateHandler(code: Generated, handler: Expression): void {
  const content = contentOf(handler).trim();
  // `@click="a.b"` calls `b` on `a`.
  if (/^[\p{ID_Continue}$]+(?:\s*\??\.\s*[\p{ID_Continue}$]+|\[[^\]]+\])+$/u.test(content))
    evaluate(code, handler, "()");
  else if (!content.includes(";") || /^(?:async\s+)?function\b/.test(content)) evaluate(code, handler);
  else {
    const statements = () => {
      copy(code, handler);
      code.add("\n");
    };
    code.scope(spanOf(handler), () => code.add("$event"), statements);
  }
}

function generateArgument(code: Generated, { arg }: Directive): void {
  if (arg?.type !== SIMPLE_EXPRESSION || arg.isStatic) return;
  const { start, end } = spanOf(arg);
  code
    .add("(", start)
    .copy({ start: start + 1, end: end - 1 })
    .add(");");
}

function generateDirective(code: Generated, directive: Directive): void {
  const { name, exp, arg } = directive;
  generateArgument(code, directive);
  if (!BUILT_IN_DIRECTIVE.test(name))
    for (const each of spellingsOf(`v-${name}`)) code.mention(each, spanOf(directive));
  if (name === "slot") return;
  if (name === "bind" && !exp && arg) code.mention(camelize(contentOf(arg)), spanOf(arg));
  else if (name === "on" && exp) generateHandler(code, exp);
  else evaluate(code, exp, name === "model" ? " = 0" : "");
}

function generateTag(code: Generated, element: Element): void {
  const { tag, tagType } = element;
  if (tagType !== COMPONENT || BUILT_IN_TAG.test(tag)) return;
  for (const root of spellingsOf(tag.split(".")[0] as string)) code.tags(spanOf(element), tag, root);
}

/** All of an element that its `v-for` is visible in. */
function generateRepeated(code: Generated, element: Element, outer: readonly Directive[]): void {
  generateTag(code, element);
  let slot: Expression | undefined;
  for (const prop of element.props) {
    if (prop.type === DIRECTIVE) {
      if (!outer.includes(prop)) generateDirective(code, prop);
      if (prop.name === "slot") slot = prop.exp;
    } else if (prop.value && (prop.name === "ref" || (prop.name === "is" && prop.value.content.startsWith("vue:")))) {
      for (const [word, span] of wordsIn(code.text, spanOf(prop.value))) {
        for (const name of prop.name === "ref" ? [word] : spellingsOf(word)) code.mention(name, span);
      }
    }
  }
  const children = () => generateTemplate(code, element.children);
  const [parameters, first, last] = [slot, element.children[0], element.children.at(-1)];
  const inside = first && last ? { start: spanOf(first).start, end: spanOf(last).end } : spanOf(element);
  if (parameters) code.scope(inside, () => copy(code, parameters), children);
  else children();
}

function generateElement(code: Generated, element: Element): void {
  // A condition is tested before the loop on the same element starts.
  const outer = element.props.filter(
    (prop): prop is Directive => prop.type === DIRECTIVE && /^(?:if|else-if|for)$/.test(prop.name),
  );
  for (const { name, exp } of outer) if (name !== "for") evaluate(code, exp);
  const loop = outer.find(({ name }) => name === "for")?.exp;
  const head = loop && /^\s*\(?([\s\S]*?)\)?\s+(?:in|of)\s+/d.exec(contentOf(loop));
  const aliases = head?.indices?.[1];
  if (!loop || !head || !aliases) return generateRepeated(code, element, outer);
  evaluate(code, loop, "", head[0].length);
  // `(, index) in list` skips the value.
  const skipped = /^[\s,]*/.exec(head[1] as string)?.[0].length ?? 0;
  const declare = () => copy(code, loop, aliases[0] + skipped, aliases[1]);
  code.scope(spanOf(element), declare, () => generateRepeated(code, element, outer));
}

export function generateTemplate(code: Generated, children: readonly Child[]): void {
  for (const child of children) {
    if (child.type === ELEMENT) generateElement(code, child);
    else if (child.type === INTERPOLATION) evaluate(code, child.content);
  }
}
