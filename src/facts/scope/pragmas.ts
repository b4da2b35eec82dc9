// Comments that steer tools.
import { GAP } from "../../source/comments.js";
import { lineEndOf, skipAt } from "../../source/lines.js";
import type { Facts, Request, Span } from "../types.js";
import { forEachChild, type Node, spanOf } from "./nodes.js";
import type { Tree } from "./tree.js";

const SPACE_AND_COMMENTS = new RegExp(GAP, "y");
const IGNORE_IN_MARKUP = /(?:<!--|\{\s*\/\*)\s*import-codemods-ignore-file(?!\w)/;

/** The outermost node that starts first at or after an offset. */
function nodeAfter(parent: Node, offset: number): Node | undefined {
  let found: Node | undefined;
  forEachChild(parent, (child) => {
    // A component's instance spans the file, so a later child may hold an earlier node.
    if (child.end <= offset || (found && found.start <= child.start)) return;
    const next = child.start >= offset ? child : nodeAfter(child, offset);
    if (next && (!found || next.start < found.start)) found = next;
  });
  return found;
}

export function ignoredSpansOf(tree: Tree): Span[] {
  const { text, component } = tree;
  const isWhole = component && (component.isElsewhere || IGNORE_IN_MARKUP.test(text));
  if (isWhole) return [{ start: 0, end: text.length }];
  if (!text.includes("import-codemods-ignore")) return [];
  return tree.comments.flatMap(({ value, end }) => {
    const pragma = /^[\s*]*import-codemods-ignore(-file)?(?![\w-])/.exec(value);
    if (pragma?.[1]) return { start: 0, end: tree.text.length };
    const statement = pragma && nodeAfter(tree.program, end);
    return statement ? spanOf(statement) : [];
  });
}

export function jsxOf({ walk, comments }: Tree): Facts["jsx"] {
  if (!walk.firstJsx) return undefined;
  const { start } = walk.firstJsx;
  const pragmas = comments.map(({ value }) => (value.includes("@jsx") ? value : "")).join(" ");
  const named = (pattern: RegExp) => pattern.exec(pragmas)?.[1];
  const [factory, fragment] = [named(/@jsx\s+([\w$]+)/), named(/@jsxFrag\s+([\w$]+)/)];
  if (factory || fragment || /@jsxRuntime\s+classic/.test(pragmas)) {
    return { start, factories: [factory ?? "React", fragment ?? "React"] };
  }
  return /@jsxRuntime\s+automatic/.test(pragmas) ? { start, factories: [] } : { start };
}

/** Returns a function that tells why TypeScript reports no error on the line at an offset. */
export function uncheckedLinesOf({ text, comments, program }: Tree): (offset: number) => Request["unchecked"] {
  const pragmas = text.includes("@ts-")
    ? comments.filter(({ value }) => /^[\s*/]*@ts-(?:ignore|expect-error|nocheck)\b/.test(value))
    : [];
  const firstStatement = program.body[0]?.start ?? 0;
  if (pragmas.some(({ value, start }) => value.includes("@ts-nocheck") && start < firstStatement)) return () => "file";
  // A pragma covers the next line that has code.
  const starts = pragmas.map(({ end }) => skipAt(SPACE_AND_COMMENTS, text, end));
  return (offset) => (starts.some((start) => start <= offset && offset <= lineEndOf(text, start)) ? "line" : undefined);
}
