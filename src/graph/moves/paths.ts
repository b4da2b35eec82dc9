// Makes a path follow the file or folder that it names, and the file that holds it.
import { dirname, resolve } from "node:path";
import { isWithin } from "../../util/paths.js";
import type { FileMention, LocatedPath } from "../mentions/types.js";
import { spellingsAfter } from "./endings.js";
import { quotedLike } from "./quoting.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate, MoveReason } from "./types.js";
import { writeNewWay, writeWay } from "./ways.js";

const ENDS_IN_DOTS = /(?:^|\/)\.\.?$/;

export function startAfter({ placeOf }: Relocation, { holder, start }: LocatedPath): string {
  return start.fromHolder === undefined ? placeOf(start.folder) : resolve(dirname(placeOf(holder)), start.fromHolder);
}

/** The fate of a mention that cannot follow. It is held against the moved ones among `files`, or else against its holder. */
export function stuck(
  { moves }: Relocation,
  mention: FileMention,
  reason: MoveReason,
  files: readonly string[],
): MentionFate {
  const moved = files.filter((file) => moves.has(file));
  return { problems: [{ reason, mention, files: moved.length > 0 ? moved : [mention.holder] }] };
}

/** The text that leads to `path` after the move, without a pattern's wildcards. Undefined if none can. */
export function textLeadingTo(relocation: Relocation, mention: LocatedPath, path: string, isFolder: boolean) {
  const { holder, written, start, file, wildcards = "" } = mention;
  const { placeOf } = relocation;
  const text = written.text.slice(start.lead.length, written.text.length - wildcards.length);
  const before = { start: start.folder, path: mention.path, isFolder: !file || isWithin(mention.path, dirname(file)) };
  const after = { start: startAfter(relocation, mention), path, isFolder };
  const style = { prefersDot: Boolean(written.mayBeAlias) || written.from === "config", placeOf };
  const isInReach = isWithin(after.start, path) || !(start.lead || written.isConfined || written.from === "site");
  // Where an alias does not reach, a relative path does.
  if (!isInReach && !written.mayBeAlias) return undefined;
  const way = isInReach
    ? start.lead + writeWay(text, before, after, style)
    : writeNewWay({ ...after, start: dirname(placeOf(holder)) }, text.endsWith("/"));
  // A URL that ends in `..` is that of a folder, but one that ends in a name needs a slash for that.
  const needsSlash = written.syntax === "url" && ENDS_IN_DOTS.test(text) && isFolder && !ENDS_IN_DOTS.test(way);
  return way === start.lead + text ? way : quotedLike(written, needsSlash ? `${way}/` : way);
}

/** For a path that names one file. */
export function followPath(relocation: Relocation, mention: LocatedPath, file: string): MentionFate {
  const moved = relocation.placeOf(file);
  if (moved === file && startAfter(relocation, mention) === mention.start.folder) return {};
  const [path] = spellingsAfter(relocation, { ...mention, file });
  // That a script's `dist/a` is made of the file is a guess. An entry of a manifest has to be made of something.
  if (path === undefined)
    return stuck(relocation, mention, mention.written.isConfined ? "unknown-output" : "possible-mention", [file]);
  const text = textLeadingTo(relocation, mention, path, path !== moved && isWithin(path, moved));
  return text === undefined ? stuck(relocation, mention, "unwritable-mention", [file]) : { text };
}
