// A star goes to the new module. The names that it would lose there, and that anyone may ask for, are spelled out.
//
//   export * from "kit";      export * from "kit2";
//                             export { Modal as Dialog } from "kit2/modal";
//                             export { Ticker } from "kit";
import type { NewRequest } from "../../src/sdk/index.js";
import { groupBy, isObstacle, NAMESPACE, repoint } from "../../src/sdk/index.js";
import { isTrusted, type NewModule } from "./address.js";
import { checkedDestinationOf, destinationOf, isDestination } from "./destination.js";
import type { Move, NamePlan } from "./request-plan.js";
import { staying } from "./request-plan.js";
import { ruleBookOf } from "./rule-book.js";
import { quoted, type Source, targetOf } from "./source.js";
import { exportsBehind, type KnownNames } from "./whole-module.js";

/** The old module's names that someone may take through this star, types included. */
function namesInDemand(source: Source): KnownNames {
  const { context, module, request } = source;
  const { graph } = context;
  const { names, isOpen } = exportsBehind(source, request);
  const declarations = module.facts.language === "ts" ? graph.declarationsOf(module, request) : undefined;
  const all = new Set([...names, ...(declarations ? graph.namesOf(declarations).names : [])]);
  const isWanted = (name: string) => {
    if (name === "default" || graph.ownExportOf(module, name)) return false;
    const { references, lost, reachesEntry } = graph.referencesTo(module, name);
    return references.length > 0 || lost !== undefined || reachesEntry;
  };
  return { names: [...all].filter(isWanted), isOpen };
}

/** A name that the new star would bring although another star of the file does too. */
function clashOf(source: Source, home: NewModule): string | undefined {
  const { context, module, request } = source;
  const old = new Set(exportsBehind(source, request).names);
  const target = context.graph.targetOf(module, home.request);
  const isRival = (name: string) => context.graph.providersOf(module, name).some((star) => star.target !== target);
  return exportsBehind(source, home.request).names.find(
    (name) => !old.has(name) && !context.graph.ownExportOf(module, name) && isRival(name),
  );
}

function whyStarStays(source: Source, home: NewModule | undefined, isOpen: boolean): string | undefined {
  const { context, subject } = source;
  const isGone = targetOf(source).kind === "unresolved";
  const isVouched = home && (isGone || isTrusted(source, home.specifier)) && !ruleBookOf(context).splits(subject);
  if (isOpen && !isVouched) return "its names are not all known";
  const clash = home && clashOf(source, home);
  return clash && `${quoted(home.specifier)} would bring \`${clash}\`, as another star does`;
}

function reexportsOf({ context, module, request }: Source, items: readonly Move[]): NewRequest[] {
  return [...groupBy(items, ({ to }) => to.specifier)].map(([specifier, group]) => ({
    kind: "reexport",
    specifier,
    target: group[0]?.to.target,
    typeOnly: request.typeOnly,
    bindings: group.map(({ name, to }) => {
      const member = context.graph.memberOf(module, to.request, to.name);
      return { imported: to.name, local: name, typeOnly: member.status === "present" && member.meaning === "type" };
    }),
  }));
}

export function planStar(source: Source): NamePlan {
  const { module, request, subject } = source;
  const home = destinationOf(source, NAMESPACE);
  if (home && isObstacle(home)) return staying(home);
  const { names, isOpen } = namesInDemand(source);
  const why = whyStarStays(source, home, isOpen);
  if (why) return staying({ reason: "whole-module", details: { specifier: quoted(request.specifier), why } });

  const outcomes = names.map((name) => ({ name, to: checkedDestinationOf(source, name, false) }));
  const moves = outcomes.filter((each): each is Move => isDestination(each.to));
  const stays = outcomes.filter(({ to }) => !isDestination(to)).map(({ name }) => name);
  const obstacles = outcomes.flatMap(({ to }) => (to && isObstacle(to) ? to : []));
  if (moves.length === 0 && (stays.length > 0 || !home)) return staying(...obstacles);

  const old = { specifier: request.specifier, target: undefined, request, module: subject };
  const spelled = [
    ...moves.filter(({ name, to }) => to.specifier !== home?.specifier || to.name !== name),
    ...(home ? stays : []).map((name) => ({ name, to: { ...old, name, imported: name } })),
  ];
  const { specifier, target } = home ?? old;
  const star: NewRequest = { kind: "star", specifier, target, bindings: [], typeOnly: request.typeOnly };
  const isStarNeeded = home !== undefined || stays.length > 0;
  const edit =
    spelled.length === 0
      ? repoint(module, request, { specifier, target })
      : ({
          kind: "relink",
          module,
          request,
          drop: [],
          add: [...(isStarNeeded ? [star] : []), ...reexportsOf(source, spelled)],
        } as const);
  return {
    moves: moves.length === 0 && home ? [{ name: NAMESPACE, to: home }] : moves,
    stays,
    edits: [edit],
    obstacles,
  };
}
