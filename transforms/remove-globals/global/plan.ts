// Injections that copy to the global object. Any file may use their names, so they are planned all together.

import type { CodeValue, Module, Parts, Place } from "../../../src/sdk/index.js";
import { append, ast, code, groupBy, keep, leave, note, perRound } from "../../../src/sdk/index.js";
import { finishChange } from "../edits/finish.js";
import { GlobalRewrite } from "../edits/rewrite.js";
import { injectionsIn } from "../injections/find.js";
import type { Injection } from "../injections/injection.js";
import { placeOf, quoted } from "../injections/injection.js";
import { obstacleTo } from "../injections/obstacles.js";
import { planLocal } from "../local.js";
import type { GlobalsContext } from "../options.js";
import type { GlobalItem, GlobalObstacle } from "../reasons.js";
import { unparsedNamesOf } from "../unparsed-names.js";
import { bindUses, undeclare } from "./bindings.js";
import { NameDecisions } from "./name-decisions.js";
import { findGlobalReferences, type GlobalReferences } from "./references.js";

/** Code that may read any of the injected names, such as `globalThis[key]`. */
function readerOfAnyName(injection: Injection, all: readonly Injection[], found: GlobalReferences): Place | undefined {
  const access = found.computed.find(({ prefix, suffix }) => prefix + suffix === "");
  const isEarlier = (other: Injection) => other.module === injection.module && other.end <= injection.start;
  const unknown = all.find((other) => other.unlisted?.open && !isEarlier(other));
  return access ? access.module.at(access) : unknown && placeOf(unknown);
}

/** Injections that share a name or a file go in one change. */
function groupsOf(injections: readonly Injection[], { uses, declarations }: GlobalReferences): Injection[][] {
  let groups: { members: Injection[]; keys: Set<string> }[] = [];
  for (const injection of injections) {
    const names = [...injection.copies.keys()];
    const users = names.flatMap((name) => [...(uses.get(name) ?? []), ...(declarations.get(name) ?? [])]);
    const files = [injection.module, ...injection.helpers, ...users.map(({ module }) => module)];
    const keys = [...names, ...files.map(({ path }) => path)];
    const related = groups.filter((group) => keys.some((key) => group.keys.has(key)));
    const members = [...related.flatMap((group) => group.members), injection];
    groups = groups.filter((group) => !related.includes(group));
    groups.push({ members, keys: new Set([...related.flatMap((group) => [...group.keys]), ...keys]) });
  }
  return groups.map(({ members }) => members);
}

/** TypeScript lets `Object.assign` add what the global object's type lacks. */
function assignmentOf({ module, holder }: Injection, name: string, value: CodeValue): Parts[number] {
  if (module.facts.language !== "ts") return code.assignment(code.member(holder, name), value);
  const members = ast.objectExpression([code.property(name, value)]);
  return ast.expressionStatement(ast.callExpression(code.member("Object", "assign"), [code.name(holder), members]));
}

function convert(context: GlobalsContext, decisions: NameDecisions, injections: readonly Injection[]): GlobalItem[] {
  const rewrite = new GlobalRewrite(context, decisions.schedule);
  const reports: GlobalItem[] = [];
  const freed = new Set<string>();
  const conversions = decisions.conversions.filter(({ injection }) => injections.includes(injection));
  for (const group of groupBy(conversions, ({ use }) => use.module).values()) bindUses(rewrite, decisions, group);
  for (const injection of injections) {
    const statements: Parts[number][] = [];
    const names: string[] = [];
    for (const [name, copy] of injection.copies) {
      const need = decisions.needs.get(name);
      if (need) {
        statements.push(assignmentOf(injection, name, rewrite.valueOf(injection, copy)));
        reports.push(keep(placeOf(injection), need));
      } else if (![...decisions.staying].some(({ copies }) => copies.has(name))) names.push(name);
    }
    rewrite.removeInjection(injection, statements);
    for (const name of names) freed.add(name);
    if (names.length > 0)
      reports.push(note(placeOf(injection), { reason: "no-longer-global", details: { names: names.join(", ") } }));
  }
  undeclare(rewrite, decisions, freed);
  return [finishChange(rewrite), ...reports];
}

/** The changes and reports of this round, by the module that they are given for. */
export const planGlobal = perRound((context: GlobalsContext): Map<Module, GlobalItem[]> => {
  const { graph } = context;
  const items = new Map<Module, GlobalItem[]>();
  const give = ({ module }: Injection, more: readonly GlobalItem[]) => {
    for (const item of more) append(items, module, item);
  };
  const all = [...graph.modules.values()].flatMap((module) => injectionsIn(graph, module));
  const injections = all.filter(({ into }) => into === "global");
  // The free names under an `eval` or a `with` are not globals, so those injections go first.
  const isMade = (module: Module, item: GlobalItem) =>
    item.kind === "change" && item.conversions.every(({ at }) => context.canEdit(module, { ...at, end: at.start + 1 }));
  const isLocalPending = ({ into, module }: Injection) =>
    into !== "global" && context.canEdit(module) && planLocal(module, context).some((item) => isMade(module, item));
  if (injections.length === 0 || all.some(isLocalPending)) return items;

  const found = findGlobalReferences(context, injections);
  const staying = new Set<Injection>();
  const stay = (injection: Injection, obstacle: GlobalObstacle) => {
    staying.add(injection);
    give(injection, [leave(placeOf(injection), obstacle)]);
  };
  for (const injection of injections) {
    const cause = readerOfAnyName(injection, injections, found) ?? unparsedNamesOf(graph).unreadable;
    const details = { specifier: quoted(injection.sources[0]) };
    const obstacle = obstacleTo(graph, injection) ?? (cause && { reason: "computed-key", cause, details });
    if (obstacle) stay(injection, obstacle);
    else if (!context.canEdit(injection.module, injection)) staying.add(injection);
  }
  while (true) {
    const decisions = new NameDecisions(context, found, injections, staying);
    const going = injections.filter((injection) => !staying.has(injection));
    const keptBy = ({ copies }: Injection) => [...copies.keys()].find((name) => decisions.needs.has(name));
    const late = going.find((injection) => injection.chain && keptBy(injection) !== undefined);
    if (!late) {
      for (const group of groupsOf(going, found)) give(group[0] as Injection, convert(context, decisions, group));
      return items;
    }
    const name = keptBy(late) as string;
    const details = { name, specifier: quoted(late.sources[0]) };
    stay(late, { reason: "late-injection", cause: decisions.needs.get(name)?.cause, details });
  }
});
