import type { Explorer, Import, Target } from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";
import type { ReplaceObstacle } from "./reasons.js";
import { subjectOf } from "./rule-book.js";

/** A request that the rules are about. */
export interface Source extends Import {
  context: Replacing;
  /** What the rules call its module. */
  subject: string;
  holds: Hold[];
}

/** What a mock or a spy forbids. Without `names`, nothing may go. */
export interface Hold {
  names?: readonly string[] | undefined;
  obstacle: ReplaceObstacle;
}

/** Those outside the given paths count too, since a mock may tie them to the others. */
export function sourcesIn(context: Replacing): Source[] {
  return [...context.graph.modules.values()].flatMap((module) =>
    module.facts.requests.flatMap((request) => {
      const subject = subjectOf(context, module, request);
      return subject === undefined ? [] : { context, module, request, subject, holds: [] };
    }),
  );
}

/** What a source leads to, today or by another request. */
export const targetOf = ({ context, module, request: own }: Source, request = own): Target =>
  context.graph.targetOf(module, request);

/** `requireActual` and its kin load their module too. */
export const isLoaded = ({ context, module, request }: Source): boolean =>
  request.kind === "path" || context.graph.loads(module, request);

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
