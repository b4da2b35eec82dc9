import type { Span } from "../../../../src/sdk/index.js";
import { contains } from "../../../../src/sdk/index.js";
import { spanOf } from "../../../../src/sdk/syntax.js";
import { Folder } from "./evaluator.js";
import type { InjectionSources } from "./sources.js";
import { TooInvolved } from "./terms.js";
import type { InjectionContext, InjectionSite, InjectionSource } from "./types.js";

/** Evaluates a stretch of code, and describes it as an injection if it copies exports in bulk. */
export function evaluateSite(
  sources: InjectionSources,
  around: InjectionContext,
  span: Span,
  follow: (folder: Folder) => void,
): InjectionSite | undefined {
  const folder = new Folder(span, sources, around);
  try {
    follow(folder);
  } catch (error) {
    // A text that doubles in a loop soon gets too long for a string.
    if (!(error instanceof TooInvolved || error instanceof RangeError)) throw error;
    folder.doesMore ??= span.start;
  }
  if (folder.hasBadText && !around.skipsDefault) {
    // `var default = …` is a syntax error, so this never worked; the other names are what was meant.
    const site = evaluateSite(sources, { ...around, skipsDefault: true }, span, follow);
    return site && { ...site, isBroken: true };
  }
  const { globals, locals, spellings, used, pending } = folder;
  // `global[key] = wrap(module[key])` injects the names, although not the exports.
  const isWrapped = (source: InjectionSource) =>
    around.keysOf(source, false).some((key) => folder.otherGlobals.has(key));
  const isGlobal = globals.size > 0 || [...used].some(isWrapped);
  if (!folder.isBulk || used.size === 0 || (!isGlobal && locals.size === 0)) return undefined;
  return {
    ...spanOf(span),
    into: isGlobal ? "global" : "eval",
    copies: isGlobal ? globals : locals,
    sources: [...used],
    aids: folder.aids.filter((aid) => aid.path !== sources.requests.tree.path || !contains(span, aid.span)),
    holder: (spellings.size === 1 && [...spellings][0]) || "globalThis",
    doesMore: folder.doesMore ?? (pending > 0 || (isGlobal && locals.size > 0) ? span.start : undefined),
    condition: folder.condition,
    isBroken: folder.isBroken,
    isLive: folder.isLive,
  };
}
