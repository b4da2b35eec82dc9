// Hacks that copy to the global object. Their names can be used anywhere, so they are planned for the whole project.

import type { Module, Parts } from "../../src/sdk/index.js";
import { accessTo, append, isIdentifierName, keep, leave, note, perRound } from "../../src/sdk/index.js";
import { bindUses, undeclare } from "./bindings.js";
import { Fates } from "./fates.js";
import { finishChange } from "./finish.js";
import { obstacleTo } from "./hacks.js";
import type { Injection } from "./injection.js";
import { placeOf, quoted } from "./injection.js";
import { injectionsIn } from "./injections.js";
import { planLocal } from "./local.js";
import type { Run } from "./options.js";
import type { GlobalItem, GlobalObstacle } from "./reasons.js";
import { GlobalRewrite } from "./rewrite.js";
import { type Survey, survey } from "./survey.js";
import { unparsedNamesOf } from "./unparsed-names.js";

/** What may reach every one of a hack's names. */
function blanketNeed(
  run: Run,
  hack: Injection,
  hacks: readonly Injection[],
  { computed }: Survey,
): GlobalObstacle | undefined {
  const access = computed.find(({ prefix, suffix }) => prefix + suffix === "");
  const isEarlier = (other: Injection) => other.module === hack.module && other.end <= hack.start;
  const unknown = hacks.find((other) => other.doubt?.open && !isEarlier(other));
  const cause = access ? access.module.at(access) : unknown ? placeOf(unknown) : unparsedNamesOf(run.graph).unreadable;
  return cause && { reason: "computed-key", cause, details: { specifier: quoted(hack.sources[0]) } };
}

/** Hacks that share a name or a file go in one change. */
function groupsOf(hacks: readonly Injection[], { uses, declarations }: Survey): Injection[][] {
  let groups: { members: Injection[]; keys: Set<string> }[] = [];
  for (const hack of hacks) {
    const names = [...hack.copies.keys()];
    const users = names.flatMap((name) => [...(uses.get(name) ?? []), ...(declarations.get(name) ?? [])]);
    const files = [hack.module, ...hack.aids, ...users.map(({ module }) => module)];
    const keys = [...names, ...files.map(({ path }) => path)];
    const related = groups.filter((group) => keys.some((key) => group.keys.has(key)));
    const members = [...related.flatMap((group) => group.members), hack];
    groups = groups.filter((group) => !related.includes(group));
    groups.push({ members, keys: new Set([...related.flatMap((group) => [...group.keys]), ...keys]) });
  }
  return groups.map(({ members }) => members);
}

/** TypeScript lets `Object.assign` add what the global object's type lacks. */
function assignmentOf({ module, holder }: Injection, name: string, value: Parts): Parts {
  if (module.facts.language !== "ts") return [`${holder}${accessTo(name)} = `, ...value];
  return [`Object.assign(${holder}, { ${isIdentifierName(name) ? name : JSON.stringify(name)}: `, ...value, " })"];
}

function convert(run: Run, fates: Fates, hacks: readonly Injection[]): GlobalItem[] {
  const rewrite = new GlobalRewrite(run, fates.schedule);
  const reports: GlobalItem[] = [];
  const freed = new Set<string>();
  const conversions = fates.conversions.filter(({ hack }) => hacks.includes(hack));
  bindUses(rewrite, fates, conversions);
  for (const hack of hacks) {
    const statements: Parts[] = [];
    const names: string[] = [];
    for (const [name, copy] of hack.copies) {
      const need = fates.needs.get(name);
      if (need) {
        statements.push(assignmentOf(hack, name, rewrite.valueOf(hack, copy)));
        reports.push(keep(placeOf(hack), need));
      } else if (![...fates.staying].some(({ copies }) => copies.has(name))) names.push(name);
    }
    rewrite.retire(hack, statements);
    for (const name of names) freed.add(name);
    if (names.length > 0)
      reports.push(note(placeOf(hack), { reason: "no-longer-global", details: { names: names.join(", ") } }));
  }
  undeclare(rewrite, fates, freed);
  const describe = ({ sources }: Injection) =>
    `The exports of ${sources.map(quoted).join(", ")} are imported where they are used`;
  return [finishChange(rewrite, hacks, describe), ...reports];
}

/** The changes and reports of this round, by the module that they are given for. */
export const planGlobal = perRound((run: Run): Map<Module, GlobalItem[]> => {
  const { graph } = run;
  const items = new Map<Module, GlobalItem[]>();
  const give = ({ module }: Injection, more: readonly GlobalItem[]) => {
    for (const item of more) append(items, module, item);
  };
  const all = [...graph.modules.values()].flatMap((module) => injectionsIn(graph, module));
  const hacks = all.filter(({ into }) => into === "global");
  // The free names under an `eval` or a `with` are not globals, so those hacks go first.
  const isMade = (module: Module, item: GlobalItem) =>
    item.kind === "change" && item.conversions.every(({ at }) => run.canEdit(module, { ...at, end: at.start + 1 }));
  const isLocalPending = ({ into, module }: Injection) =>
    into !== "global" && run.canEdit(module) && planLocal(module, run).some((item) => isMade(module, item));
  if (hacks.length === 0 || all.some(isLocalPending)) return items;

  const found = survey(run, hacks);
  const staying = new Set<Injection>();
  const stay = (hack: Injection, obstacle: GlobalObstacle) => {
    staying.add(hack);
    give(hack, [leave(placeOf(hack), obstacle)]);
  };
  for (const hack of hacks) {
    const obstacle = obstacleTo(graph, hack) ?? blanketNeed(run, hack, hacks, found);
    if (obstacle) stay(hack, obstacle);
    else if (!run.canEdit(hack.module, hack)) staying.add(hack);
  }
  while (true) {
    const fates = new Fates(run, found, hacks, staying);
    const going = hacks.filter((hack) => !staying.has(hack));
    const keptBy = ({ copies }: Injection) => [...copies.keys()].find((name) => fates.needs.has(name));
    const late = going.find((hack) => hack.chain && keptBy(hack) !== undefined);
    if (!late) {
      for (const group of groupsOf(going, found)) give(group[0] as Injection, convert(run, fates, group));
      return items;
    }
    const name = keptBy(late) as string;
    const details = { name, specifier: quoted(late.sources[0]) };
    stay(late, { reason: "late-injection", cause: fates.needs.get(name)?.cause, details });
  }
});
