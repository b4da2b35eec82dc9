// What can be told of a text that is not parsed: markup, config, or code with a syntax error.
import { isScript } from "../../source/kinds.js";
import { forEachChild, type Node, stringOf } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Request } from "../types.js";

/** Whatever could be a specifier or a path. */
export interface PathMention {
  text: string;
  start: number;
  /** It follows `from`, `import` or `require`, so it is a specifier for sure. */
  isImported: boolean;
  /** It counts only for the file that it resolves to, and not for others whose path ends like it. */
  isExact?: boolean;
}

const MENTION =
  /(["'`])([\w@.~#$/<][^\s"'`]{0,200})\1|(?<=^|[\s=(:,[])\.{0,2}\/?[\w@.$/-]{1,200}\.(?:[cm]?[jt]s|[jt]sx)\b/gm;
export const FENCED = /^[ \t]*(`{3,}|~{3,})[\s\S]*?^[ \t]*\1/gm;

const BEFORE_SPECIFIER = /(?:from|import|require)\s*\(?\s*$/;

/** Every string that code seems to import, each time that it does. `start` is the offset of its quote. */
export const specifiersIn = (code: string): PathMention[] =>
  [...code.matchAll(MENTION)]
    .filter(({ 2: quoted, index }) => quoted && BEFORE_SPECIFIER.test(code.slice(Math.max(0, index - 24), index)))
    .map(({ 2: text = "", index }) => ({ text, start: index, isImported: true }));

export function scan(path: string, whole: string): PathMention[] {
  // Of Markdown only the imports run, and not those that it merely shows.
  const isProse = /\.(?:mdx?|markdown)$/i.test(path);
  const text = isProse ? whole.replace(FENCED, (block) => " ".repeat(block.length)) : whole;
  const mentions = new Map<string, PathMention>();
  for (const { 0: bare, 2: quoted, index: start } of text.matchAll(MENTION)) {
    const mention = (quoted ?? bare).replace(/^<rootDir>/, ".");
    if (mentions.get(mention)?.isImported || /^[a-z]+:\/\/|[<>]/.test(mention)) continue;
    const before = text.slice(Math.max(0, start - 24), start);
    const isImported = BEFORE_SPECIFIER.test(before);
    const counts = isImported || (isProse ? /\bsrc=$/.test(before) : /\/|\.\w+$/.test(mention));
    if (counts && (isImported || !mentions.has(mention))) mentions.set(mention, { text: mention, start, isImported });
  }
  return [...mentions.values()];
}

const MOCK = /[mM]ock(?:Module|\.module)?\(\s*(?:import\(\s*)?["'`]([^\s"'`]{1,200})["'`]/g;

/** The specifiers that code which is not parsed seems to mock. */
export const mocksIn = (text: string): PathMention[] =>
  [...text.matchAll(MOCK)].map(({ 1: specifier = "", index }) => ({ text: specifier, start: index, isImported: true }));

const LAUNCH =
  /(?:Worker|\bfork|\bspawn(?:Sync)?|execFile(?:Sync)?|\bregister|addModule|importScripts|Piscina|Tinypool)\([^;]{0,160}?["'`]([\w@./-]+\.[cm]?[jt]s)["'`]/g;

/** The files that code starts by their path, as in `new Worker("./job.js")`. */
export const launchesIn = (text: string): PathMention[] =>
  [...text.matchAll(LAUNCH)].map(({ 0: call, 1: path = "", index }) => ({
    text: path,
    start: index + call.length - path.length - 2,
    isImported: false,
  }));

/** Whether a string that is no request's specifier may end like a script's name. Most files need no closer look. */
export function mayHoldScriptPath(text: string, requests: readonly Request[]): boolean {
  let ends: Set<number> | undefined;
  for (const { 0: ending, index } of text.matchAll(/\.[cm]?[jt]sx?["'`]/g)) {
    ends ??= new Set(requests.map(({ literal }) => literal.end));
    if (!ends.has(index + ending.length)) return true;
  }
  return false;
}

/** The strings that are a script's path, as in `route("login", "./auth/login.tsx")`. */
export function scriptPathsOf({ program }: Tree): PathMention[] {
  const paths: PathMention[] = [];
  const visit = (node: Node): void => {
    const text = stringOf(node);
    if (text === undefined) forEachChild(node, visit);
    else if (isScript(text) && !/\s/.test(text))
      paths.push({ text, start: node.start, isImported: false, isExact: true });
  };
  visit(program);
  return paths;
}
