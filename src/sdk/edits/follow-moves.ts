// The edits that make every mention follow when files move or are renamed.
import type { Request } from "../../facts/types.js";
import type { FileMention } from "../../graph/mentions/types.js";
import { textOfFile } from "../../graph/mentions/written-paths.js";
import type { Module, Place } from "../../graph/module.js";
import { outcomeOfMoves, printed } from "../../graph/moves/fates.js";
import type { MentionFate, MentionProblem, MoveReason } from "../../graph/moves/types.js";
import { staleMentionsOf } from "../../graph/moves/undone.js";
import type { Project } from "../../project/types.js";
import { type Edit, repoint } from "../contract/change.js";
import { type FileEdit, type Moves, renameFile, spliceFile } from "../contract/files.js";
import type { Obstacle } from "../contract/obstacle.js";
import type { Reason } from "../contract/options.js";
import type { Context } from "../contract/transform.js";

/** A transform that calls `followMoves` adds these to its own. */
export const mentionReasons = {
  "computed-mention": {
    message: "`{text}` picks its files at run time, and would no longer find {file}",
    wayOut: "Move all the files that it matches together, or name that file on its own",
  },
  "unwritable-mention": {
    message: "`{text}` cannot be written so that it keeps its meaning once {file} has moved",
    wayOut: "Choose another place for the file, or move what belongs with it too",
  },
  "unresolved-mention": {
    message: "`{text}` does not resolve, and may mean {file}",
    wayOut: "Say what it stands for with `--alias FROM=TO`",
  },
  "unparsed-mention": {
    message: "`{text}` would have to follow {file}, but this file does not parse",
    wayOut: "Fix its syntax first",
  },
  "own-folder": {
    message: "`{text}` would be another folder once {file} has moved",
    wayOut: 'Join a path to it, as in `path.join(__dirname, ".")`, which can follow',
  },
  "unknown-output": {
    message: "`{text}` names what a build makes of {file}, and where that would be after the move is not known",
    wayOut: "Keep the file's place among the sources, or change the build and this path by hand",
  },
  "configured-specifier": {
    message: "A tool's config replaces `{text}`, and would miss its new spelling once {file} has moved",
    wayOut: "Widen that rule so that it matches both spellings",
  },
  "possible-mention": {
    message: "`{text}` may be a path that has to follow {file}, but nothing shows that it is used as one",
    wayOut: "Check it, and change it by hand if it is",
  },
  "changed-matches": {
    message: "`{text}` {effect} {file}",
    wayOut: "Check that this is what you want",
  },
  "crosses-packages": {
    message: "`{text}` now reaches into another package by a relative path, since {file} has moved",
    wayOut: "Export the module from its package, and import it by that name",
  },
} satisfies Record<MoveReason, Reason>;

/** With these, the program is not known to break. */
const DOUBTS: readonly MoveReason[] = ["possible-mention", "changed-matches", "crosses-packages"];

/** A mention that does not follow. */
export interface MentionObstacle extends Obstacle<MoveReason> {
  at: Place;
  /** The moved files that cause it, by their old paths. */
  files: readonly string[];
}

/** The edits that make mentions follow some moves, and what stands in their way. */
export interface FollowedMoves {
  /** For `Change.edits`. */
  edits: Edit[];
  /** For `Change.files`: the renames, and the edits of files that are not modules. */
  files: FileEdit[];
  /** The mentions that the moves would break. */
  obstacles: MentionObstacle[];
  /** What the user should look at once the moves are made. */
  doubts: MentionObstacle[];
  /** The project after `files`. */
  after: Project;
  /** Where a file or folder is then. */
  placeOf(path: string): string;
  /** The moved files of which a mention in some other file gets a new text. */
  rewritten: Set<string>;
}

export interface FollowOptions {
  /** The requests that the caller rewrites itself. They get no edit and no obstacle. */
  except?(module: Module, request: Request): boolean;
}

function editOf(module: Module | undefined, mention: FileMention, { text = "", target }: MentionFate): Edit | FileEdit {
  const { holder, written, request } = mention;
  if (!module || !request) return spliceFile(holder, written, printed(mention, text));
  const offset = written.start - request.literal.start - 1;
  const old = request.specifier.startsWith(written.text, offset) ? request.specifier : written.text;
  const specifier = old.slice(0, offset) + text + old.slice(offset + written.text.length);
  // With a query or a loader, it is no specifier that the resolver could check.
  return repoint(module, request, { specifier, target: specifier === text ? target : undefined });
}

function obstacleOf(
  { graph, show }: Context,
  { reason, mention, files, cause, effect }: MentionProblem,
): MentionObstacle {
  const { holder, written } = mention;
  const [first = holder, ...others] = files;
  const spelled = written.text + (written.tail?.replaceAll("\0", "…") ?? "");
  const ownFolder = written.isFixed ? textOfFile(graph, holder)?.slice(written.start, written.end) : undefined;
  // `join(packages, name)` has no text of its own, so the folder that it starts in is shown.
  const text =
    written.text || mention.kind !== "path" ? spelled : (ownFolder ?? `${show(mention.path) || "."}/${spelled}`);
  const file = others.length > 0 ? `${show(first)} and ${others.length} more` : show(first);
  return { reason, cause, files, at: { path: holder, start: written.start }, details: { text, file, effect } };
}

/**
 * All that it takes to move some files, each to its new path: the mentions of them and in them follow, each in its own
 * style. It reads the whole project, so ask once for all the files of a change.
 */
export function followMoves(context: Context, moves: Moves, { except }: FollowOptions = {}): FollowedMoves {
  const { graph } = context;
  const { fates, after, relocation } = outcomeOfMoves(graph, moves);
  const files = [...moves].map(([from, to]) => renameFile(from, to));
  const followed: FollowedMoves = {
    edits: [],
    files,
    obstacles: [],
    doubts: [],
    after,
    placeOf: relocation.placeOf,
    rewritten: new Set(),
  };
  for (const [mention, fate] of fates) {
    const module = graph.modules.get(mention.holder);
    if (module && mention.request && except?.(module, mention.request)) continue;
    for (const problem of fate.problems ?? [])
      followed[DOUBTS.includes(problem.reason) ? "doubts" : "obstacles"].push(obstacleOf(context, problem));
    const edit = fate.text === undefined ? undefined : editOf(module, mention, fate);
    if (edit && mention.kind !== "unresolved" && mention.file) followed.rewritten.add(mention.file);
    if (edit && "module" in edit) followed.edits.push(edit);
    else if (edit) followed.files.push(edit);
  }
  return followed;
}

/** The edits for the mentions that some moves have left behind: those that lead nowhere today, and did before. */
export function repairMentions({ graph }: Context, made: Moves): { edits: Edit[]; files: FileEdit[]; places: Place[] } {
  const stale = made.size > 0 ? staleMentionsOf(graph, made) : [];
  const all = stale.map(([mention, fate]) => editOf(graph.modules.get(mention.holder), mention, fate));
  return {
    edits: all.filter((edit) => "module" in edit),
    files: all.filter((edit): edit is FileEdit => !("module" in edit)),
    places: stale.map(([{ holder, written }]) => ({ path: holder, start: written.start })),
  };
}
