// The specifiers about which the resolver does not have the last word.
import type { Project } from "../../project/types.js";
import { toPosix } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import type { ResolvedSpecifier, UnresolvedSpecifier } from "../mentions/types.js";
import { isFaithful, matchesOf } from "../references/config-index.js";
import { filesOf } from "../references/importers.js";
import { isThirdParty } from "../references/patterns.js";
import { stuck } from "./paths.js";
import type { Relocation } from "./relocation.js";
import type { MentionFate } from "./types.js";

/** An alias that we do not know may mean a moved file, and a moved file may hide a package that is not installed. */
export function followUnresolved(graph: Graph, relocation: Relocation, after: Project, mention: UnresolvedSpecifier) {
  const { project, moves, placeOf } = relocation;
  const { holder, written, importer, request } = mention;
  if (written.isLoose) {
    const endsLike = (file: string) => toPosix(file).endsWith(`/${written.text}`);
    const files = written.text.includes("/") ? [...moves].filter(([from, to]) => endsLike(from) && !endsLike(to)) : [];
    return files.length > 0
      ? stuck(
          relocation,
          mention,
          "possible-mention",
          files.map(([from]) => from),
        )
      : {};
  }
  const isBuiltin = project.resolve(written.text, importer).kind === "builtin";
  const isOutside = isBuiltin || isThirdParty(graph, { package: project.packageOf(holder) }, written.text);
  if (isOutside) {
    const [found] = filesOf(after.resolve(written.text, { ...importer, path: placeOf(holder) }));
    const rivals = found ? [...moves.keys()].filter((file) => moves.get(file) === found) : [];
    return rivals.length > 0 ? stuck(relocation, mention, "unwritable-mention", rivals) : {};
  }
  // `declare module "*.svg"` and `declare module "kit"` name no file.
  if (request?.kind === "augment" || /^\w+:/.test(written.text)) return {};
  const meant = project.candidatesFor(written.text).filter((file) => moves.has(file));
  return meant.length > 0 ? stuck(relocation, mention, "unresolved-mention", meant) : {};
}

/** A tool's config may replace a module by its specifier, as `moduleNameMapper` does, and would miss the new one. */
export function ruleLostBy(
  graph: Graph,
  relocation: Relocation,
  mention: ResolvedSpecifier,
  fate: MentionFate,
): MentionFate {
  const { written, importer, file } = mention;
  if (fate.text === undefined || fate.text === written.text) return fate;
  const kept = matchesOf(graph, fate.text, importer).map(({ rule }) => rule);
  const lost = matchesOf(graph, written.text, importer).find(
    (match) => match.results.length > 0 && !kept.includes(match.rule) && !isFaithful(graph, match, importer, file),
  );
  const [problem] = lost ? (stuck(relocation, mention, "configured-specifier", [file]).problems ?? []) : [];
  return problem ? { ...fate, problems: [{ ...problem, cause: lost?.place }] } : fate;
}
