import type { Request } from "../../facts/types.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";
import { cycleOf } from "./cycles.js";
import { loadOrderOf } from "./load-order.js";
import { loadablesOf } from "./loadables.js";

/** Whether a file would behave differently if one of its requests no longer loaded anything. */
export function isLoadNeeded(graph: Graph, module: Module, request: Request): boolean {
  const target = openTargetOf(graph, module, request);
  return (
    (target !== undefined && cycleOf(graph, target) !== undefined) ||
    loadOrderOf(graph).hasEffects(loadablesOf(graph, module, request))
  );
}
