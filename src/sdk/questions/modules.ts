// The graph, its modules and their facts.
export type { Binding, Export, Request, Role, Shape, Use } from "../../facts/types.js";
export type { Target } from "../../graph/graph.js";
export type { Module, Place } from "../../graph/module.js";
export { installedSizeOf, openTargetOf } from "../../graph/targets.js";
export type { Matcher } from "../../project/files/glob.js";
export type { Compilation } from "../../project/format-types.js";
export type { NewSubpath, Package, Project, Unreachable } from "../../project/types.js";
export type { Span } from "../../source/position.js";
