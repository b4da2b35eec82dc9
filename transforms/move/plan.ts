// Makes all the moves that nothing stands against, as one change. An obstacle holds back the request that it is about.
import type { Change, Context, Report } from "../../src/sdk/index.js";
import { followMoves, InputError, keep, leave, perRun } from "../../src/sdk/index.js";
import type { options } from "./options.js";
import { type MoveGroup, Placement } from "./placement.js";
import { publicConcerns } from "./public.js";
import type { Concern } from "./reasons.js";
import { movesMadeBy, repairsOf } from "./repairs.js";
import { madeAlready, readRequest } from "./requests.js";
import { surroundingConcerns } from "./surroundings.js";

type MoveContext = Context<typeof options>;
type MoveReport = Report<Concern["reason"]>;

/** What the requests come to in the project as the run finds it. `earlier` are the moves that had been made by then. */
const intentOf = perRun((context: MoveContext) => {
  const requests = (context.options.move ?? []).map((value) => readRequest(context, value));
  const made = madeAlready(context.graph.project, requests);
  const named = new Set(requests.map(({ from }) => from));
  const placement = new Placement(context);
  for (const request of requests) if (!made.has(request)) placement.play(request, named);
  const { moves, groups } = placement;
  refuseCycles(moves);
  return { moves, groups, earlier: movesMadeBy(context, made) };
});

/** The moves that no round has made yet: the target is free, or is taken by a file that is yet to move on. */
function pendingAmong({ graph: { project } }: MoveContext, moves: ReadonlyMap<string, string>): Map<string, string> {
  const unlisted = new Set(project.unlisted.map(({ path }) => path));
  const isTaken = (path: string) => project.isListed(path) || unlisted.has(path);
  const isPending = (from: string): boolean => {
    const to = moves.get(from);
    return to !== undefined && isTaken(from) && (!isTaken(to) || isPending(to));
  };
  return new Map([...moves].filter(([from]) => isPending(from)));
}

/** A second run could not tell that files which have changed places are where they belong. */
function refuseCycles(moves: ReadonlyMap<string, string>): void {
  for (const [from, first] of moves) {
    for (let to: string | undefined = first; to !== undefined; to = moves.get(to))
      if (to === from) throw new InputError("would change places with another file; use two runs for that", from);
  }
}

/** Takes these files out of the moves, with their groups, and with the files that were to take their places. */
function holdBack(moves: Map<string, string>, groups: readonly MoveGroup[], files: readonly string[]): void {
  const held = new Set(files.filter((file) => moves.has(file)));
  for (let count = 0; count < held.size; ) {
    count = held.size;
    for (const [from, to] of moves) if (held.has(to)) held.add(from);
    for (const group of groups)
      if (group.files.some((file) => held.has(file))) for (const file of group.files) held.add(file);
  }
  // What no single file is to blame for stands against them all.
  for (const file of held.size > 0 ? held : [...moves.keys()]) moves.delete(file);
}

const asReport = (kind: typeof leave, { at, reason, cause, details }: Concern): MoveReport =>
  kind(at, { reason, cause, details });

export function* planMoves(context: MoveContext): Iterable<Change | MoveReport> {
  const { despite = [] } = context.options;
  const { groups, earlier, ...intent } = intentOf(context);
  const moves = pendingAmong(context, intent.moves);
  // Only a mention that works can follow a move, so those that an earlier one broke get a round of their own.
  const repairs = repairsOf(context, earlier);
  if (repairs) return yield repairs;
  while (moves.size > 0) {
    const followed = followMoves(context, new Map(moves));
    const moved = [...moves.keys()];
    const all = [followed, publicConcerns(context, followed, moved), surroundingConcerns(context, followed, moved)];
    const obstacles = all.flatMap((each): Concern[] => each.obstacles);
    const standing = obstacles.filter(({ reason }) => !despite.includes(reason));
    if (standing.length === 0) {
      const { edits, files } = followed;
      const conversions = [...moves].map(([path, to]) => ({
        at: { path, start: 0 },
        message: `Moves to ${context.show(to)}`,
      }));
      yield { kind: "change", conversions, edits, files };
      for (const concern of [...obstacles, ...all.flatMap((each): Concern[] => each.doubts)])
        yield { ...asReport(keep, concern), keptBy: conversions[0]?.at };
      return;
    }
    for (const concern of standing) yield asReport(leave, concern);
    holdBack(
      moves,
      groups,
      standing.flatMap(({ files }) => files),
    );
  }
}
