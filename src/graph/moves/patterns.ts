// Makes a folder, a glob or a computed path follow the files that it covers.
//
//   import(`./locales/${name}.json`)
//
// If all the files that this matches move to one folder, its text follows. If only `de.json` moves, no text would find
// them all, so the mention stands in the way.
import { dirname } from "node:path";
import { isTypeScript } from "../../source/kinds.js";
import { isWithin, pathFrom } from "../../util/paths.js";
import {
  coverageOf,
  filesCoveredBy,
  isInManifestList,
  isPattern,
  isVague,
  namesOf,
  tailNamer,
} from "../mentions/coverage.js";
import type { LocatedPath } from "../mentions/types.js";
import { folderAfter } from "./endings.js";
import type { Lists } from "./lists.js";
import { startAfter, stuck, textLeadingTo } from "./paths.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate, MentionProblem, MoveReason } from "./types.js";

/** The files that a mention would no longer cover if it named `folder`. A computed one must find each by its old name. */
function lostUnder(
  { placeOf }: Relocation,
  mention: LocatedPath,
  covered: readonly string[],
  folder: string,
): string[] {
  const [covers, nameOf] = [coverageOf(mention), tailNamer(mention)];
  return covered.filter((file) => {
    if (!isWithin(folder, placeOf(file))) return true;
    const inner = pathFrom(folder, placeOf(file));
    if (mention.written.tail === undefined) return !covers(inner);
    return !namesOf(inner).includes(nameOf(pathFrom(mention.path, file)) ?? "");
  });
}

/** The folder to name after the move, and the files that it then misses. */
function destinationOf(relocation: Relocation, mention: LocatedPath, covered: readonly string[]) {
  const placed = folderAfter(relocation, mention.path);
  // With a folder that was there before, a manifest's list would take in more than it did.
  const isWider = isInManifestList(mention) && relocation.project.kindAt(placed) !== undefined;
  const folder = isWider ? mention.path : placed;
  const lost = lostUnder(relocation, mention, covered, folder);
  const common = lost.length > 0 && isPattern(mention) ? relocation.commonFolderOf(mention.path, covered) : undefined;
  return common === undefined ? { folder, lost } : { folder: common, lost: [] };
}

/** Losing a file breaks a program that picks its files from the folder, or that would find no folder at all. */
function reasonForLoss({ project }: Relocation, mention: LocatedPath, isEmptied: boolean): MoveReason {
  // Nearly every project has a script that joins some name to the top of its package.
  const isAtTop = isVague(mention) && mention.path === project.packageOf(mention.holder)?.dir;
  const isNeeded = (isPattern(mention) || isEmptied) && (!isAtTop || mention.path === dirname(mention.holder));
  return mention.written.purpose === "loads" && isNeeded ? "computed-mention" : "changed-matches";
}

/** A glob in code also tells the program which files there are, and what they are called. */
function changedMatchesOf({ moves }: Relocation, mention: LocatedPath, folder: string): MentionProblem[] {
  if (mention.written.purpose !== "loads" || mention.wildcards === undefined) return [];
  const covers = coverageOf(mention);
  const keyIn = (base: string, file: string) =>
    isWithin(base, file) && covers(pathFrom(base, file)) && pathFrom(base, file);
  const keys = [...moves].map(([file, to]) => ({ file, old: keyIn(mention.path, file), next: keyIn(folder, to) }));
  const changes = {
    "now also covers": keys.filter(({ old, next }) => next && !old),
    "has another name for": keys.filter(({ old, next }) => next && old && next !== old),
  };
  return Object.entries(changes)
    .filter(([, changed]) => changed.length > 0)
    .map(([effect, changed]) => ({
      reason: "changed-matches",
      mention,
      effect,
      files: changed.map(({ file }) => file),
    }));
}

/** A tsconfig's `rootDir` has to hold all that the compiler follows an import to. */
function followRoot(
  relocation: Relocation,
  mention: LocatedPath,
  lists: Lists,
  folder: string,
  lost: readonly string[],
) {
  const needed = lost.filter((file) => isTypeScript(file) && lists.isImportedFrom(folder, file));
  const staysInPackage = (file: string) =>
    relocation.project.packageOf(relocation.placeOf(file)) === relocation.project.packageOf(file);
  const files = needed.filter(staysInPackage);
  return files.length > 0 ? stuck(relocation, mention, "unwritable-mention", files) : {};
}

export function followPattern(relocation: Relocation, mention: LocatedPath, lists: Lists): MentionFate {
  const { path, written, wildcards, start } = mention;
  const isInPlace = folderAfter(relocation, path) === path && startAfter(relocation, mention) === start.folder;
  if (isInPlace && !relocation.touches(path)) return {};
  const covered = filesCoveredBy(relocation.project.files, mention);
  const { folder, lost: missed } = destinationOf(relocation, mention, covered);
  const way = textLeadingTo(relocation, mention, folder, true);
  if (way === undefined) return stuck(relocation, mention, "unwritable-mention", covered);
  if (written.purpose === "roots") return { text: way, ...followRoot(relocation, mention, lists, folder, missed) };

  // What follows the folder is not always a part of the text, but it always needs its slash.
  const needsSlash = (wildcards !== undefined || written.text === "") && !written.segments && /[^/]$/.test(way);
  const head = needsSlash ? `${way}/` : way;
  const lost = written.purpose === "loads" ? missed : lists.uncovered(mention, missed);
  const widened = lists.wildcardsFor(mention, lost, missed.length < covered.length);
  const entries = widened ? [] : lists.entriesFor(mention, lost);
  const texts = [...(widened ?? [wildcards ?? ""]).map((each) => head + each), ...(entries ?? [])];

  const problems = changedMatchesOf(relocation, mention, folder);
  const matters = written.purpose !== undefined && (isPattern(mention) || !isVague(mention));
  if (!entries && lost.length > 0 && matters) {
    const reason = reasonForLoss(relocation, mention, lost.length === covered.length);
    problems.push({ reason, mention, files: lost, effect: "no longer covers" });
  }
  return { text: texts.join(written.separator), problems };
}
