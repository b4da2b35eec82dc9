// The project as it was before some moves that were made without their mentions, as by `git mv` or in a merge.
import type { Moves } from "../../project/files/file-edits.js";
import { Graph, redirected } from "../graph.js";
import { mentionsIn } from "../mentions/index.js";
import type { FileMention } from "../mentions/types.js";
import { Module } from "../module.js";
import { outcomeOfMoves } from "./fates.js";
import type { MentionFate } from "./types.js";

function graphAfter({ project, options, modules }: Graph, moves: Moves): Graph {
  const view = project.withMoves(moves);
  const moved = [...modules.values()].map(({ path, text, facts }) => {
    const requests = facts.requests.map((request) => redirected(request, request.specifier));
    return new Module(moves.get(path) ?? path, text, { ...facts, requests }, view, true);
  });
  return new Graph(view, options, new Map(moved.map((module) => [module.path, module])));
}

function leadsSomewhere({ project }: Graph, mention: FileMention): boolean {
  if (mention.kind !== "path") return mention.kind === "specifier";
  return mention.file !== undefined || project.kindAt(mention.path) === "folder";
}

/** The mentions that lead nowhere today, and did before `made`, each with the text that follows those moves. */
export function staleMentionsOf(graph: Graph, made: Moves): [FileMention, MentionFate][] {
  const before = graphAfter(graph, new Map([...made].map(([from, to]) => [to, from])));
  return [...outcomeOfMoves(before, made).fates].flatMap(([mention, fate]): [FileMention, MentionFate][] => {
    if (fate.text === undefined || !leadsSomewhere(before, mention)) return [];
    const holder = made.get(mention.holder) ?? mention.holder;
    const today = mentionsIn(graph, holder).find(({ written }) => written.start === mention.written.start);
    if (today && leadsSomewhere(graph, today)) return [];
    const request = graph.modules.get(holder)?.facts.requests.find(({ start }) => start === mention.request?.start);
    return [[{ ...mention, holder, request }, fate]];
  });
}
