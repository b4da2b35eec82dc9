import type { Explorer, Import, Target } from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";
import type { ReplaceObstacle } from "./reasons.js";

/** A request that the rules are about. */
export interface Source extends Import {
  context: Replacing;
  /** What the rules call its module. */
  subject: string;
  /** What a mock or a spy forbids. Without `names`, nothing may go. */
  holds: { names?: readonly string[] | undefined; obstacle: ReplaceObstacle }[];
}

export const quoted = (specifier: string): string => JSON.stringify(specifier);

/**
 * What a module takes for its default. `exports`: all of `module.exports`. `marked`: a CommonJS module's `default`, for
 * those who honour `__esModule`. `export`: an export like any other.
 */
export function defaultKindOf(graph: Explorer, target: Target): "exports" | "marked" | "export" {
  if (target.kind !== "module") return "exports";
  if (!target.facts.commonjs) return target.facts.syntax === "esm" ? "export" : "exports";
  return graph.membersOf(target).providers.has("__esModule") ? "marked" : "exports";
}
