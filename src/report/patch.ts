import fs from "node:fs";
import path from "node:path";
import { withLineFeeds } from "../source/carriage-returns.js";
import { encode } from "../source/encoding.js";
import { linesOf } from "../source/lines.js";
import { byFile, type Changeset, type FileChange } from "../source/revision.js";
import { colorsFor } from "./colors.js";
import { diffLines, type Replacement } from "./line-diff.js";
import { visible } from "./text.js";

export interface Patchable extends Changeset {
  /** The folder from which the patch names its files. */
  readonly base: string;
}

const CONTEXT = 3;

/** A unified diff in git's format. It holds each file's own bytes, whatever their encoding. */
export function formatPatch(patchable: Patchable): Buffer {
  return Buffer.concat(
    trackedFilesOf(patchable).map((file) => {
      const { before = "", after, encoding = "utf8" } = file.revision ?? {};
      const bytesOf = (text: string) => encode({ text, encoding }).toString("latin1");
      const body = hunks(bytesOf(before), typeof after === "string" ? bytesOf(after) : "");
      return Buffer.concat([
        Buffer.from(header(file, patchable.base).join("")),
        Buffer.from([...body].join(""), "latin1"),
      ]);
    }),
  );
}

const trackedFilesOf = (changeset: Changeset): FileChange[] =>
  byFile(changeset).filter(({ rename }) => !rename?.isIgnored);

/** The same diff for reading: decoded, with control characters spelled out, and with lines that may end at a CR. */
export function displayPatch(patchable: Patchable, color: boolean): string {
  const { bold, cyan, green, red } = colorsFor(color);
  const paints: Record<string, (text: string) => string> = { "@": cyan, "+": green, "-": red };
  const show = (line: string, paint: (text: string) => string = String) => {
    const columns = line.replace(/\r?\n$/, "").split("\t");
    return `${paint(columns.map(visible).join("\t"))}\n`;
  };
  return trackedFilesOf(patchable)
    .flatMap((file) => [
      ...header(file, patchable.base).map((line) => show(line, bold)),
      ...Array.from(
        hunks(withLineFeeds(file.revision?.before ?? ""), withLineFeeds(file.revision?.after ?? "")),
        (line) => show(line, paints[line.charAt(0)]),
      ),
    ])
    .join("");
}

function header({ path: file, revision, rename }: FileChange, base: string): string[] {
  const nameOf = (each: string) => path.relative(base, each).replaceAll(path.sep, "/");
  const [from, to] = [nameOf(file), nameOf(rename?.to ?? file)];
  const lines = [`diff --git ${quoted(`a/${from}`)} ${quoted(`b/${to}`)}\n`];
  if (rename && !revision) lines.push("similarity index 100%\n");
  if (rename) lines.push(`rename from ${quoted(from)}\n`, `rename to ${quoted(to)}\n`);
  if (!revision) return lines;
  const { isNew, after } = revision;
  if (isNew) lines.push("new file mode 100644\n");
  if (after === null) {
    const isExecutable = (fs.statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & 0o100;
    lines.push(`deleted file mode ${isExecutable ? 100755 : 100644}\n`);
  }
  // An empty file has no hunk, and git takes these two lines for the start of one.
  if (isNew && after === "") return lines;
  // The tab tells `patch` where a name with spaces ends.
  const side = (name: string) => quoted(name) + (name.includes(" ") ? "\t" : "");
  return [
    ...lines,
    `--- ${isNew ? "/dev/null" : side(`a/${from}`)}\n`,
    `+++ ${after === null ? "/dev/null" : side(`b/${to}`)}\n`,
  ];
}

/** Git's C-style quoting. */
function quoted(name: string): string {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = name
    .replace(/["\\]/g, "\\$&")
    .replace(/\p{Cc}/gu, (character) => Array.from(Buffer.from(character), octal).join(""));
  return escaped === name ? name : `"${escaped}"`;
}

function* hunks(oldText: string, newText: string): Generator<string> {
  const before = linesOf(oldText);
  const after = linesOf(newText);
  for (const group of nearEachOther(diffLines(before, after))) {
    const first = group[0] as Replacement;
    const last = group.at(-1) as Replacement;
    const lead = Math.min(CONTEXT, first.oldStart);
    const offsetMap = Math.min(CONTEXT, before.length - last.oldEnd);
    const oldRange = range(first.oldStart - lead, last.oldEnd + offsetMap);
    yield `@@ -${oldRange} +${range(first.newStart - lead, last.newEnd + offsetMap)} @@\n`;
    let at = first.oldStart - lead;
    for (const { oldStart, oldEnd, newStart, newEnd } of group) {
      yield* marked(" ", before.slice(at, oldStart));
      yield* marked("-", before.slice(oldStart, oldEnd));
      yield* marked("+", after.slice(newStart, newEnd));
      at = oldEnd;
    }
    yield* marked(" ", before.slice(at, at + offsetMap));
  }
}

function nearEachOther(replacements: readonly Replacement[]): Replacement[][] {
  const groups: Replacement[][] = [];
  for (const replacement of replacements) {
    const group = groups.at(-1);
    if (group && replacement.oldStart - (group.at(-1) as Replacement).oldEnd <= 2 * CONTEXT) group.push(replacement);
    else groups.push([replacement]);
  }
  return groups;
}

const range = (start: number, end: number): string => `${end > start ? start + 1 : start},${end - start}`;

function* marked(mark: string, lines: readonly string[]): Generator<string> {
  for (const line of lines) {
    if (line.endsWith("\n")) yield mark + line;
    else yield* [`${mark}${line}\n`, "\\ No newline at end of file\n"];
  }
}
