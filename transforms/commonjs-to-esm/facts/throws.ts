// Code that may throw although it changes nothing. That is no effect, but it matters for a module that is not always loaded.
import { dottedName, findNode, type Node, stringOf, type Tree, timingOf } from "../../../src/sdk/syntax.js";

export interface ThrowSites {
  /** The first that runs as the file loads, and the first in a function. */
  atLoad?: number;
  later?: number;
}

/** These throw on input that they do not understand. */
const PARSERS = /^(?:JSON\.parse|URL|BigInt|atob|decodeURI(?:Component)?|structuredClone|require\.resolve|Intl\.\w+)$/;

function mayThrow(node: Node): boolean {
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return node.type === "ThrowStatement";
  const name = dottedName(node.callee);
  // A pattern or a flag may be too new for the Node that runs it.
  return PARSERS.test(name) || (name === "RegExp" && /[^gim]/.test(stringOf(node.arguments[1]) ?? ""));
}

export function throwSitesIn({ program }: Tree): ThrowSites {
  const find = (isLater: boolean) =>
    findNode(program, (node) => mayThrow(node) && (timingOf(node) === "later") === isLater);
  return { atLoad: find(false)?.start, later: find(true)?.start };
}
