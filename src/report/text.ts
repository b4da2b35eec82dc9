import type { Location } from "../run/result.js";

/** Control characters, and the marks that reverse the direction of text. */
export const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Keeps the user's text on one line, and from driving the terminal. */
export const visible = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character));

/** `file:line:column`, or as much of it as is known. */
export const formatLocation = ({ file, line, column }: Partial<Location>): string =>
  [file, line, column].filter((part) => part !== undefined).join(":");

export function counted(count: number, singular: string): string {
  const plural = singular.endsWith("s") ? `${singular}es` : `${singular}s`;
  return `${count} ${count === 1 ? singular : plural}`;
}
