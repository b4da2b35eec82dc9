// Sets one value of a JSON file. Every other byte stays, and new text is laid out like its neighbours.
import type { Node } from "jsonc-parser";
import { jsonc } from "./json.js";

/** The way to a value: `["exports", ".", "import"]`, or `["files", 0]`. */
export type JsonKeys = readonly (string | number)[];

const endOf = (node: Node): number => node.offset + node.length;
const keyOf = (property: Node): string => property.children?.[0]?.value;

/** The white space before a node. */
const gapBefore = (text: string, { offset }: Node): string =>
  text.slice(text.slice(0, offset).trimEnd().length, offset);

const put = (text: string, start: number, end: number, middle: string): string =>
  text.slice(0, start) + middle + text.slice(end);

/** A value as it is written on the line of `at`: across lines only if the file has several. */
function print(text: string, at: number, value: unknown): string {
  const step = /^[ \t]+(?=")/m.exec(text)?.[0];
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", at) + 1))?.[0] ?? "";
  return JSON.stringify(value, undefined, step).replaceAll("\n", (/\r?\n/.exec(text)?.[0] ?? "\n") + indent);
}

const nested = (keys: JsonKeys, value: unknown): unknown =>
  keys.reduceRight((inner, key) => (typeof key === "number" ? [inner] : { [key]: inner }), value);

/** Where `npm init` and `sort-package-json` would put a manifest's `type`: before the first of these. */
const AFTER_TYPE = ["exports", "main", "module", "types", "bin", "files", "scripts", "dependencies"];

/** What parts two entries of an object or list. With one entry, the file's habit after a colon decides. */
function gapIn(text: string, entries: readonly Node[]): string {
  const gap = gapBefore(text, entries.at(-1) as Node);
  return gap || (entries.length === 1 && text.includes('": ') ? " " : "");
}

function withEntry(text: string, parent: Node, key: string | number, value: unknown): string {
  const entries = parent.children ?? [];
  const last = entries.at(-1);
  if (!last) return put(text, parent.offset, endOf(parent), print(text, parent.offset, nested([key], value)));
  const [lastKey, lastValue] = last.type === "property" ? (last.children ?? []) : [];
  const label = lastKey && lastValue ? JSON.stringify(key) + text.slice(endOf(lastKey), lastValue.offset) : "";
  const gap = gapIn(text, entries);
  const entry = label + (gap.includes("\n") ? print(text, last.offset, value) : JSON.stringify(value));
  const next = key === "type" && !parent.parent ? entries.find((each) => AFTER_TYPE.includes(keyOf(each))) : undefined;
  if (next) return put(text, next.offset, next.offset, `${entry},${gap}`);
  // A comment after the last entry is about that entry, and stays on its line.
  const [, comma = "", comment = ""] =
    (gap.includes("\n") && /^(,?)([ \t]*\/\/.*)/.exec(text.slice(endOf(last)))) || [];
  return put(text, endOf(last), endOf(last) + comma.length + comment.length, `,${comment}${gap}${entry}${comma}`);
}

function withoutEntry(text: string, parent: Node, entry: Node): string {
  const entries = parent.children ?? [];
  const index = entries.indexOf(entry);
  const [previous, next] = [entries[index - 1], entries[index + 1]];
  // A comment before the next entry is about that one.
  const comma = /^\s*,\s*/.exec(text.slice(endOf(entry)))?.[0];
  if (next) return put(text, entry.offset, comma ? endOf(entry) + comma.length : next.offset, "");
  return previous ? put(text, endOf(previous), endOf(entry), "") : put(text, parent.offset + 1, endOf(parent) - 1, "");
}

/** `undefined` removes the value. Missing objects on the way are made, and an index past a list's end appends. */
export function withJsonValue(text: string, keys: JsonKeys, value: unknown): string {
  let node = jsonc().parseTree(text, [], { allowTrailingComma: true });
  if (!node) return value === undefined ? text : `${text}${JSON.stringify(nested(keys, value))}\n`;
  for (const [depth, key] of keys.entries()) {
    const parent: Node = node;
    const fits = parent.type === (typeof key === "number" ? "array" : "object");
    // Of two equal keys, `JSON.parse` takes the last.
    const entry =
      typeof key === "number" ? parent.children?.[key] : parent.children?.findLast((each) => keyOf(each) === key);
    if (!fits || !entry) {
      if (value === undefined) return text;
      if (fits) return withEntry(text, parent, key, nested(keys.slice(depth + 1), value));
      return put(text, parent.offset, endOf(parent), print(text, parent.offset, nested(keys.slice(depth), value)));
    }
    if (value === undefined && depth === keys.length - 1) return withoutEntry(text, parent, entry);
    node = entry.type === "property" ? (entry.children?.[1] ?? entry) : entry;
  }
  return put(text, node.offset, endOf(node), print(text, node.offset, value));
}
