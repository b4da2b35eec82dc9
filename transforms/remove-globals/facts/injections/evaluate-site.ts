import type { Span } from "../../../../src/sdk/index.js";
import { contains } from "../../../../src/sdk/index.js";
import { spanOf } from "../../../../src/sdk/syntax.js";
import { Evaluator } from "../evaluator/evaluator.js";
import type { InjectionSources } from "../evaluator/sources.js";
import { TooComplex } from "../evaluator/terms.js";
import type { InjectionSite, InjectionSource } from "../types.js";

/** Evaluates a stretch of code, and describes it as an injection if it copies exports in bulk. */
export function evaluateSite(
  sources: InjectionSources,
  span: Span,
  follow: (evaluator: Evaluator) => void,
  skipsDefault = false,
): InjectionSite | undefined {
  const evaluator = new Evaluator(span, sources, skipsDefault);
  try {
    follow(evaluator);
  } catch (error) {
    // A text that doubles in a loop soon gets too long for a string.
    if (!(error instanceof TooComplex || error instanceof RangeError)) throw error;
    evaluator.doesMore ??= span.start;
  }
  if (evaluator.hasBadText && !skipsDefault) {
    // `var default = …` is a syntax error, so this never worked; the other names are what was meant.
    const site = evaluateSite(sources, span, follow, true);
    return site && { ...site, isBroken: true };
  }
  const { globals, locals, spellings, used, pending, helpers } = evaluator;
  // `global[key] = wrap(module[key])` injects the names, although not the exports.
  const isWrapped = (source: InjectionSource) =>
    sources.project.keysOf(source, false).some((key) => evaluator.otherGlobals.has(key));
  const isGlobal = globals.size > 0 || [...used].some(isWrapped);
  if (!evaluator.isBulk || used.size === 0 || (!isGlobal && locals.size === 0)) return undefined;
  return {
    ...spanOf(span),
    into: isGlobal ? "global" : "eval",
    copies: isGlobal ? globals : locals,
    sources: [...used],
    helpers: helpers.filter((helper) => helper.path !== sources.requests.tree.path || !contains(span, helper.span)),
    holder: (spellings.size === 1 && [...spellings][0]) || "globalThis",
    doesMore: evaluator.doesMore ?? (pending > 0 || (isGlobal && locals.size > 0) ? span.start : undefined),
    condition: evaluator.condition,
    isBroken: evaluator.isBroken,
    isLive: evaluator.isLive,
  };
}
