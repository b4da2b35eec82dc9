// A file's name may have characters that mean something where it is to be written.
import type { WrittenPath } from "../../facts/paths/types.js";

/** These would end a string, or start an escape or an expression in it. */
const IN_STRING = /["'`\\\n\r]|\$\{/g;
/** These would end a word of a command or of a setting without quotes. */
const IN_WORD = /[\s()<>&|;$#]/g;
const IN_GLOB = /[*?[\]{}()]/g;
const IN_URL = /[\s"'()<>#?\\]|%(?![\dA-F]{2})/g;

const percentEncoded = (character: string): string =>
  character < "\x80" ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}` : encodeURI(character);

export const asUrl = (path: string): string => path.replace(IN_URL, percentEncoded);

/** A new path as it can stand in the place of `written`. Undefined if it would need escapes that the old one lacks. */
export function quotedLike({ text, syntax, wildcards }: WrittenPath, path: string): string | undefined {
  const isNew = (pattern: RegExp) => path.match(pattern)?.some((found) => !text.includes(found));
  if (syntax === "url") return isNew(IN_URL) || /%[\dA-F]{2}/.test(text) ? asUrl(path) : path;
  return isNew(IN_STRING) || (syntax === "word" && isNew(IN_WORD)) || (wildcards && isNew(IN_GLOB)) ? undefined : path;
}
