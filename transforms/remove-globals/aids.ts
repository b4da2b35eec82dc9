// The functions and constants that only hacks use.
import type { Module, Span, Use } from "../../src/sdk/index.js";
import { GLOBAL_OBJECTS, NAMESPACE, replace } from "../../src/sdk/index.js";
import type { Aid } from "./facts/injections/types.js";
import { mentionsOf } from "./facts/mentions.js";
import { outlineOf } from "./facts/outline.js";
import type { Injection } from "./injection.js";
import { isInside } from "./injection.js";
import type { Run } from "./options.js";
import { mayMention } from "./prefilters.js";
import type { GlobalRewrite } from "./rewrite.js";
import { unparsedNamesOf } from "./unparsed-names.js";

type IsGone = (module: Module, span: Span) => boolean;

function isImportedElsewhere({ graph }: Run, module: Module, name: string, isGone: IsGone): boolean {
  return graph.importersOf(module).some(({ module: importer, request }) => {
    if (request.kind === "star" || request.kind === "mock" || request.kind === "path") return true;
    const reaches = (use: Use) => !isGone(importer, use) && (name === NAMESPACE || (use.member?.name ?? name) === name);
    const isUsed = request.bindings.some(({ imported, uses }) => {
      const isWhole = imported === NAMESPACE || (imported === "default" && module.facts.commonjs);
      if (isWhole) return request.kind === "reexport" || uses.some(reaches);
      return (
        (imported === name || name === NAMESPACE) && (uses.length === 0 || !uses.every((use) => isGone(importer, use)))
      );
    });
    return isUsed || (request.use !== undefined && reaches(request.use));
  });
}

/** A global or a method has no variable to follow, so any other mention of its name may be a use. */
function isMentioned({ graph, options }: Run, aid: Aid, isGone: IsGone): boolean {
  const name = aid.isMethod ? aid.name : aid.global;
  if (name === undefined) return false;
  if (options.keepGlobal?.includes(name) || unparsedNamesOf(graph).words.has(name)) return true;
  const canReach = ({ facts }: Module) =>
    aid.isMethod || facts.free.some((each) => each === name || GLOBAL_OBJECTS.includes(each));
  const offsetsIn = (module: Module) => (mayMention(module, name) && module.read(mentionsOf).get(name)) || [];
  return [...graph.modules.values()]
    .filter(canReach)
    .some((module) => offsetsIn(module).some((start) => !isGone(module, { start, end: start + 1 })));
}

/** The aids of these hacks that nothing in the project uses, besides code that is gone and each other. */
export function unusedAids(
  run: Run,
  hacks: readonly Injection[],
  isGone: IsGone,
  mayGo: (module: Module, aid: Aid) => boolean = () => true,
): Map<Aid, Module> {
  const waiting = new Map(hacks.flatMap(({ aids }) => aids).map((aid) => [`${aid.path} ${aid.span.start}`, aid]));
  const unused = new Map<Aid, Module>();
  for (let size = -1; size < unused.size; ) {
    size = unused.size;
    for (const aid of waiting.values()) {
      const module = run.graph.modules.get(aid.path);
      const isDead: IsGone = (holder, span) =>
        isGone(holder, span) ||
        [aid, ...unused.keys()].some((each) => each.path === holder.path && isInside([each.span], span));
      if (!module || !aid.references.every((span) => isDead(module, span)) || !mayGo(module, aid)) continue;
      if (isMentioned(run, aid, isDead)) continue;
      if (!aid.exports.some(({ name }) => isImportedElsewhere(run, module, name, isDead))) unused.set(aid, module);
    }
  }
  return unused;
}

export function removeUnusedAids(rewrite: GlobalRewrite, hacks: readonly Injection[]): void {
  const { run } = rewrite;
  const mayGo = (module: Module, { name, statement, exports, span }: Aid) => {
    if (!run.canEdit(module, span) || (name !== undefined && !statement)) return false;
    if (exports.length > 0 && run.graph.unseenUserOf(module)) return false;
    return !exports.some((each) => rewrite.taken.has(each.name));
  };
  const unused = unusedAids(run, hacks, (module, span) => rewrite.isGone(module, span), mayGo);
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
      for (const { list } of listed) rewrite.forget(module, list as Span);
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
