// `eval` and `with`: injections whose names are visible in one file only.

import type { Module, Parts, Span } from "../../src/sdk/index.js";
import { code, groupBy, isBindable, isGlobalIn, isImplicit, leave, note, replace } from "../../src/sdk/index.js";
import { finishChange } from "./edits/finish.js";
import { GlobalRewrite } from "./edits/rewrite.js";
import { type ScopedUse, scopedUsesOf } from "./facts/free-use.js";
import { globalUsesOf } from "./facts/global-uses.js";
import type { InjectedCopy } from "./facts/types.js";
import { injectionsIn } from "./injections/find.js";
import type { Injection } from "./injections/injection.js";
import { isInside, placeOf, quoted, requestOf } from "./injections/injection.js";
import { changeTo, obstacleTo } from "./injections/obstacles.js";
import type { GlobalsContext } from "./options.js";
import type { GlobalItem, GlobalObstacle } from "./reasons.js";
import { Schedule } from "./schedule.js";

const regionOf = ({ region }: Injection): Span => region as Span;

/** The injections that may have declared the name that a use means; the one that wins comes last. */
function providersOf(use: ScopedUse, injections: readonly Injection[]): Injection[] {
  const { declaredIn, name } = use;
  const around = injections.filter((injection) => {
    const region = regionOf(injection);
    const { copies, isBroken, into, end } = injection;
    if (!copies.has(name) || !isInside([region], use)) return false;
    if (isBroken) return !declaredIn;
    const isInner = declaredIn && isInside([region], declaredIn) && (into === "with" || declaredIn.end < region.end);
    return !isInner && (into === "with" || use.isLater || declaredIn?.end === region.end || end <= use.start);
  });
  const innermost = Math.max(...around.map((injection) => regionOf(injection).start));
  return around.filter((injection) => regionOf(injection).start === innermost);
}

/** Takes the head and braces off a `with`, and one level of indentation off its body. */
function unwrap(rewrite: GlobalRewrite, injection: Injection): void {
  const { module, start, canUnwrap } = injection;
  const body = regionOf(injection);
  const text = module.textOf(body);
  const [opening] = /^\{\s*/.exec(text) ?? [""];
  const [closing = ""] = /\s*\}$/.exec(text.slice(opening.length)) ?? [];
  const hasLines = opening.includes("\n") && closing.includes("\n");
  rewrite.edits.push(replace(module, { start, end: body.start + (canUnwrap && hasLines ? opening.length : 0) }));
  if (!canUnwrap || !hasLines) return;
  const [inner = "", outer = ""] = [opening, closing.slice(0, -1)].map((gap) => gap.split("\n").at(-1));
  const step = inner.startsWith(outer) ? inner.length - outer.length : 0;
  for (const { index, 1: indent = "" } of text.slice(0, -closing.length).matchAll(/\n([ \t]+)/g)) {
    const line = { start: body.start + index + 1, end: body.start + index + 1 + step };
    const isTaken = () => rewrite.edits.some((edit) => edit.kind === "replace" && isInside([edit.span], line));
    if (index >= opening.length && step > 0 && indent.length >= step && !isTaken())
      rewrite.edits.push(replace(module, line));
  }
  rewrite.edits.push(replace(module, { start: body.end - closing.length, end: body.end }));
}

/** Another `eval` may read any of the names, and a `var` inside a `with` may assign a member. */
function obstacleInScope(injection: Injection, own: Span[], uses: ScopedUse[]): GlobalObstacle | undefined {
  const { module, copies, isBroken, into, sources } = injection;
  const { computed, directEvals, uses: named } = module.read(globalUsesOf);
  const specifier = quoted(sources[0]);
  const evaluation = [...computed, ...named.filter(({ form, name }) => form === "indirect" && copies.has(name))].find(
    (span) => directEvals.includes(span.start) && !isInside(own, span) && isInside([regionOf(injection)], span),
  );
  if (evaluation && !isBroken) return { reason: "computed-key", cause: module.at(evaluation), details: { specifier } };
  const id = uses.find((use) => into === "with" && use.isDeclaration && providersOf(use, [injection]).length > 0);
  return id && { reason: "redeclared", cause: module.at(id), details: { specifier, name: id.name } };
}

