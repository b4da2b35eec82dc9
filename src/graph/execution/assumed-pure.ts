import { globMatcher } from "../../project/files/glob.js";
import { type Graph, perGraph } from "../graph.js";

const assumedFilesOf = perGraph(({ options }) => globMatcher(options.assumePure ?? [], options.cwd));

/** Whether `--assume-pure` covers a file, by its path or its package. */
export function isAssumedPure(graph: Graph, path: string): boolean {
  const { assumePure } = graph.options;
  if (!assumePure?.length) return false;
  return assumedFilesOf(graph)(path) || assumePure.includes(graph.project.packageOf(path)?.name ?? "");
}
