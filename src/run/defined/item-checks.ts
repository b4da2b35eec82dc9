// Checks what someone else's transform yields: changes and reports.
import { isAbsolute } from "node:path";
import { inspect } from "node:util";
import { spansOf } from "../../edit/claims.js";
import { isObject } from "../../project/files/json.js";
import type { Change } from "../../sdk/contract/change.js";
import type { Context, Transform } from "../../sdk/contract/transform.js";
import { positionsIn } from "../../source/position.js";
import { catalog } from "../catalog.js";
import { withModuleSplices } from "../rounds/file-claims.js";
import { overlapAmong, problemInEdit, problemInFileEdit, type Unchecked } from "./edit-checks.js";

export const brief = (value: unknown): string =>
  inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 40, maxArrayLength: 3 }).slice(0, 100);

const isPlace = (value: unknown): boolean =>
  isObject(value) &&
  typeof value.path === "string" &&
  isAbsolute(value.path) &&
  Number.isInteger(value.start) &&
  Number(value.start) >= 0;

const AT = "a place, such as module.at(request)";

function problemInReport(
  { at, reason, cause, keptBy, details = {} }: Unchecked,
  { reasons }: Transform,
): string | undefined {
  if (typeof reason !== "string" || !Object.hasOwn(reasons, reason))
    return `the reason ${brief(reason)} is not among its reasons.${catalog.didYouMean(String(reason), Object.keys(reasons))}`;
  if (![at, cause ?? at, keptBy ?? at].every(isPlace)) return `a report's \`at\` and \`cause\` must each be ${AT}`;
  const isDetail = (value: unknown) => typeof value !== "object" || isPlace(value);
  return isObject(details) && Object.values(details).every(isDetail)
    ? undefined
    : "a report's details must be strings, numbers or places";
}

function problemInChange(change: Unchecked, context: Context): string | undefined {
  const { conversions, edits, files = [], subpaths = [] } = change;
  const isConversion = (each: unknown) => isObject(each) && isPlace(each.at) && typeof each.message === "string";
  if (!Array.isArray(conversions) || conversions.length === 0 || !conversions.every(isConversion))
    return `a change needs ${AT}, and a message`;
  if (!Array.isArray(edits) || !Array.isArray(files) || !Array.isArray(subpaths))
    return "a change's edits and files must be lists";
  if (edits.length + files.length === 0) return "a change has no edits; yield a note to report something";
  const problem =
    Array.from(edits, (edit) => problemInEdit(edit, context)).find(Boolean) ??
    Array.from(files, (edit) => problemInFileEdit(edit, context)).find(Boolean);
  if (problem) return problem;
  const overlap = overlapAmong(withModuleSplices(change as unknown as Change, context.graph.modules).edits);
  if (!overlap) return undefined;
  const { line } = positionsIn(overlap.module.text)(spansOf(overlap)[0]?.start ?? 0);
  return `two edits of one change overlap, at ${context.show(overlap.module.path)}:${line}`;
}

export function problemInItem(item: unknown, transform: Transform, context: Context): string | undefined {
  if (isObject(item) && item.kind === "change") return problemInChange(item, context);
  if (isObject(item) && ["left", "kept", "note"].includes(item.kind as string)) return problemInReport(item, transform);
  const hint = isObject(item) && "module" in item ? " An edit goes into the list of a change." : "";
  return `it yielded ${brief(item)}, which is not made by change(), leave(), keep() or note().${hint}`;
}
