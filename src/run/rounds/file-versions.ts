// What the `files` of a round's changes make of the files that they edit, create and rename.
import { extname, isAbsolute, resolve } from "node:path";
import { Module } from "../../graph/module.js";
import { type ContentEdit, editContent, type FileEdit, type Moves } from "../../project/files/file-edits.js";
import { parseObject } from "../../project/files/json.js";
import { canEncode } from "../../source/encoding.js";
import { isMdx, isNodeScript, isSource } from "../../source/kinds.js";
import { Unreadable } from "../../source/unreadable.js";
import { InputError } from "../../util/input-error.js";
import type { Draft, Update } from "../draft.js";
import { pathsOfEdit } from "./file-claims.js";
import type { Versions } from "./versions.js";

/** The file that an edit needs, and the path that it takes up. */
function endsOf(edit: FileEdit): { source?: string; target?: string } {
  if (edit.kind === "rename-file") return { source: edit.from, target: edit.to };
  return edit.kind === "create-file" ? { target: edit.path } : { source: edit.path };
}

/** Refuses edits of files that are not there, and new paths that are taken. The disk is asked once the rounds are over. */
export function requireApplicable(edits: readonly FileEdit[], moves: Moves, draft: Draft): void {
  const { project } = draft.graph;
  const unlisted = new Set(project.unlisted.map(({ path }) => path));
  const exists = (path: string) => unlisted.has(path) || project.kindAt(path) === "file";
  const filled = new Set<string>();
  for (const edit of edits) {
    const odd = pathsOfEdit(edit).find((path) => !isAbsolute(path) || resolve(path) !== path);
    if (odd !== undefined)
      throw new InputError(`A change names a file by a path that is not absolute and plain: ${odd}`);
    const { source, target } = endsOf(edit);
    if (source && !exists(source)) throw new InputError("is no file of the project, so it cannot be changed", source);
    if (edit.kind === "rename-file" && moves.get(edit.from) !== edit.to)
      throw new InputError("cannot be moved to two places", edit.from);
    if (!target) continue;
    if (filled.has(target)) throw new InputError("would be the path of two files", target);
    if (draft.holds(target) && !moves.has(target))
      throw new InputError("already exists, and is never overwritten", target);
    filled.add(target);
  }
}

function isJson(text: string, path: string): boolean {
  try {
    return Boolean(parseObject(text, path, "jsonc"));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function textToEdit(path: string, draft: Draft): string {
  try {
    return draft.textOf(path);
  } catch (error) {
    throw error instanceof Unreadable ? new InputError(error.message, path) : error;
  }
}

/** The next version of a file that is not a module, or why the edits must not be made. */
export function contentAfter(path: string, edits: readonly ContentEdit[], draft: Draft): Update | string {
  const old = textToEdit(path, draft);
  // This throws for a file that is broken already, and says where.
  if (edits.some(({ kind }) => kind === "edit-json")) parseObject(old, path, "jsonc");
  const spans = edits
    .flatMap((edit) => (edit.kind === "splice-file" ? edit.span : []))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const fit = spans.every(
    ({ start, end }, index) => (spans[index - 1]?.end ?? 0) <= start && start <= end && end <= old.length,
  );
  if (!fit) return "its edits overlap, or lie outside the text";
  const { text, offsetMap } = editContent(old, edits);
  if (!canEncode({ text, encoding: draft.encodingOf(path) }))
    return "the file's encoding lacks a character of the new text";
  if (path.endsWith(".json") && !isJson(text, path) && isJson(old, path)) return "the new text would not be JSON";
  return { path, text, offsetMap };
}

const isCode = (path: string): boolean => isSource(path) || isMdx(path);

/**
 * Parses the new files, and those whose new extension may mean another language. It completes `updates`, which go by old
 * paths, and `created`. Returns the problems by path.
 */
export async function readAtNewPaths(
  moves: Moves,
  updates: Map<string, Update>,
  created: readonly Update[],
  { draft, reader }: Versions,
): Promise<Map<string, string>> {
  const { modules, project } = draft.graph;
  const texts = created.map((update) => ({
    path: update.path,
    text: update.text as string,
    update,
    mustParse: !isMdx(update.path),
  }));
  for (const [from, to] of moves) {
    const isModule = modules.has(from);
    if (extname(from) === extname(to) || !(isModule || (isCode(to) && !isCode(from) && draft.holds(from)))) continue;
    const text = updates.get(from)?.text ?? textToEdit(from, draft);
    const update = { offsetMap: [], ...updates.get(from), path: from, text, module: undefined };
    updates.set(from, update);
    texts.push({ path: to, text, update, mustParse: isModule });
  }
  const problems = new Map<string, string>();
  const code = texts.filter(({ path, text }) => isCode(path) || isNodeScript(path, text));
  await reader.read(code, ({ path, text, update, mustParse }, reading) => {
    if (!("problem" in reading)) update.module = new Module(path, text, reading, project, true);
    else if (mustParse) problems.set(update.path, `the file would not parse at its new path (${reading.problem})`);
  });
  return problems;
}
