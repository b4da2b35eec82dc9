// The modules behind a request that the engine looks into.
import { statSync } from "node:fs";
import type { Request } from "../facts/types.js";
import { type Graph, listsPackage, perKey } from "./graph.js";
import type { Module } from "./module.js";

/** The module behind a request, unless it is a package that is only known from outside. */
export function openTargetOf(graph: Graph, module: Module, request: Request): Module | undefined {
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file") return undefined;
  const own = graph.modules.get(resolution.path);
  if (own) return own;
  const home = graph.project.packageOf(resolution.path);
  const target =
    !home?.installed || listsPackage(graph.options.into, home.name ?? "") ? graph.fileAt(resolution.path) : undefined;
  return target?.kind === "module" ? target : undefined;
}

/** The same, and the project's files that stand in for it on other platforms. */
export function openTargetsOf(graph: Graph, module: Module, request: Request): Module[] {
  const resolution = graph.resolutionOf(module, request);
  const target = openTargetOf(graph, module, request);
  if (!target || resolution.kind !== "file") return [];
  return resolution.variants
    ? [target, ...resolution.variants.flatMap((path) => graph.modules.get(path) ?? [])]
    : [target];
}

/** The size in bytes of a file of an installed package, without reading it. It is 0 for any other file. */
export const installedSizeOf = perKey((graph, path: string): number =>
  graph.project.packageOf(path)?.installed ? (statSync(path, { throwIfNoEntry: false })?.size ?? 0) : 0,
);
