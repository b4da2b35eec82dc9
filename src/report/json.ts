import { UNPRINTABLE, unicodeEscape } from "./text.js";

/** JSON that is safe on a terminal too: JSON.stringify leaves controls above U+001F as they are. */
export function formatJson(value: unknown): string {
  const json = JSON.stringify(value, null, 2);
  return `${json.replace(UNPRINTABLE, (character) => (character === "\n" ? character : unicodeEscape(character)))}\n`;
}
