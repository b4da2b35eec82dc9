// Edits of whole files, and of files that are not modules. Paths are absolute, and name a file as it is before the change.
import type { Span } from "../../source/position.js";
import { type OffsetMap, splice } from "../../source/splice.js";
import { groupBy } from "../../util/collections.js";
import { type JsonKeys, withJsonValue } from "./json-edits.js";

/** One step of a change that renames or creates a file, or edits one that is no module. */
export type FileEdit =
  { kind: "rename-file"; from: string; to: string } | { kind: "create-file"; path: string; text: string } | ContentEdit;

export type ContentEdit =
  | { kind: "splice-file"; path: string; span: Span; text: string }
  | { kind: "edit-json"; path: string; keys: JsonKeys; value: unknown };

/** Each file's old path and its new one. */
export type Moves = ReadonlyMap<string, string>;

export const isContentEdit = (edit: FileEdit): edit is ContentEdit =>
  edit.kind === "splice-file" || edit.kind === "edit-json";

export const movesOf = (edits: readonly FileEdit[]): Moves =>
  new Map(edits.flatMap((edit) => (edit.kind === "rename-file" ? [[edit.from, edit.to] as const] : [])));

/** The one splice that covers all the differences of two texts. */
function differenceOf(old: string, text: string): OffsetMap {
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return [head, text.length - tail, head, old.length - tail];
}

/** Splices come first, as their spans are those of the old text. */
export function editContent(old: string, edits: readonly ContentEdit[]): { text: string; offsetMap: OffsetMap } {
  const splices = edits.flatMap((edit) => (edit.kind === "splice-file" ? [{ ...edit.span, text: edit.text }] : []));
  const spliced = splice(old, splices);
  let { text } = spliced;
  for (const edit of edits) if (edit.kind === "edit-json") text = withJsonValue(text, edit.keys, edit.value);
  return text === spliced.text ? spliced : { text, offsetMap: differenceOf(old, text) };
}

/** The texts of the files that are edited or created, by their new paths. */
export function textsAfter(edits: readonly FileEdit[], textOf: (path: string) => string): Map<string, string> {
  const moves = movesOf(edits);
  const texts = new Map<string, string>();
  for (const [path, own] of groupBy(edits.filter(isContentEdit), (edit) => edit.path)) {
    texts.set(moves.get(path) ?? path, editContent(textOf(path), own).text);
  }
  for (const edit of edits) if (edit.kind === "create-file") texts.set(edit.path, edit.text);
  return texts;
}
