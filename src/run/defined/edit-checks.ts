// Checks the edits of someone else's transform. The editor trusts them: one with a wrong span would cut the file up.
import { Claims, spansOf } from "../../edit/claims.js";
import type { Request } from "../../facts/types.js";
import { Module } from "../../graph/module.js";
import { isObject } from "../../project/files/json.js";
import type { Edit } from "../../sdk/contract/change.js";
import type { Context } from "../../sdk/contract/transform.js";
import { isRelinkable } from "../../sdk/edits/repoint.js";

/** Data that has not been checked yet. */
export type Unchecked = Record<string, unknown>;

const isListOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && [...value].every(test);

function problemInSpan(span: unknown, length: number): string | undefined {
  const { start, end } = isObject(span) ? span : ({} as Unchecked);
  if (!Number.isInteger(start) || !Number.isInteger(end))
    return "its span needs a start and an end that are whole numbers";
  const isInside = 0 <= Number(start) && Number(start) <= Number(end) && Number(end) <= length;
  return isInside ? undefined : `its span from ${start} to ${end} is not in the text, which has ${length} characters`;
}

const isNewBinding = (value: unknown): boolean => isObject(value) && typeof value.imported === "string";

const isPart = (value: unknown): boolean =>
  typeof value === "string" || isNewBinding(value) || (isObject(value) && typeof value.type === "string");

const isNewRequest = (value: unknown): boolean =>
  isObject(value) &&
  ["import", "reexport", "star", "require", "dynamic"].includes(value.kind as string) &&
  typeof value.specifier === "string" &&
  isListOf(value.bindings, isNewBinding);

const problemInAdded = ({ add }: Unchecked): string | undefined =>
  isListOf(add, isNewRequest) ? undefined : "its `add` must list requests with a kind, a specifier and bindings";

const problemInRequest = ({ request }: Unchecked, { facts }: Module): string | undefined =>
  facts.requests.includes(request as Request) ? undefined : "its request is not one of that module";

function problemInRelink(edit: Unchecked): string | undefined {
  const request = edit.request as Request;
  if (!isRelinkable(request) && request.kind !== "star")
    return "its request is no statement; use `repoint` or `replace`";
  const isOwn = (binding: unknown) => request.bindings.some((each) => each === binding);
  return isListOf(edit.drop, isOwn) ? problemInAdded(edit) : "its `drop` must list bindings of its request";
}

const CHECKS: Readonly<Record<string, (edit: Unchecked, module: Module) => string | undefined>> = {
  replace: ({ span, parts }, { text }) =>
    problemInSpan(span, text.length) ??
    (isListOf(parts, isPart) ? undefined : "its parts must be strings, nodes or new bindings"),
  repoint: (edit, module) =>
    problemInRequest(edit, module) ??
    problemInSpan(edit.span, module.text.length) ??
    (typeof edit.specifier === "string" ? undefined : "it needs a specifier"),
  remove: ({ span }, { text }) => problemInSpan(span, text.length),
  relink: (edit, module) => problemInRequest(edit, module) ?? problemInRelink(edit),
  insert: (edit, { text }) =>
    (edit.span === undefined ? undefined : problemInSpan(edit.span, text.length)) ?? problemInAdded(edit),
  unexport: ({ exports }, { facts }) =>
    isListOf(exports, (entry) => facts.exports.some((each) => each === entry && each.list))
      ? undefined
      : "its `exports` must be items of that module's export lists",
  "delete-file": () => undefined,
};

export function problemInEdit(edit: unknown, { graph }: Context): string | undefined {
  const kind = isObject(edit) ? String(edit.kind) : "";
  if (!isObject(edit) || !Object.hasOwn(CHECKS, kind))
    return `an edit's kind must be one of ${Object.keys(CHECKS).join(", ")}`;
  const { module } = edit;
  const isCurrent = module instanceof Module && graph.modules.get(module.path) === module;
  const problem = isCurrent
    ? CHECKS[kind]?.(edit, module)
    : "its module is not one of `graph.modules`: it is installed, made up, or from an earlier round";
  return problem && `a ${kind} edit is wrong: ${problem}`;
}

const FILE_FIELDS: Readonly<Record<string, readonly string[]>> = {
  "rename-file": ["from", "to"],
  "create-file": ["path", "text"],
  "splice-file": ["path", "text"],
  "edit-json": ["path"],
};

/** The engine itself refuses paths that are taken or not there, and spans outside a file that is no module. */
export function problemInFileEdit(edit: unknown, { graph }: Context): string | undefined {
  const kind = isObject(edit) ? String(edit.kind) : "";
  const isComplete =
    isObject(edit) &&
    Object.hasOwn(FILE_FIELDS, kind) &&
    FILE_FIELDS[kind]?.every((field) => typeof edit[field] === "string") &&
    (kind !== "edit-json" || Array.isArray(edit.keys));
  if (!isComplete) return "its `files` must be made by renameFile(), createFile(), spliceFile() or editJson()";
  const length = graph.modules.get(edit.path as string)?.text.length ?? Number.MAX_SAFE_INTEGER;
  const problem = kind === "splice-file" ? problemInSpan(edit.span, length) : undefined;
  return problem && `a spliceFile edit is wrong: ${problem}`;
}

/** The first edit that needs text which an earlier one has. Those of one list or request are joined by the editor. */
export function overlapAmong(edits: readonly Edit[]): Edit | undefined {
  const claims = new Map<Module, Claims>();
  const joined = new Set<string>();
  return edits.find((edit) => {
    const { module, kind } = edit;
    const key = `${kind} ${spansOf(edit)[0]?.start} ${module.path}`;
    if ((kind === "relink" || kind === "unexport") && joined.size === joined.add(key).size) return false;
    const claimed = claims.get(module) ?? new Claims(module);
    claims.set(module, claimed);
    if (!claimed.allows(edit)) return true;
    claimed.take(edit);
    return false;
  });
}
