// Names a piece of state in one way, whichever module reaches it and by whichever re-exports.
import { ANY_KEY } from "../../facts/side-effects/accesses.js";
import type { Request, Write } from "../../facts/types.js";
import { lookUp } from "../exports/lookup.js";
import { entryOf } from "../exports/origins.js";
import type { Graph } from "../graph.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";

/** A path from the scope of the module that declares its first name, or from the global object. */
export interface State {
  home: Module | "global";
  path: readonly string[];
  isReassigned?: boolean;
}

/** How many namespaces, and how many functions, deep a read is followed. */
export const MAX_DEPTH = 40;

export function stateIn(graph: Graph, module: Module, path: readonly string[], depth = 0): State | undefined {
  const [name, ...rest] = path;
  if (name === undefined || depth > MAX_DEPTH) return undefined;
  if (name === ANY_KEY) return { home: module, path };
  const lookup = lookUp(graph, module, name);
  if (lookup.kind !== "found")
    return name === "default" && module.facts.commonjs
      ? stateIn(graph, module, rest, depth + 1)
      : { home: module, path };
  const { origin } = lookup;
  if (origin.kind === "outside") return undefined;
  if (origin.kind === "namespace")
    return origin.target.kind === "module" ? stateIn(graph, origin.target, rest, depth + 1) : undefined;
  const local = origin.kind === "export" ? (origin.export.local ?? "default") : origin.entry.name;
  const { reassigned } = entryOf(origin);
  return { home: origin.module, path: [local, ...rest], isReassigned: reassigned !== undefined };
}

export function stateOf(graph: Graph, module: Module, { root, path }: Pick<Write, "root" | "path">): State | undefined {
  if (root === "unknown") return undefined;
  if (typeof root === "string") return { home: root === "own" ? module : root, path };
  const target = openTargetOf(graph, module, module.facts.requests[root] as Request);
  return target && stateIn(graph, target, path);
}
