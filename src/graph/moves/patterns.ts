// Makes a folder, a glob or a computed path follow the files that it covers.
//
//   import(`./locales/${name}.json`)
//
// If all the files that this matches move to one folder, its text follows. If only `de.json` moves, no text would find
// them all, so the mention stands in the way. A list in a config can be given a further entry instead.
import { extname } from "node:path";
import { HOLE } from "../../facts/imports/partial-strings.js";
import { matchGlobs } from "../../project/files/glob.js";
import { filesUnder } from "../../project/files/listing.js";
import { isTypeScript } from "../../source/kinds.js";
import { isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import type { LocatedPath } from "../mentions/types.js";
import { folderAfter } from "./endings.js";
import { startAfter, stuck, textLeadingTo } from "./paths.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate, MentionProblem } from "./types.js";

/** What a specifier may call a file. */
function namesOf(path: string): string[] {
  const stem = /\.(?:[jt]sx?|json)$/.test(path) ? path.slice(0, -extname(path).length) : path;
  const output = isTypeScript(path) ? stemOf(path) + outputExtensionOf(path) : path;
  return [path, output, stem, stem.replace(/\/index$/, "")];
}

function holesMatcher(text: string, hole: string): (name: string) => boolean {
  const source = text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(HOLE, hole);
  const pattern = new RegExp(`^${source}$`);
  return (name) => pattern.test(name);
}

/** Matches the paths, from its folder, that a mention covers. A hole is taken to stand for one name, or a part of one. */
export function coverageOf({ written, wildcards }: LocatedPath): (inner: string) => boolean {
  const { tail } = written;
  if (tail === undefined && wildcards === undefined) return () => true;
  if (wildcards !== undefined && written.wildcards === "glob") return matchGlobs([wildcards, `${wildcards}/**/*`]);
  const matches =
    tail === undefined ? holesMatcher((wildcards ?? "").replaceAll("*", HOLE), ".*") : holesMatcher(tail, "[^/]*");
  return (inner) => namesOf(inner).some(matches);
}

/** The files that a mention would no longer cover if it named `folder`. A computed one must find each by its old name. */
function lostUnder(relocation: Relocation, mention: LocatedPath, covered: readonly string[], folder: string): string[] {
  const covers = coverageOf(mention);
  const matches = holesMatcher(mention.written.tail ?? "", "[^/]*");
  return covered.filter((file) => {
    const moved = relocation.placeOf(file);
    if (!isWithin(folder, moved)) return true;
    if (mention.written.tail === undefined) return !covers(pathFrom(folder, moved));
    const [shortest = ""] = namesOf(pathFrom(mention.path, file)).filter(matches).toReversed();
    return !namesOf(pathFrom(folder, moved)).includes(shortest);
  });
}

/** The endings that a glob needs for files that keep their place and change their extension: `*.cjs` beside `*.js`. */
function wildcardsFor(relocation: Relocation, { wildcards = "" }: LocatedPath, lost: readonly string[]): string[] {
  const extension = /\.\w+$/.exec(wildcards)?.[0];
  const renamed = lost.map(relocation.placeOf).filter((to, index) => stemOf(to) === stemOf(lost[index] as string));
  if (!extension || renamed.length < lost.length) return [];
  return [...new Set(renamed.map((to) => wildcards.slice(0, -extension.length) + extname(to)))];
}

/** `*.{js,cjs}` for `*.js` and `*.cjs`. */
function inBraces(globs: readonly string[]): string {
  const [first = ""] = globs;
  const endings = globs.map((glob) => extname(glob).slice(1));
  return globs.length > 1 ? `${first.slice(0, -extname(first).length)}.{${endings.join(",")}}` : first;
}

/** The folder to name after the move, and the files that it then misses. */
function destinationOf(relocation: Relocation, mention: LocatedPath, covered: readonly string[]) {
  const { path, written, wildcards } = mention;
  const placed = folderAfter(relocation, path);
  // A list that covers the package's own folder, or another that was there before, would take in more than it did.
  const isWider = /^(?:publishes|keeps-effects)$/.test(written.purpose ?? "") && relocation.project.kindAt(placed);
  const folder = isWider ? path : placed;
  const lost = lostUnder(relocation, mention, covered, folder);
  const isPattern = written.tail !== undefined || wildcards !== undefined;
  const common = lost.length > 0 && isPattern ? relocation.commonFolderOf(path, covered) : undefined;
  return common === undefined ? { folder, lost } : { folder: common, lost: [] };
}

/** A bare folder that holds the file which names it, such as the project's root, says nothing about one file in it. */
const isVague = ({ path, holder, written, wildcards }: LocatedPath): boolean =>
  written.purpose === "loads" &&
  written.lookup !== "specifier" &&
  (wildcards ?? written.tail ?? HOLE) === HOLE &&
  isWithin(path, holder);

function problemsOf(relocation: Relocation, mention: LocatedPath, folder: string, lost: readonly string[]) {
  const { path, written, wildcards } = mention;
  const problems: MentionProblem[] = [];
  const isPattern = written.tail !== undefined || wildcards !== undefined;
  if (written.purpose === undefined || isVague(mention)) return problems;
  if (lost.length > 0) {
    const reason = written.purpose === "loads" && isPattern ? "computed-mention" : "changed-matches";
    problems.push({ reason, mention, files: lost, effect: "no longer covers" });
  }
  if (written.purpose !== "loads" || wildcards === undefined) return problems;
  const covers = coverageOf(mention);
  const isCovered = (base: string, file: string) => isWithin(base, file) && covers(pathFrom(base, file));
  const arrivals = [...relocation.moves].filter(([, to]) => isCovered(folder, to));
  const joined = arrivals.filter(([from]) => !isCovered(path, from)).map(([from]) => from);
  const renamed = arrivals.filter(
    ([from, to]) => isCovered(path, from) && pathFrom(path, from) !== pathFrom(folder, to),
  );
  if (joined.length > 0)
    problems.push({ reason: "changed-matches", mention, files: joined, effect: "now also covers" });
  if (renamed.length > 0)
    problems.push({
      reason: "changed-matches",
      mention,
      files: renamed.map(([from]) => from),
      effect: "has another name for",
    });
  return problems;
}

/** A further entry for each file that a manifest's list must not lose. */
function entriesFor(relocation: Relocation, mention: LocatedPath, files: readonly string[]): string[] {
  const start = startAfter(relocation, mention);
  const dot = mention.written.text.startsWith("./") ? "./" : "";
  const inside = files.map(relocation.placeOf).filter((file) => isWithin(start, file));
  return inside.map((file) => dot + pathFrom(start, file));
}

export interface ListRules {
  /** Whether another mention in the same file will cover a moved file. */
  isCoveredElsewhere(mention: LocatedPath, file: string): boolean;
  /** Whether a package cannot be published without a file. */
  isNeeded(file: string): boolean;
}

/** As in webpack and npm, a manifest's `*.css` matches at any depth. */
export function atAnyDepth(mention: LocatedPath): LocatedPath {
  const { written, wildcards } = mention;
  const isLoose = /^(?:publishes|keeps-effects)$/.test(written.purpose ?? "") && !written.text.includes("/");
  return isLoose && wildcards !== undefined ? { ...mention, wildcards: `**/${wildcards}` } : mention;
}

export function followPattern(relocation: Relocation, mention: LocatedPath, rules: ListRules): MentionFate {
  const { path, written, wildcards, start } = mention;
  const isInPlace = relocation.placeOf(path) === path && startAfter(relocation, mention) === start.folder;
  if (isInPlace && !relocation.touches(path) && folderAfter(relocation, path) === path) return {};
  const covers = coverageOf(atAnyDepth(mention));
  // A module does not load itself.
  const isOther = (file: string) => file !== mention.holder || written.purpose !== "loads";
  const covered = filesUnder(relocation.project.files, path).filter(
    (file) => isOther(file) && covers(pathFrom(path, file)),
  );
  const { folder, lost: missed } = destinationOf(relocation, atAnyDepth(mention), covered);
  const head = textLeadingTo(relocation, mention, folder, true);
  if (head === undefined) return stuck(relocation, mention, "unwritable-mention", covered);

  let lost = written.purpose === "loads" ? missed : missed.filter((file) => !rules.isCoveredElsewhere(mention, file));
  const needsSlash =
    head !== "" && !head.endsWith("/") && (wildcards !== undefined || written.text === "") && !written.segments;
  const prefix = needsSlash ? `${head}/` : head;
  let texts = [prefix + (wildcards ?? "")];
  const others = written.wildcards === "glob" && lost.length > 0 ? wildcardsFor(relocation, mention, lost) : [];
  if (others.length > 0) {
    const all = [...(missed.length < covered.length ? [wildcards as string] : []), ...others];
    texts = written.separator === undefined ? [prefix + inBraces(all)] : all.map((each) => prefix + each);
    lost = [];
  } else if (written.separator !== undefined && /^(?:publishes|keeps-effects)$/.test(written.purpose ?? "")) {
    texts.push(
      ...entriesFor(relocation, mention, written.purpose === "publishes" ? lost.filter(rules.isNeeded) : lost),
    );
    lost = [];
  }
  return { text: texts.join(written.separator), problems: problemsOf(relocation, mention, folder, lost) };
}

/** What may stand for the tail of a computed specifier: the shortest name by which it reaches each of its files. */
export function namesMeantBy({ project }: Graph, { path, written }: LocatedPath): string[] {
  const matches = holesMatcher(written.tail ?? "", "[^/]*");
  return [...filesUnder(project.files, path)].flatMap((file) => namesOf(pathFrom(path, file)).findLast(matches) ?? []);
}
