// Which files a folder, a glob or a computed path covers.
import { extname } from "node:path";
import { HOLE } from "../../facts/imports/partial-strings.js";
import { matchGlobs } from "../../project/files/glob.js";
import { filesUnder } from "../../project/files/listing.js";
import { isScript, isTypeScript } from "../../source/kinds.js";
import { escapeRegExp } from "../../util/escape-regexp.js";
import { isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import type { LocatedPath } from "./types.js";

/** What a specifier may call a file, the longest first. */
export function namesOf(path: string): string[] {
  const stem = /\.(?:[jt]sx?|json)$/.test(path) ? path.slice(0, -extname(path).length) : path;
  const output = isTypeScript(path) ? stemOf(path) + outputExtensionOf(path) : path;
  return [path, output, stem, stem.replace(/\/index$/, "")];
}

function holesMatcher(text: string, hole: string): (name: string) => boolean {
  const pattern = new RegExp(`^${text.split(HOLE).map(escapeRegExp).join(hole)}$`);
  return (name) => pattern.test(name);
}

export const isPattern = ({ written, wildcards }: LocatedPath): boolean =>
  written.tail !== undefined || wildcards !== undefined;

/** It stands in a manifest's `files` or `sideEffects`. */
export const isInManifestList = ({ written: { purpose } }: LocatedPath): boolean =>
  purpose === "publishes" || purpose === "keeps-effects";

/**
 * `join(__dirname, name)` could be any file at all. A path of which nothing is known but a folder around the code itself
 * is taken to be for data, and not for modules.
 */
export const isVague = ({ path, holder, written: { purpose, lookup, tail = HOLE }, wildcards }: LocatedPath): boolean =>
  purpose === "loads" && lookup === "any" && wildcards === undefined && tail === HOLE && isWithin(path, holder);

/** From a folder around the code, a hole is one name at most. */
const tailMatcher = ({ path, holder, written }: LocatedPath) =>
  holesMatcher(written.tail ?? HOLE, isWithin(path, holder) ? "[^/]*" : ".*");

/**
 * Gives the name by which a computed path reaches a file. A hole is one name at most, or `join(packages, name)` would
 * cover every file of a workspace. Only in a specifier like `./pages/${name}.js` may it be several, as it is to webpack.
 */
export function tailNamer({ path, holder, written }: LocatedPath): (inner: string) => string | undefined {
  const { tail = HOLE, lookup } = written;
  const isDeep = lookup === "specifier" && /^[^/]*\.\w+$/.test(tail) && !isWithin(path, holder);
  const matches = holesMatcher(tail, isDeep ? ".*" : "[^/]*");
  const isCompleted = lookup === "specifier" || lookup === "module";
  return (inner) => (isCompleted ? namesOf(inner) : [inner]).findLast(matches);
}

/** Matches the paths, from its folder, that a mention covers. */
export function coverageOf(mention: LocatedPath): (inner: string) => boolean {
  const { written, wildcards } = mention;
  const nameOf = tailNamer(mention);
  if (isVague(mention)) return (inner) => !isScript(inner) && nameOf(inner) !== undefined;
  if (written.tail !== undefined) return (inner) => nameOf(inner) !== undefined;
  if (wildcards === undefined) return () => true;
  if (written.wildcards === "subpath") {
    const matches = holesMatcher(wildcards.replaceAll("*", HOLE), ".*");
    return (inner) => namesOf(inner).some(matches);
  }
  // As in webpack and npm, a manifest's `*.css` matches at any depth.
  const glob = isInManifestList(mention) && !written.text.includes("/") ? `**/${wildcards}` : wildcards;
  return matchGlobs([glob, `${glob}/**/*`]);
}

/** The project's files that a mention covers. A module does not load itself. */
export function filesCoveredBy(files: readonly string[], mention: LocatedPath): string[] {
  const { path, holder, written } = mention;
  const covers = coverageOf(mention);
  return filesUnder(files, path).filter(
    (file) => (file !== holder || written.purpose !== "loads") && covers(pathFrom(path, file)),
  );
}

/** What may stand for the tail of a computed specifier: the fullest name by which it reaches each of its files. */
export function namesMeantBy({ project }: Graph, mention: LocatedPath): string[] {
  const matches = tailMatcher(mention);
  return filesUnder(project.files, mention.path).flatMap(
    (file) => namesOf(pathFrom(mention.path, file)).find(matches) ?? [],
  );
}