/** A file's `eval` and `with` injections go together, since one may shadow another. */
export function planLocal(module: Module, context: GlobalsContext): GlobalItem[] {
  const { graph } = context;
  const injections = injectionsIn(graph, module).filter((injection) => injection.into !== "global");
  if (injections.length === 0) return [];
  const helpers = injections.flatMap((injection) => injection.helpers).filter(({ path }) => path === module.path);
  const own = [...injections, ...helpers.map(({ span }) => span)];
  const uses = module.read(scopedUsesOf).filter((use) => !isInside(own, use));
  const obstacles = injections.map((injection) => obstacleTo(graph, injection));
  const obstacle = obstacles.find(Boolean) ?? injections.map((each) => obstacleInScope(each, own, uses)).find(Boolean);
  if (obstacle) return injections.map((injection, index) => leave(placeOf(injection), obstacles[index] ?? obstacle));

  const rewrite = new GlobalRewrite(context, new Schedule(graph));
  const notes: GlobalItem[] = [];
  const statements = new Map(injections.map((injection) => [injection, [] as Parts[number][]]));
  for (const [name, all] of groupBy(uses, (use) => use.name)) {
    const captured = all
      .map((use) => ({ use, providers: providersOf(use, injections) }))
      .filter(({ providers }) => providers.length > 0);
    const winners = new Set(captured.map(({ providers }) => providers.at(-1) as Injection));
    for (const injection of winners) {
      const copy = injection.copies.get(name) as InjectedCopy;
      const mine = captured.filter(({ providers }) => providers.at(-1) === injection);
      const details = { name, specifier: quoted(copy.source) };
      if (injection.isBroken && isGlobalIn(["builtin", "nodeBuiltin"], name)) {
        notes.push(note(module.at(mine[0]?.use ?? injection), { reason: "platform-name", details }));
        continue;
      }
      const request = requestOf(module, copy.source);
      const isCopiedEarly = request.kind === "require" && copy.source.local && graph.copyHazardOf(module, request, []);
      const mayDiffer =
        !rewrite.canBind(injection, copy) ||
        isCopiedEarly ||
        mine.some(({ use }) => use.role === "write") ||
        changeTo(graph, module, copy);
      const needsVariable = ({ use, providers }: (typeof mine)[number]) =>
        use.declaredIn?.end === regionOf(injection).end ||
        (use.isLater && (providers.length > 1 || (use.isTolerant && use.start < injection.start)));
      const isCalled = mine.some(({ use }) => use.role === "call");
      const needsReceiver = () => isCalled && graph.readsReceiver(module, request, [name]);
      if (injection.into === "eval" && (mayDiffer || mine.some(needsVariable))) {
        // An import would not behave like the variable that `eval` declared, so that declaration is written out.
        for (const each of new Set(captured.flatMap(({ providers }) => providers))) {
          const own = each.copies.get(name) as InjectedCopy;
          const value = own.source.local ? rewrite.member(own) : rewrite.bind(own);
          statements.get(each)?.push(code.constant(name, value, "var"));
        }
        break;
      }
      const isTaken = ({ declaredIn }: ScopedUse) => !declaredIn || isInside([declaredIn], injection);
      const keepsName =
        isBindable(name) &&
        !isImplicit(name) &&
        mine.every(({ use }) => !use.declaredIn) &&
        all.filter(isTaken).length === mine.length;
      const isMember = injection.into === "with" && (mayDiffer || needsReceiver());
      const value = isMember ? rewrite.member(copy) : rewrite.bind(copy, keepsName ? name : undefined);
      for (const { use } of mine) rewrite.replaceUse(module, use, value);
    }
  }
  for (const injection of injections) {
    rewrite.removeInjection(injection, statements.get(injection) ?? []);
    if (injection.into === "with") unwrap(rewrite, injection);
  }
  return [finishChange(rewrite), ...notes];
}
