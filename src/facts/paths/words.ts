// The paths in shell commands and in the settings of tools. No tool's schema is known here: whatever looks like a path is
// listed, and it counts only if it then turns out to name a file of the project.
import type { ListTraits, PathTraits, WrittenPath } from "./types.js";

const WORD =
  /(?:[\p{L}\p{N}_@.~$/*?!%+\\-]|<\w+>|\{[^\s{}"']*\}|\[[^\s[\]"',/]+\](?=[./])|(?<=[/@+!*])\([\w|.-]+\)|:\/\/)+/gu;
/** `<rootDir>/`, `${workspaceFolder}/`, `{projectRoot}/`, `$PWD/` and `%PUBLIC_URL%/` stand for where the path starts. */
const PLACEHOLDER = /^!?(?:(?:<\w+>|\$?\{\w+(?::\w+)?\}|\$\w+|%\w+%)\/)?/;
const HAS_EXTENSION = /[^/.]\.[a-z]\w*$/i;

/** Anything longer is data, such as an inlined font. */
export const MAX_LENGTH = 2000;

export const hasWildcards = (text: string): boolean => /[*?]|\{[^{}]*,|[@+!]\(/.test(text);

/** It has a slash or an extension, which an ordinary word lacks. */
export const looksLikePath = (text: string): boolean =>
  !/:\/\/|[\n\\]/.test(text) && (text.includes("/") || HAS_EXTENSION.test(text) || text === "..");

/** The path that a word spells. `start` is the word's offset in its file. */
export function pathInWord(word: string, start: number, traits: PathTraits): WrittenPath {
  const lead = PLACEHOLDER.exec(word)?.[0].length ?? 0;
  // Jest fills in the `$1` of `<rootDir>/src/$1`.
  const [, text = "", tail] = /^(.*?)((?<=\/)[^/]*\$[\d{].*)?$/s.exec(word.slice(lead)) ?? [];
  const path: WrittenPath = { ...traits, text, start: start + lead, end: start + lead + text.length };
  if (tail !== undefined) return { ...path, tail: "\0", purpose: undefined };
  if (word.startsWith("!")) path.purpose = undefined;
  return hasWildcards(text) ? { wildcards: "glob", ...path } : path;
}

/** These take a script or a subcommand where others take a folder: `npm test` does not name the folder `test`. */
const TAKES_NO_FOLDER = /^(?:npm|pnpm|yarn|bun|npx|deno|turbo|nx|lerna|make|git|docker|echo|run-[sp]|npm-run-all)$/;
const TAKES_FOLDER_FIRST = /^(?:cd|rm|cp|ls|mkdir|rimraf|mocha|jest|ava|tap|tape|\w*lint|prettier|babel|swc|COPY|ADD)$/;
const SUBCOMMAND = /^(?:test|build|dev|start|run|serve|lint|check|docs|bench|preview|watch|generate|deploy|migrate)$/;
const RUNS_MODULE = /^(?:node|nodemon|tsx|ts-node|babel-node)$/;
const NAMES_NO_PATH = /^--?(?:mode|env|name|filter|reporter|format|target|tag|grep|project-name|platform)$/;

/** Whether a word without a slash or an extension is in a place where it would name a folder or a module. */
function mayBeOperand(word: string, earlier: readonly string[]): boolean {
  const [command = "", second] = earlier[0] === "npx" ? earlier.slice(1) : earlier;
  if (!command || word.startsWith("-") || NAMES_NO_PATH.test(earlier.at(-1) ?? "")) return false;
  if (TAKES_NO_FOLDER.test(command)) return /^(?:--prefix|--cwd|--dir|-C)$/.test(earlier.at(-1) ?? "");
  return second !== undefined || TAKES_FOLDER_FIRST.test(command) || !SUBCOMMAND.test(word);
}

/** A second glob is written as the first is, within the same quotes. */
function separatorAt(text: string, start: number): string {
  const quote = /\\?["']$/.exec(text.slice(Math.max(0, start - 2), start))?.[0] ?? "";
  return `${quote} ${quote}`;
}

/** The words of a text. A backslash before a quote belongs to that quote, as in a command within JSON. */
export function* wordsOf(text: string): Iterable<{ word: string; index: number }> {
  for (const { 0: match, index } of text.matchAll(WORD)) {
    const word = match.replace(/\\+$/, "");
    if (word && word.length <= MAX_LENGTH) yield { word, index };
  }
}

/** The paths in a line of shell commands. After a `cd`, they start in that folder. */
export function pathsInCommand(line: string, offset: number, traits: Pick<PathTraits, "from" | "via">): WrittenPath[] {
  const paths: WrittenPath[] = [];
  let { via } = traits;
  for (const { 0: command, index: start } of line.matchAll(/(?:[^&|;]|(?<=\([\w|.-]*)\|)+/g)) {
    const earlier: string[] = [];
    for (const { word, index } of wordsOf(command)) {
      const isAssignment = earlier.length === 0 && [command[index - 1], command[index + word.length]].includes("=");
      if (looksLikePath(word) || mayBeOperand(word, earlier)) {
        const runsModule = RUNS_MODULE.test(earlier[0] ?? "") && !earlier.includes("--test");
        const lookup = runsModule ? "module" : looksLikePath(word) ? "any" : "exact";
        // The value of an option is one word.
        const isOperand = command[index - 1] !== "=" && !/^--(?!test$)\w/.test(earlier.at(-1) ?? "");
        const separator = isOperand ? separatorAt(command, index) : undefined;
        const place = {
          from: traits.from,
          via,
          isViaWritten: via !== undefined,
          list: offset + start,
          syntax: "word",
        } as const;
        paths.push(pathInWord(word, offset + start + index, { ...place, lookup, purpose: "selects", separator }));
      }
      if (!isAssignment && word !== "cross-env") earlier.push(word);
    }
    if (earlier[0] === "cd" && earlier[1]) via = via ? `${via}/${earlier[1]}` : earlier[1];
  }
  return paths;
}

/** Under such a key, even a plain word names a folder. */
const PATH_KEY =
  /(?:dirs?|directory|directories|roots?|paths?|folders?|cwd|include|exclude|ignores?|ignorePatterns|files|entry|input|src|spec|projects|packages|context|assets)$/i;
/** What stands under such a key is shown to people, or is part of an address. */
const LABEL_KEY =
  /^(?:name|displayName|title|label|description|message|text|link|url|href|to|destination|source|slug)$/;
const COMMAND_KEY = /^(?:commands?|cmd|run|script|exec|\w*Cmd)$|\*/;

/** The paths in a string of a tool's config, which stands under `key`. */
export function pathsInSetting(text: string, start: number, key: string, inList: ListTraits = {}): WrittenPath[] {
  if (text.length > MAX_LENGTH) return [];
  if (/\s/.test(text) && COMMAND_KEY.test(key)) return pathsInCommand(text, start, { from: "config" });
  if (LABEL_KEY.test(key) && !(key === "source" && HAS_EXTENSION.test(text))) return [];
  if (!looksLikePath(text) && !(PATH_KEY.test(key) && /^[\w.-]+$/.test(text))) return [];
  const purpose = hasWildcards(text) && !/ignore|exclude/i.test(key) ? "selects" : undefined;
  const lookup = looksLikePath(text) ? "any" : "exact";
  // `/api` is a route, whatever folders there are.
  if (!text.startsWith("/")) return [pathInWord(text, start, { from: "config", lookup, purpose, ...inList })];
  return HAS_EXTENSION.test(text) ? [pathInWord(text.slice(1), start + 1, { from: "site", lookup: "exact" })] : [];
}

/** The key of a setting is more often a name, such as that of an alias. It counts if it is a glob or has a file's ending. */
export const pathsInKey = (key: string, start: number): WrittenPath[] =>
  key.includes("/") && /\*|\.\w+$|^\.\/.*\/./.test(key) ? pathsInSetting(key, start, "") : [];
