import type { Requests } from "../imports/requests.js";
import { isFunction, type Node } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { exportedNodesIn } from "./exported-nodes.js";
import { HandoffTracer } from "./handoffs.js";
import type { Handoff } from "./types.js";
import { FileValues, isClass } from "./values.js";

/** For each argument, where a function hands it on to; undefined if the function may call it. */
type ArgumentHandoffs = (Handoff[] | undefined)[];

export interface Wrapper {
  once: ArgumentHandoffs;
  /** The same if the function that it returns is called as well. */
  twice: ArgumentHandoffs;
  result?: Wrapper;
}

const POSITIONS = [0, 1, 2, 3];

function wrapperOf(node: Node, values: FileValues, isResult = false): Wrapper {
  const handoffsOf = (isCalledAgain: boolean) =>
    POSITIONS.map((index) => {
      const tracer = new HandoffTracer(values);
      return tracer.traceArgument(node, index, isCalledAgain) ? tracer.handoffs : undefined;
    });
  const result = isResult ? undefined : values.resultOf(node);
  return { once: handoffsOf(false), twice: handoffsOf(true), result: result && wrapperOf(result, values, true) };
}

/** What the functions and classes of a file do with the functions that they are given, by key. */
export function wrappersIn(_tree: Tree, requests: Requests): Map<string, Wrapper> {
  const values = new FileValues(requests);
  const wrappers = new Map<string, Wrapper>();
  for (const [key, { value, decorators }] of exportedNodesIn(values))
    if ((isFunction(value) || isClass(value)) && decorators.length === 0) wrappers.set(key, wrapperOf(value, values));
  return wrappers;
}
