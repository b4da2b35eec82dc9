// `--allow REASON`: what cannot be proved safe is done anyway, and noted, so that the project's tests can decide.
import { note, perRound, type Report } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle, FlattenReason } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

/** Whether a change may be made despite this obstacle. Callers ask once for each cause. */
export function isAllowed({ options, isWithheld }: Flattening, obstacle: FlattenObstacle): boolean {
  return options.allow?.includes(obstacle.reason) === true && !isWithheld?.(obstacle);
}

/** Listing every cause takes time, which is only spent where some could be allowed. */
export const allowsAnything = ({ options }: Flattening): boolean => (options.allow?.length ?? 0) > 0;

export const despite = (rewrite: Rewrite, causes: readonly FlattenObstacle[]): Rewrite => ({
  ...rewrite,
  unproven: [...(rewrite.unproven ?? []), ...causes],
});

const keyOfCause = ({ reason, cause }: FlattenObstacle): string => `${reason} ${cause?.path} ${cause?.start}`;

const notedOf = perRound((_context: Flattening) => new Set<string>());

/** One note for each cause, at the first import that is rewritten despite it. */
export function* unprovenNotes(context: Flattening, rewrites: readonly Rewrite[]): Iterable<Report<FlattenReason>> {
  const noted = notedOf(context);
  for (const { module, request, unproven = [] } of rewrites) {
    const at = module.at(request.declarator ?? request);
    for (const obstacle of unproven) {
      const { reason, cause = at } = obstacle;
      const key = keyOfCause(obstacle);
      if (noted.has(key)) continue;
      noted.add(key);
      const details = { reason, file: context.show(cause.path) };
      yield { ...note(at, { reason: "unproven", cause, details }), overrules: obstacle };
    }
  }
}
