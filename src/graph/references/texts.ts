import { isInert } from "../../project/files/inert.js";
import { isSource } from "../../source/kinds.js";
import { Unreadable } from "../../source/unreadable.js";
import type { Graph } from "../graph.js";

export interface UnparsedText {
  path: string;
  /** Absent for code that cannot even be read, which may use anything. */
  text?: string;
}

/** The project's files that have no facts: markup, config, and code that is not parsed. Each is read as it is reached. */
export function* textsWithoutFacts(graph: Graph, only: (path: string) => boolean): Iterable<UnparsedText> {
  for (const path of graph.project.files) {
    if (graph.modules.has(path) || isInert(path) || !only(path)) continue;
    try {
      const text = graph.project.textOf(path);
      if (isSource(path) || !text.includes("\0")) yield { path, text };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      if (isSource(path) && graph.project.asideKindOf(path) !== "package-manager") yield { path };
    }
  }
}

/** The same, of what may run as part of the program. That includes the files that are not checked out. */
export function* unparsedTexts(graph: Graph, only: (path: string) => boolean = () => true): Iterable<UnparsedText> {
  const { absent, asideKindOf } = graph.project;
  for (const { path } of absent) yield { path };
  yield* textsWithoutFacts(graph, (path) => only(path) && asideKindOf(path) !== "package-manager");
}
