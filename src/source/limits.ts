import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Unreadable } from "./unreadable.js";

export const MAX_BYTES = 10_000_000;

/** How deep a syntax tree may be. Every thread's stack holds this much, so the result does not depend on `--jobs`. */
export const MAX_DEPTH = 1500;

export const tooLarge = (): Unreadable => new Unreadable(`The file is larger than ${MAX_BYTES / 1e6} MB`);

export const tooDeep = (offset?: number): Unreadable =>
  new Unreadable(`The code is nested more than ${MAX_DEPTH} levels deep`, offset);

/** The parser's own stack survives at least this many levels. */
const SAFE_LEVELS = 2500;

/** A long comment or string is scanned as code, since it may be neither: `src/*` in a template, or the quote in /'/. */
const SHORT_TEXT = /\/\/.{0,2000}|\/\*[\s\S]{0,2000}?\*\/|"[^"\n]{0,2000}"|'[^'\n]{0,2000}'/;

/** An SVG path is text at any length: it cannot follow a closing quote, and has nothing that leads back to code. */
const SVG_PATH = /"[Mm] ?-?[\d.][\w .,+-]*"/;

/** So is an inlined font or binary: with no slash before it on its line, its quote is not part of a regular expression. */
const BASE64 =
  /["'`](?=data:|[A-Z])(?<=\n[^/\n]{1,200})(?:data:[\w/+.;=-]{0,80},)?[A-Za-z\d+/]{2000}[A-Za-z\d+/]*={0,2}["'`]/;

/** The line break before a statement, since a function declaration has no semicolon to end it. */
const STATEMENT_BREAK = /\n(?=export |const |function |import )|\n(?<=\}\r?\n)(?=[ \t]+function )/;

const TOKEN = new RegExp(
  [SHORT_TEXT, SVG_PATH, BASE64, STATEMENT_BREAK, /[\w$]+|\S/].map(({ source }) => source).join("|"),
  "g",
);

/**
 * Each level of recursion in the parser consumes a token, and ends with its list item or statement at the latest.
 * So the tokens of the unfinished items bound the depth.
 */
function mayOverflow(text: string): boolean {
  if (text.length < 2 * SAFE_LEVELS) return false;
  const floors: number[] = [];
  let floor = 0;
  let depth = 0;
  let beforeReset = 0;
  TOKEN.lastIndex = 0;
  while (TOKEN.test(text)) {
    const end = TOKEN.lastIndex;
    switch (text[end - 1]) {
      case "(":
      case "[":
      case "{":
        floors.push(floor);
        floor = ++depth;
        break;
      case ")":
      case "]":
      case "}":
        depth = floor;
        floor = floors.pop() ?? 0;
        break;
      case ",":
      case ";":
      case "\n":
        beforeReset = depth;
        depth = floor;
        break;
      default:
        // `if (a) b; else if …` goes on past its semicolon.
        depth = (depth === floor && text.endsWith("else", end) ? beforeReset : depth) + 1;
    }
    if (depth > SAFE_LEVELS) return true;
  }
  return false;
}

/** A native stack overflow kills the process, threads included, so a suspicious text is first tried in a child. */
export function refuseIfFatal(path: string, text: string): void {
  if (!mayOverflow(text)) return;
  const trial = fileURLToPath(new URL("./trial-parse.js", import.meta.url));
  const { status, pid, error } = spawnSync(process.execPath, [trial, path], {
    input: text,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // A child that could not be started says nothing about the text.
  if (error && !pid) throw error;
  if (status !== 0) throw tooDeep();
}

/** Far above `MAX_DEPTH`, since `<br>` and `Array<T>` are counted as open too. */
const MAX_OPEN_TAGS = 20_000;

/** Vue's parser takes quadratic time in the depth of its elements. */
export function refuseDeepMarkup(text: string): void {
  let open = 0;
  for (const { 0: token, index } of text.matchAll(/<\/|\/>|<(?!(?:br|hr|img|input)\b)[a-z]/gi)) {
    open += token.includes("/") ? -1 : 1;
    if (open > MAX_OPEN_TAGS) throw tooDeep(index);
  }
}
