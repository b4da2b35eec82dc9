// What an import can take from a module in the place of a `require`.
import type { Explorer, Module } from "../../../src/sdk/index.js";
import { entryOf } from "../../../src/sdk/index.js";
import type { ModuleObstacle } from "./reasons.js";
import { quoted, type RequireCall } from "./source.js";

/** How a module is imported in the place of a `require`. */
export interface Offer {
  /** The export that is the value which `require` gave, or `NAMESPACE`. */
  whole: string;
  /** Whether an import of this name is the same as a copy of that member. */
  hasName(name: string): boolean;
}

export const notImportable = (
  { request }: RequireCall,
  why: string,
  remedy = "Keep the call, or write this import by hand",
): ModuleObstacle => ({
  reason: "not-importable",
  details: { specifier: quoted(request), why, remedy },
});

/** Node copies a name when the module is first imported, and destructuring copies it where it stands. */
export function isSettled(graph: Explorer, target: Module, name: string): boolean {
  const lookup = graph.lookUp(target, name);
  const origin = lookup.kind === "found" ? lookup.origin : undefined;
  const isReassigned =
    (origin?.kind === "export" || origin?.kind === "member") && entryOf(origin).reassigned !== undefined;
  return !isReassigned && !graph.patchOf(target, name);
}

export const exportsValue = (graph: Explorer, target: Module, name: string): boolean =>
  graph.lookUp(target, name).kind === "found";
