// The builders of `Change.files`. Paths are absolute, and name a file as it is before the change.
import type { FileEdit } from "../../project/files/file-edits.js";
import type { JsonKeys } from "../../project/files/json-edits.js";
import type { Span } from "../../source/position.js";

export type { FileEdit, Moves } from "../../project/files/file-edits.js";

/** Moves a file, or one of `project.unlisted`, with its mode. It never overwrites: the run fails if `to` stays taken. */
export const renameFile = (from: string, to: string): FileEdit => ({ kind: "rename-file", from, to });

/** The run fails if the path stays taken. */
export const createFile = (path: string, text: string): FileEdit => ({ kind: "create-file", path, text });

/**
 * For text that is not code: HTML, CSS, YAML, or the markup and styles of a component. The span is one of
 * `project.textOf(path)`, or of `module.text` if the file is a module.
 */
export const spliceFile = (path: string, span: Span, text: string): FileEdit => ({
  kind: "splice-file",
  path,
  span,
  text,
});

/** Sets one value of a JSON file, which may have comments, and keeps its layout. `undefined` removes the value. */
export const editJson = (path: string, keys: JsonKeys, value: unknown): FileEdit => ({
  kind: "edit-json",
  path,
  keys,
  value,
});
