// `eval` and `with`: hacks whose names are visible in one file only.

import type { Module, Parts, Span } from "../../src/sdk/index.js";
import { groupBy, isBindable, isGlobalIn, isImplicit, leave, note, replace } from "../../src/sdk/index.js";
import { globalUsesOf } from "./facts/global-uses.js";
import type { InjectedCopy } from "./facts/injections/types.js";
import { type ScopedUse, scopedUsesOf } from "./facts/scoped-uses.js";
import { finishChange } from "./finish.js";
import { changeTo, obstacleTo } from "./hacks.js";
import type { Injection } from "./injection.js";
import { isInside, placeOf, quoted, requestOf } from "./injection.js";
import { injectionsIn } from "./injections.js";
import type { Run } from "./options.js";
import type { GlobalItem, GlobalObstacle } from "./reasons.js";
import { GlobalRewrite } from "./rewrite.js";
import { Schedule } from "./schedule.js";

const regionOf = ({ region }: Injection): Span => region as Span;

/** The hacks that may have declared the name that a use means; the one that wins comes last. */
function providersOf(use: ScopedUse, hacks: readonly Injection[]): Injection[] {
  const { declaredIn, name } = use;
  const around = hacks.filter((hack) => {
    const region = regionOf(hack);
    if (!hack.copies.has(name) || !isInside([region], use)) return false;
    if (hack.isBroken) return !declaredIn;
    const isInner =
      declaredIn && isInside([region], declaredIn) && (hack.into === "with" || declaredIn.end < region.end);
    return !isInner && (hack.into === "with" || use.isLater || declaredIn?.end === region.end || hack.end <= use.start);
  });
  const innermost = Math.max(...around.map((hack) => regionOf(hack).start));
  return around.filter((hack) => regionOf(hack).start === innermost);
}

/** Takes the head and braces off a `with`, and one level of indentation off its body. */
function unwrap(rewrite: GlobalRewrite, hack: Injection): void {
  const { module, start, canUnwrap } = hack;
  const body = regionOf(hack);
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

function sharedObstacle(
  module: Module,
  hacks: readonly Injection[],
  own: readonly Span[],
  uses: readonly ScopedUse[],
): GlobalObstacle | undefined {
  const { computed, directEvals, uses: named } = module.read(globalUsesOf);
  for (const hack of hacks) {
    const specifier = quoted(hack.sources[0]);
    const inText = named.filter(({ form, name }) => form === "indirect" && hack.copies.has(name));
    const evaluation = [...computed, ...inText].find(
      (span) => directEvals.includes(span.start) && !isInside(own, span) && isInside([regionOf(hack)], span),
    );
    if (evaluation && !hack.isBroken)
      return { reason: "computed-key", cause: module.at(evaluation), details: { specifier } };
    const declaration =
      hack.into === "with" && uses.find((use) => use.isDeclaration && providersOf(use, [hack]).length > 0);
    if (declaration)
      return { reason: "redeclared", cause: module.at(declaration), details: { specifier, name: declaration.name } };
  }
  return undefined;
}

/** A file's `eval` and `with` hacks go together, since one may shadow another. */
export function planLocal(module: Module, run: Run): GlobalItem[] {
  const { graph } = run;
  const hacks = injectionsIn(graph, module).filter((hack) => hack.into !== "global");
  if (hacks.length === 0) return [];
  const aids = hacks.flatMap((hack) => hack.aids).filter(({ path }) => path === module.path);
  const own = [...hacks, ...aids.map(({ span }) => span)];
  const uses = module.read(scopedUsesOf).filter((use) => !isInside(own, use));
  const obstacles = hacks.map((hack) => obstacleTo(graph, hack));
  const obstacle = obstacles.find(Boolean) ?? sharedObstacle(module, hacks, own, uses);
  if (obstacle) return hacks.map((hack, index) => leave(placeOf(hack), obstacles[index] ?? obstacle));

  const rewrite = new GlobalRewrite(run, new Schedule(graph));
  const notes: GlobalItem[] = [];
  const statements = new Map(hacks.map((hack) => [hack, [] as Parts[]]));
  for (const [name, all] of groupBy(uses, (use) => use.name)) {
    const captured = all
      .map((use) => ({ use, providers: providersOf(use, hacks) }))
      .filter(({ providers }) => providers.length > 0);
    const winners = new Set(captured.map(({ providers }) => providers.at(-1) as Injection));
    for (const hack of winners) {
      const copy = hack.copies.get(name) as InjectedCopy;
      const mine = captured.filter(({ providers }) => providers.at(-1) === hack);
      const details = { name, specifier: quoted(copy.source) };
      if (hack.isBroken && isGlobalIn(["builtin", "nodeBuiltin"], name)) {
        notes.push(note(module.at(mine[0]?.use ?? hack), { reason: "platform-name", details }));
        continue;
      }
      const request = requestOf(module, copy.source);
      const isCopiedEarly = request.kind === "require" && copy.source.local && graph.copyHazardOf(module, request, []);
      const mayDiffer =
        !rewrite.canBind(hack, copy) ||
        isCopiedEarly ||
        mine.some(({ use }) => use.role === "write") ||
        changeTo(graph, module, copy);
      const needsVariable = ({ use, providers }: (typeof mine)[number]) =>
        use.declaredIn?.end === regionOf(hack).end ||
        (use.isLater && (providers.length > 1 || (use.isTolerant && use.start < hack.start)));
      const isCalled = mine.some(({ use }) => use.role === "call");
      const needsReceiver = () => isCalled && graph.readsReceiver(module, request, [name]);
      if (hack.into === "eval" && (mayDiffer || mine.some(needsVariable))) {
        // The variable that `eval` declared, spelled out.
        for (const each of new Set(captured.flatMap(({ providers }) => providers))) {
          const own = each.copies.get(name) as InjectedCopy;
          const value = own.source.local ? rewrite.member(own) : [rewrite.bind(own)];
          statements.get(each)?.push([`var ${name} = `, ...value]);
        }
        break;
      }
      const isTaken = ({ declaredIn }: ScopedUse) => !declaredIn || isInside([declaredIn], hack);
      const keepsName =
        isBindable(name) &&
        !isImplicit(name) &&
        mine.every(({ use }) => !use.declaredIn) &&
        all.filter(isTaken).length === mine.length;
      const parts =
        hack.into === "with" && (mayDiffer || needsReceiver())
          ? rewrite.member(copy)
          : [rewrite.bind(copy, keepsName ? name : undefined)];
      for (const { use } of mine) rewrite.respell(module, use, parts);
    }
  }
  for (const hack of hacks) {
    rewrite.retire(hack, statements.get(hack) ?? []);
    if (hack.into === "with") unwrap(rewrite, hack);
  }
  const describe = (hack: Injection) => `The \`${hack.into}\` over ${quoted(hack.sources[0])} becomes bindings`;
  return [finishChange(rewrite, hacks, describe), ...notes];
}
