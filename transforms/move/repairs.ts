// A move that was made by hand, or on another branch, may have left mentions of the old place behind.
import { type Change, type Context, InputError, repairMentions } from "../../src/sdk/index.js";
import { Placement } from "./placement.js";
import { destinationsOf, type MoveRequest } from "./requests.js";

/** Each file's old path and its path today. Nothing if the files are no longer as the requests would have left them. */
export function movesMadeBy(context: Context, made: Iterable<MoveRequest>): Map<string, string> {
  const placement = new Placement(context);
  try {
    for (const request of made) {
      const from = destinationsOf(context.graph.project, request).find((path) => placement.entriesAt(path).length > 0);
      if (from) placement.play({ from, to: request.from, folderMark: "exact" }, new Set());
    }
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
  return new Map([...placement.moves].map(([today, old]) => [old, today]));
}

export function repairsOf(context: Context, made: ReadonlyMap<string, string>): Change | undefined {
  const { edits, files, places } = repairMentions(context, made);
  const firstInFile = [...new Map(places.toReversed().map((at) => [at.path, at])).values()];
  const conversions = firstInFile.map((at) => ({ at, message: "Its mentions follow a move that was already made" }));
  return conversions.length > 0 ? { kind: "change", conversions, edits, files } : undefined;
}
