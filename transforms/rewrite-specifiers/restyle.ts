import { addExtension, removeExtension } from "./extensions.js";
import { addPrefix } from "./node-prefix.js";
import { obstacleToRespelling } from "./observers.js";
import type { Rewriting } from "./options.js";
import { quoted, type RewriteObstacle } from "./reasons.js";
import type { Restyling, SpecifierSite } from "./specifier.js";
import { asAlias, asRelative } from "./style.js";

export interface Restyled {
  specifier: string;
  /** What one option could not do. The others still have their way. */
  obstacles: RewriteObstacle[];
}

/** An alias is chosen for the finished ending, and a relative path gets its ending last. */
export function stepsOf({ extensions, style, nodePrefix }: Rewriting["options"]): Restyling[] {
  const ending = extensions && { add: addExtension, remove: removeExtension }[extensions];
  const steps = [style === "relative" && asRelative, ending, style === "alias" && asAlias, nodePrefix && addPrefix];
  return steps.filter((step) => typeof step === "function");
}

export function restyle(site: SpecifierSite, written: string, options = site.context.options): Restyled {
  const obstacles = new Map<string, RewriteObstacle>();
  let specifier = written;
  for (const step of stepsOf(options)) {
    const result = step(site, specifier);
    if (result === specifier) continue;
    const obstacle = typeof result === "string" ? obstacleToRespelling(site, written, result) : result;
    const details = typeof result === "string" && { result: quoted(result) };
    if (obstacle) obstacles.set(obstacle.reason, { ...obstacle, details: { ...details, ...obstacle.details } });
    else specifier = result as string;
  }
  return { specifier, obstacles: [...obstacles.values()] };
}
