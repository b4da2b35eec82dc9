// Names that a file spells without referring to a variable: as a member, as a key, or inside a string.
import { append } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { stringOf } from "../../../src/sdk/syntax.js";
import { descendantsOf } from "./nodes.js";
import type { Word } from "./words.js";
import { wordsIn, wordsInMatches } from "./words.js";

/** An event handler in markup: `<a onclick="save()">` or `href="javascript:save()"`. */
export const HANDLER = /\bon[a-z]+=\\?("[^"\n]*|'[^'\n]*)|javascript:([^"'`\n]*)/gi;

const isText = (node: Node): boolean => node.type === "TemplateLiteral" || stringOf(node) !== undefined;

/** Every identifier, and every word in a string. Comments do not count. */
export function mentionsOf(tree: Tree): Map<string, number[]> {
  const mentions = new Map<string, number[]>();
  for (const node of descendantsOf(tree.program)) {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") append(mentions, node.name, node.start);
    const text = node.type === "TemplateElement" ? node.value.cooked : stringOf(node);
    for (const { name } of wordsIn(text ?? "")) append(mentions, name, node.start);
  }
  return mentions;
}

/** The words in the handlers that a file writes, as markup in a string or with `setAttribute("onclick", …)`. */
export function handlerWordsOf(tree: Tree): Word[] {
  const strings = new Set<Node>();
  for (let node of descendantsOf(tree.program).filter(isText)) {
    // A handler may be spread over the pieces of a concatenation, or be the value of a JSX attribute.
    while (node.parent?.type === "BinaryExpression" || node.parent?.type === "JSXAttribute") node = node.parent;
    strings.add(node);
  }
  return [...strings].flatMap((node) => {
    const siblings: Node[] = node.parent?.type === "CallExpression" ? node.parent.arguments : [];
    const isHandler = /^on[a-z]+$/.test(stringOf(siblings[siblings.indexOf(node) - 1]) ?? "");
    return isHandler ? wordsIn(tree.textOf(node), node.start) : wordsInMatches(tree.textOf(node), HANDLER, node.start);
  });
}
