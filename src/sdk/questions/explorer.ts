// The graph as a transform sees it: each question is one of its methods, as in `graph.lookUp(module, "default")`.
import { type Graph, perGraph } from "../../graph/graph.js";
import * as execution from "./execution.js";
import * as exported from "./exports.js";
import * as interop from "./interop.js";
import * as mentions from "./mentions.js";
import * as modules from "./modules.js";
import * as mutation from "./mutation.js";
import * as references from "./references.js";

const questions = { ...execution, ...exported, ...interop, ...mentions, ...modules, ...mutation, ...references };

type Questions = typeof questions;

/** The graph, with each question as a method. */
export type Explorer = Graph & {
  [Name in keyof Questions]: Questions[Name] extends (graph: Graph, ...rest: infer Rest) => infer Answer
    ? (...rest: Rest) => Answer
    : never;
};

export const explore = perGraph((graph) => {
  const methods = Object.entries<(graph: Graph, ...rest: never[]) => unknown>(questions).map(([name, ask]) => [
    name,
    ask.bind(undefined, graph),
  ]);
  return Object.assign(graph, Object.fromEntries(methods)) as Explorer;
});
