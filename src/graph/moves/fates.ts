// What a move makes of every mention in the project.
//
// Paths come first, since manifests and tsconfigs are among the files that hold them. The specifiers are then written
// for the project as it is with those files edited: an import of `#price` stays if `imports` has followed.
import type { FileEdit, Moves } from "../../project/files/file-edits.js";
import type { Project } from "../../project/types.js";
import type { Graph } from "../graph.js";
import type { FileMention } from "../mentions/types.js";
import { mentionsConcernedBy } from "./candidates.js";
import { Lists } from "./lists.js";
import { followPath, stuck } from "./paths.js";
import { followPattern } from "./patterns.js";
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

/** What is left of a fate where the text may not, or need not, be touched. */
function settled(relocation: Relocation, mention: FileMention, fate: MentionFate): MentionFate {
  const { written } = mention;
  const { text, problems = [] } = fate;
  const isChanged = text !== undefined && text !== written.text && !(written.text === "" && /^\.\/?$/.test(text));
  if (!written.isLoose && !written.isFixed) return isChanged ? fate : { problems };
  if (!isChanged && problems.length === 0) return {};
  const named = mention.kind === "path" && !mention.file ? relocation.movedUnder(mention.path) : [];
  const files = mention.kind !== "unresolved" && mention.file ? [mention.file] : (problems[0]?.files ?? named);
  if (!written.isLoose)
    return stuck(relocation, mention, written.text ? "unparsed-mention" : "own-folder", written.text ? files : []);
  return isChanged || mention.kind === "unresolved" ? stuck(relocation, mention, "possible-mention", files) : {};
}

/** The text of a fate as it has to stand in the file. */
export const printed = ({ written: { segments } }: FileMention, text: string): string =>
  segments ? writeSegments(text, segments) : text;

export function outcomeOfMoves(graph: Graph, moves: Moves): MoveOutcome {
  const { project } = graph;
  const relocation = new Relocation(project, moves);
  const mentions = moves.size > 0 ? mentionsConcernedBy(graph, relocation) : [];
  const fates = new Map<FileMention, MentionFate>();
  const add = (mention: FileMention, found: MentionFate) => {
    const fate = settled(relocation, mention, found);
    if (fate.text !== undefined || fate.problems?.length) fates.set(mention, fate);
    else fates.delete(mention);
  };

  const paths = mentions.filter((mention) => mention.kind === "path");
  const lists = new Lists(graph, relocation, paths);
  for (const mention of paths) {
    const { file } = mention;
    add(mention, file ? followPath(relocation, mention, file) : followPattern(relocation, mention, lists));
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
