// What can be told of a text that is not parsed: markup, config, or code with a syntax error.

/** Whatever could be a specifier or a path. */
export interface PathMention {
  text: string;
  start: number;
  /** It follows `from`, `import` or `require`, so it is a specifier for sure. */
  isImported: boolean;
}

const MENTION =
  /(["'`])([\w@.~#$/<][^\s"'`]{0,200})\1|(?<=^|[\s=(:,[])\.{0,2}\/?[\w@.$/-]{1,200}\.(?:[cm]?[jt]s|[jt]sx)\b/gm;
const FENCED = /^[ \t]*(`{3,}|~{3,})[\s\S]*?^[ \t]*\1/gm;

export function scan(path: string, whole: string): PathMention[] {
  // Of Markdown only the imports run, and not those that it merely shows.
  const isProse = /\.(?:mdx?|markdown)$/i.test(path);
  const text = isProse ? whole.replace(FENCED, (block) => " ".repeat(block.length)) : whole;
  const mentions = new Map<string, PathMention>();
  for (const { 0: bare, 2: quoted, index: start } of text.matchAll(MENTION)) {
    const mention = (quoted ?? bare).replace(/^<rootDir>/, ".");
    if (mentions.get(mention)?.isImported || /^[a-z]+:\/\/|[<>]/.test(mention)) continue;
    const before = text.slice(Math.max(0, start - 24), start);
    const isImported = /(?:from|import|require)\s*\(?\s*$/.test(before);
    const counts = isImported || (isProse ? /\bsrc=$/.test(before) : /\/|\.\w+$/.test(mention));
    if (counts && (isImported || !mentions.has(mention))) mentions.set(mention, { text: mention, start, isImported });
  }
  return [...mentions.values()];
}

const LAUNCH =
  /(?:Worker|\bfork|\bspawn(?:Sync)?|execFile(?:Sync)?|\bregister|addModule|importScripts|Piscina|Tinypool)\([^;]{0,160}?["'`]([\w@./-]+\.[cm]?[jt]s)["'`]/g;

/** The files that code starts by their path, as in `new Worker("./job.js")`. */
export const launchesIn = (text: string): PathMention[] =>
  [...text.matchAll(LAUNCH)].map(({ 0: call, 1: path = "", index }) => ({
    text: path,
    start: index + call.length - path.length - 2,
    isImported: false,
  }));
