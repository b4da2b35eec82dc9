import type { AST } from "svelte/compiler";
import type { Span } from "../position.js";
import type { Generated } from "./generated.js";

type Child = AST.Fragment["nodes"][number];
type Attribute = AST.ElementLike["attributes"][number];

/** Svelte's types leave out the offsets that its JavaScript nodes have. */
const spanOf = (node: object): Span => node as Span;

function evaluate(code: Generated, expression: object | null | undefined, after = ""): void {
  if (expression) code.add("(", spanOf(expression).start).copy(spanOf(expression)).add(`\n)${after};`);
}

function generateValue(code: Generated, value: AST.Attribute["value"]): void {
  for (const part of value === true ? [] : [value].flat())
    if (part.type === "ExpressionTag") evaluate(code, part.expression);
}

function generateAttribute(code: Generated, attribute: Attribute): void {
  const { text } = code;
  const nameStart = text[attribute.start] === "{" ? attribute.start : text.indexOf(":", attribute.start) + 1;
  switch (attribute.type) {
    case "Attribute": {
      const { value } = attribute;
      const isShorthand = text[attribute.start] === "{" && value !== true && "expression" in value;
      if (isShorthand) code.shorthands.add(spanOf(value.expression).start);
      return generateValue(code, value);
    }
    case "StyleDirective":
      if (attribute.value !== true) return generateValue(code, attribute.value);
      return code.mention(attribute.name, { start: nameStart, end: nameStart + attribute.name.length });
    case "BindDirective":
    case "ClassDirective":
      if (spanOf(attribute.expression).start === nameStart)
        return code.mention(attribute.name, spanOf(attribute.expression));
      // `bind:value={get, set}` assigns nothing itself.
      return evaluate(
        code,
        attribute.expression,
        attribute.type === "BindDirective" && /^(?:Identifier|Member)/.test(attribute.expression.type) ? " = 0" : "",
      );
    case "UseDirective":
    case "TransitionDirective":
    case "AnimateDirective":
      code.path(attribute.name, nameStart).add("();");
      return evaluate(code, attribute.expression);
    case "LetDirective":
      return;
    default:
      return evaluate(code, attribute.expression);
  }
}

export function generateAttributes(code: Generated, attributes: readonly Attribute[]): void {
  for (const attribute of attributes) generateAttribute(code, attribute);
}

const fillsSlot = (node: Child): boolean =>
  "attributes" in node && node.attributes.some((each) => each.type === "Attribute" && each.name === "slot");

function generateElement(code: Generated, element: AST.ElementLike): void {
  const { type, attributes, fragment } = element;
  if (type === "Component") code.tags(element, element.name);
  else if (type === "SvelteComponent") evaluate(code, element.expression);
  else if (type === "SvelteElement" && element.tag.type !== "Literal") evaluate(code, element.tag);

  // A component's `let:` is for its default slot, unless the component itself fills a slot.
  const isComponent = type === "Component" || type === "SvelteComponent" || type === "SvelteSelf";
  const isForDefaultSlot = isComponent && !fillsSlot(element);
  const lets = attributes.filter((attribute) => attribute.type === "LetDirective");
  const isOutside = (node: Child) => lets.length > 0 && isForDefaultSlot && fillsSlot(node);
  const declare = () => {
    for (const each of lets)
      (each.expression ? code.copy(spanOf(each.expression)) : code.name(each.name, each)).add(",");
  };
  const inside = () => {
    if (!isForDefaultSlot) generateAttributes(code, attributes);
    generateBlock(
      code,
      fragment.nodes.filter((node) => !isOutside(node)),
    );
  };
  if (isForDefaultSlot) generateAttributes(code, attributes);
  if (lets.length > 0) code.scope(element, declare, inside);
  else inside();
  generateFragment(code, fragment.nodes.filter(isOutside));
}

const extentOf = (nodes: readonly Span[]): Span => ({ start: nodes[0]?.start ?? 0, end: nodes.at(-1)?.end ?? 0 });

/** What a fragment declares is visible in it alone. */
function generateBlock(code: Generated, nodes: readonly Child[] = [], pattern?: object | null): void {
  const declares = pattern || nodes.some(({ type }) => /^(?:ConstTag|DeclarationTag|SnippetBlock)$/.test(type));
  if (!declares) return generateFragment(code, nodes);
  const extent = extentOf(pattern ? [spanOf(pattern), ...nodes] : nodes);
  code.scope(
    extent,
    () => pattern && code.copy(spanOf(pattern)),
    () => generateFragment(code, nodes),
  );
}

function generateEach(code: Generated, block: AST.EachBlock): void {
  const { expression, context, index, key, body, fallback } = block;
  evaluate(code, expression);
  const declare = () => {
    if (context) code.copy(spanOf(context)).add(",");
    if (index) code.name(index, block);
  };
  code.scope({ start: spanOf(expression).end, end: body.nodes.at(-1)?.end ?? block.end }, declare, () => {
    evaluate(code, key);
    generateFragment(code, body.nodes);
  });
  generateBlock(code, fallback?.nodes);
}

function generateSnippet(code: Generated, snippet: AST.SnippetBlock): void {
  const bodyStart = snippet.body.nodes[0]?.start ?? code.text.lastIndexOf("{", snippet.end - 1);
  const signature = { start: spanOf(snippet.expression).start, end: code.text.lastIndexOf("}", bodyStart - 1) };
  code.add("async function ", snippet.start).copy(signature).add("{");
  generateFragment(code, snippet.body.nodes);
  code.add("}", snippet.end);
}

function generateNode(code: Generated, node: Child): void {
  switch (node.type) {
    case "Text":
    case "Comment":
      return;
    case "ExpressionTag":
    case "HtmlTag":
    case "RenderTag":
    case "AttachTag":
      return evaluate(code, node.expression);
    case "DebugTag":
      for (const identifier of node.identifiers) code.mention(identifier.name, spanOf(identifier));
      return;
    case "ConstTag":
    case "DeclarationTag": {
      const start = node.start + code.text.slice(node.start, node.end).search(/\w/);
      code.copy({ start, end: node.end - 1 }).add("\n;");
      return;
    }
    case "IfBlock":
      evaluate(code, node.test);
      generateBlock(code, node.consequent.nodes);
      return generateBlock(code, node.alternate?.nodes);
    case "EachBlock":
      return generateEach(code, node);
    case "AwaitBlock":
      evaluate(code, node.expression);
      generateBlock(code, node.pending?.nodes);
      generateBlock(code, node.then?.nodes, node.value);
      return generateBlock(code, node.catch?.nodes, node.error);
    case "KeyBlock":
      evaluate(code, node.expression);
      return generateBlock(code, node.fragment.nodes);
    case "SnippetBlock":
      return generateSnippet(code, node);
    default:
      return generateElement(code, node);
  }
}

export function generateFragment(code: Generated, nodes: readonly Child[]): void {
  for (const node of nodes) generateNode(code, node);
}
