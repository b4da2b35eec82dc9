// The functions and constants that only injections use.
import type { Module, Span, Use } from "../../../src/sdk/index.js";
import { GLOBAL_OBJECTS, NAMESPACE, replace } from "../../../src/sdk/index.js";
import { mentionsOf } from "../facts/mentions.js";
import { outlineOf } from "../facts/outline.js";
import type { InjectionHelper } from "../facts/types.js";
import type { Injection } from "../injections/injection.js";
import { isInside } from "../injections/injection.js";
import type { GlobalsContext } from "../options.js";
import { mayMention } from "../prefilters.js";
import { unparsedNamesOf } from "../unparsed-names.js";
import type { GlobalRewrite } from "./rewrite.js";

type IsGone = (module: Module, span: Span) => boolean;

function isImportedElsewhere({ graph }: GlobalsContext, module: Module, name: string, isGone: IsGone): boolean {
  return graph.importersOf(module).some(({ module: importer, request }) => {
    if (request.kind === "star" || request.kind === "mock" || request.kind === "path") return true;
    const reaches = (use: Use) => !isGone(importer, use) && (name === NAMESPACE || (use.member?.name ?? name) === name);
    const isUsed = request.bindings.some(({ imported, uses }) => {
      const isWhole = imported === NAMESPACE || (imported === "default" && module.facts.commonjs);
      if (isWhole) return request.kind === "reexport" || uses.some(reaches);
      const isLive = uses.length === 0 || uses.some((use) => !isGone(importer, use));
      return isLive && (imported === name || name === NAMESPACE);
    });
    return isUsed || (request.use !== undefined && reaches(request.use));
  });
}

/** A global or a method has no variable to follow, so any other mention of its name may be a use. */
function isMentioned({ graph, options }: GlobalsContext, helper: InjectionHelper, isGone: IsGone): boolean {
  const name = helper.isMethod ? helper.name : helper.global;
  if (name === undefined) return false;
  if (options.keepGlobal?.includes(name) || unparsedNamesOf(graph).words.has(name)) return true;
  const canReach = ({ facts }: Module) =>
    helper.isMethod || facts.free.some((each) => each === name || GLOBAL_OBJECTS.includes(each));
  const offsetsIn = (module: Module) => (mayMention(module, name) && module.read(mentionsOf).get(name)) || [];
  return [...graph.modules.values()]
    .filter(canReach)
    .some((module) => offsetsIn(module).some((start) => !isGone(module, { start, end: start + 1 })));
}

/** The helpers of these injections that nothing in the project uses, besides code that is gone and each other. */
export function unusedHelpers(
  context: GlobalsContext,
  injections: readonly Injection[],
  isGone: IsGone,
  mayGo: (module: Module, helper: InjectionHelper) => boolean = () => true,
): Map<InjectionHelper, Module> {
  const all = injections.flatMap(({ helpers }) => helpers);
  const waiting = new Map(all.map((helper) => [`${helper.path} ${helper.span.start}`, helper]));
  const unused = new Map<InjectionHelper, Module>();
  for (let size = -1; size < unused.size; ) {
    size = unused.size;
    for (const helper of waiting.values()) {
      const module = context.graph.modules.get(helper.path);
      const isDead: IsGone = (holder, span) =>
        isGone(holder, span) ||
        [helper, ...unused.keys()].some((each) => each.path === holder.path && isInside([each.span], span));
      if (!module || !helper.references.every((span) => isDead(module, span)) || !mayGo(module, helper)) continue;
      if (isMentioned(context, helper, isDead)) continue;
      if (!helper.exports.some(({ name }) => isImportedElsewhere(context, module, name, isDead)))
        unused.set(helper, module);
    }
  }
  return unused;
}

export function removeUnusedHelpers(rewrite: GlobalRewrite, injections: readonly Injection[]): void {
  const { context } = rewrite;
  const mayGo = (module: Module, { name, statement, exports, span }: InjectionHelper) => {
    if (!context.canEdit(module, span) || (name !== undefined && !statement)) return false;
    if (exports.length > 0 && context.graph.unseenUserOf(module)) return false;
    return !exports.some((each) => rewrite.taken.has(each.name));
  };
  const unused = unusedHelpers(context, injections, (module, span) => rewrite.isGone(module, span), mayGo);
  for (const [{ name, statement, exports }, module] of unused) {
    if (statement && !rewrite.isGone(module, statement))
      rewrite.remove(module, withDocComment(module, statement), name ? [name] : []);
    for (const { removal, isStatement } of exports) {
      if (removal && isStatement) rewrite.remove(module, withDocComment(module, removal));
      else if (removal) rewrite.edits.push(replace(module, removal));
    }
  }
  for (const module of new Set(unused.values())) {
    const names = [...unused.keys()].flatMap(({ path, name }) => (path === module.path ? (name ?? []) : []));
    const listed = module.facts.exports.filter(({ list, local }) => list && names.includes(local ?? ""));
    if (listed.length > 0) rewrite.edits.push({ kind: "unexport", module, exports: listed });
    if (listed.length === module.facts.exports.length)
      for (const { list } of listed) rewrite.markGone(module, list as Span);
  }
}

/** A JSDoc comment describes nothing once its function is gone. */
function withDocComment(module: Module, { start, end }: Span): Span {
  const comment = module.read(outlineOf).docComments.findLast((each) => each.end <= start);
  if (!comment || !/^[ \t]*\r?\n[ \t]*$/.test(module.text.slice(comment.end, start))) return { start, end };
  const prose = module.textOf(comment);
  const isHeader = start === module.facts.bodyStart && /licen[cs]e|copyright|@file|@module/i.test(prose);
  return { start: isHeader || prose.includes("@typedef") ? start : comment.start, end };
}
