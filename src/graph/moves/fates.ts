// What a move makes of every mention in the project.
//
// Paths come first, since manifests and tsconfigs are among the files that hold them. The specifiers are then written
// for the project as it is with those files edited: an import of `#price` stays if `imports` has followed.
import { basename, dirname } from "node:path";
import type { FileEdit, Moves } from "../../project/files/file-edits.js";
import type { Project } from "../../project/types.js";
import { groupBy } from "../../util/collections.js";
import { foldersUpFrom, isWithin, pathFrom } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import { mentionsIn } from "../mentions/index.js";
import type { FileMention, LocatedPath } from "../mentions/types.js";
import { isConfig } from "../mentions/written-paths.js";
import { importersOf } from "../references/importers.js";
import { folderAfter } from "./endings.js";
import { followPath, stuck } from "./paths.js";
import { atAnyDepth, coverageOf, followPattern, type ListRules } from "./patterns.js";
import { Relocation } from "./relocation.js";
import { followSpecifier } from "./specifiers.js";
import { followKeys, followStubKeys } from "./spelled-keys.js";
import type { MentionFate } from "./types.js";
import { followUnresolved, ruleLostBy } from "./unresolved.js";
import { writeSegments } from "./ways.js";

export interface MoveOutcome {
  /** The mentions that get a new text or have a problem. */
  fates: ReadonlyMap<FileMention, MentionFate>;
  /** The project after the move, with its manifests and tsconfigs edited. */
  after: Project;
  relocation: Relocation;
}

const escaped = (names: Iterable<string>): string => [...names].map((name) => name.replace(/\W/g, "\\$&")).join("|");

/** Matches where a string may name a moved file or folder. */
function namesPattern({ moves, placeOf, project }: Relocation): RegExp {
  const [stems, names] = [new Set<string>(), new Set<string>()];
  for (const file of moves.keys()) {
    // A path into a moved folder passes through its name, unless it starts in there.
    const top = [...foldersUpFrom(file, project.root)].findLast((path) => placeOf(path) !== path) ?? file;
    stems.add(basename(top).replace(/^_|(?<=.)\..*/g, ""));
    if (dirname(file) === top || file === top) names.add(basename(file));
  }
  return new RegExp(`[/"'\`]_?(?:${escaped(stems)})[/."'\`]|[/\\s"'\`](?:${escaped(names)})`, "g");
}

function mentionsFor(graph: Graph, relocation: Relocation): FileMention[] {
  const { project, modules } = graph;
  const pattern = namesPattern(relocation);
  return project.files.flatMap((path) => {
    if (project.asideKindOf(path) === "package-manager") return [];
    const isData = /\.(?:json|ya?ml)$/.test(path) && !isConfig(project, path);
    const isAlwaysRead = relocation.moves.has(path) || !(modules.has(path) || project.asideKindOf(path) || isData);
    const isRequested = (offset: number) =>
      modules.get(path)?.facts.requests.some(({ literal }) => literal.start <= offset && offset < literal.end);
    const isNamed = (text: string) => [...text.matchAll(pattern)].some(({ index }) => !isRequested(index));
    return mentionsIn(graph, path, isAlwaysRead ? undefined : isNamed);
  });
}

function listRules(graph: Graph, relocation: Relocation, paths: readonly LocatedPath[]): ListRules {
  const byHolder = groupBy(paths, ({ holder }) => holder);
  const coversAfter = (other: LocatedPath, file: string) => {
    if (other.file !== undefined) return other.file === file;
    const [folder, moved] = [folderAfter(relocation, other.path), relocation.placeOf(file)];
    return isWithin(folder, moved) && coverageOf(atAnyDepth(other))(pathFrom(folder, moved));
  };
  return {
    isCoveredElsewhere: (mention, file) =>
      (byHolder.get(mention.holder) ?? []).some(
        (other) =>
          other !== mention &&
          other.written.list === mention.written.list &&
          other.written.purpose === mention.written.purpose &&
          coversAfter(other, file),
      ),
    isNeeded: (file) =>
      !graph.modules.has(file) ||
      graph.project.listingOf(file) !== undefined ||
      importersOf(graph, graph.fileAt(file)).length > 0 ||
      dirname(file) === dirname(relocation.placeOf(file)),
  };
}

/** What is left of a fate where the text may not, or need not, be touched. */
function settled(relocation: Relocation, mention: FileMention, fate: MentionFate): MentionFate {
  const { written } = mention;
  const { text, problems = [] } = fate;
  const isChanged = text !== undefined && text !== written.text && !(written.text === "" && /^\.\/?$/.test(text));
  if (!written.isLoose && !written.isFixed) return isChanged ? fate : { problems };
  if (!isChanged && problems.length === 0) return {};
  const named = mention.kind === "path" && !mention.file ? relocation.movedUnder(mention.path) : [];
  const files = mention.kind !== "unresolved" && mention.file ? [mention.file] : named;
  if (!written.isLoose)
    return stuck(relocation, mention, written.text ? "unparsed-mention" : "own-folder", written.text ? files : []);
  return isChanged ? stuck(relocation, mention, "possible-mention", files) : {};
}

/** The text of a fate as it has to stand in the file. */
export const printed = ({ written: { segments } }: FileMention, text: string): string =>
  segments ? writeSegments(text, segments) : text;

export function outcomeOfMoves(graph: Graph, moves: Moves): MoveOutcome {
  const { project } = graph;
  const relocation = new Relocation(project, moves);
  const mentions = moves.size > 0 ? mentionsFor(graph, relocation) : [];
  const fates = new Map<FileMention, MentionFate>();
  const add = (mention: FileMention, found: MentionFate) => {
    const fate = settled(relocation, mention, found);
    if (fate.text !== undefined || fate.problems?.length) fates.set(mention, fate);
    else fates.delete(mention);
  };

  const paths = mentions.filter((mention) => mention.kind === "path");
  const rules = listRules(graph, relocation, paths);
  for (const mention of paths) {
    const { file } = mention;
    add(mention, file ? followPath(relocation, mention, file) : followPattern(relocation, mention, rules));
  }
  const configEdits = [...fates].flatMap(([{ holder: path, written: span }, { text }]): FileEdit[] =>
    text !== undefined && /\.(?:json|ya?ml)$/.test(path) ? [{ kind: "splice-file", path, span, text }] : [],
  );
  const renames = [...moves].map(([from, to]): FileEdit => ({ kind: "rename-file", from, to }));
  const after = project.withFileEdits([...renames, ...configEdits]);

  for (const mention of mentions) {
    if (mention.kind === "unresolved") add(mention, followUnresolved(graph, relocation, after, mention));
    else if (mention.kind === "specifier")
      add(mention, ruleLostBy(graph, relocation, mention, followSpecifier(relocation, after, mention)));
  }
  for (const [mention, fate] of followStubKeys(graph, relocation, mentions, fates)) add(mention, fate);
  for (const [mention, fate] of followKeys(graph, fates)) fates.set(mention, fate);
  return { fates, after, relocation };
}
