// Which of a barrel's stars lists which name, and which stars must stay.

import type { Module, Request, Route, Target } from "../../src/sdk/index.js";
import { append, isDocType, isObstacle, isSameBinding } from "../../src/sdk/index.js";
import { augmentationsOf } from "./augmentations.js";
import { isExcepted, userOf } from "./exceptions.js";
import { innerStarsOf } from "./inner-stars.js";
import { nearestOf } from "./nearest.js";
import type { Expanding } from "./options.js";
import type { ExpandObstacle } from "./reasons.js";
import { type Brought, supplyOf } from "./star-names.js";

export interface StarAssignment {
  /** In the order of their declaration. */
  listed: Brought[];
  obstacles: ExpandObstacle[];
  /** `--except` takes a name from it. */
  isNarrowed: boolean;
}

/** A target as `--except` names it. */
export function sourceOf({ graph, show }: Expanding, module: Module, request: Request): string {
  const target = graph.targetOf(module, request);
  return target.kind === "module" && target.isOwn ? show(target.path) : request.specifier;
}

/** Where a name comes from: the last of the project's files on its route, or the package that this one takes it from. */
function originOf(context: Expanding, route: Route): string {
  let last = route;
  while (last.next?.module.isOwn && last.step?.imported === route.name) last = last.next;
  const isPassedOn = last.step?.imported === route.name;
  return last.step && isPassedOn ? sourceOf(context, last.module, last.step.request) : context.show(last.module.path);
}

function clashAmong(context: Expanding, module: Module, rivals: readonly Brought[]): ExpandObstacle | undefined {
  const { graph } = context;
  const [one] = rivals as [Brought];
  const targetOf = ({ star }: Brought): Target => graph.targetOf(module, star);
  const agrees = (other: Brought) =>
    targetOf(one) === targetOf(other) || (one.route && other.route && isSameBinding(one.route, other.route, module));
  const report = (first: string, second: string, route: Route | undefined): ExpandObstacle => {
    const origin = route?.origin;
    const cause = origin?.kind === "export" ? origin.module.at(origin.export) : undefined;
    return { reason: "star-clash", cause, details: { name: one.name, first, second } };
  };
  const [below, ...others] = rivals.find(({ clash }) => clash)?.clash ?? [];
  const second = below && others.find((route) => !isSameBinding(below, route));
  if (second) return report(originOf(context, below), originOf(context, second), second);
  const rival = rivals.find((each) => !agrees(each));
  const show = ({ route, star }: Brought) =>
    route?.module.isOwn ? originOf(context, route) : sourceOf(context, module, star);
  return rival && report(show(one), show(rival), rival.route);
}

/** The star that lists a name, or what hinders every star that brings it. */
function choose(context: Expanding, module: Module, all: readonly Brought[]): Brought | ExpandObstacle | undefined {
  const { graph } = context;
  const { name } = all[0] as Brought;
  const kept = context.options.except ? all.filter((each) => !isExcepted(context, module, each)) : all;
  const own = graph.ownExportOf(module, name);
  if (own) {
    // The compiler erases the type, and the star's value comes through.
    const isHidden = (own.typeOnly || own.meaning === "type") && kept.some(({ meaning }) => meaning === "value");
    return isHidden ? { reason: "hidden-by-type", cause: module.at(own), details: { name } } : undefined;
  }
  if (kept.length === 0) {
    const cause = userOf(graph, module, name);
    return cause && { reason: "exception-in-use", cause, details: { name } };
  }
  const augmentation = augmentationsOf(graph).get(module)?.get(name);
  if (augmentation) return { reason: "augmented", cause: augmentation, details: { name } };
  if (kept.length === 1 && !kept[0]?.clash) return kept[0];

  const rivals = kept.filter(({ route }) => !route || !isDocType(route.origin));
  const clash = rivals.length > 0 ? clashAmong(context, module, rivals) : undefined;
  // Every compiled CommonJS module has this marker, and Node exports none of them where there are several.
  if (clash) return name === "__esModule" ? undefined : clash;
  const values = kept.filter(({ meaning }) => meaning !== "type");
  return nearestOf(graph, module, values.length > 0 ? values : kept);
}

function obstacleOf(
  { graph }: Expanding,
  module: Module,
  star: Request,
  brought: readonly Brought[],
): ExpandObstacle | undefined {
  const target = graph.targetOf(module, star);
  for (const [name, cause] of augmentationsOf(graph).get(target) ?? []) {
    if (!brought.some((each) => each.name === name)) return { reason: "augmented", cause, details: { name } };
  }
  const cause = innerStarsOf(graph).get(target);
  return cause && { reason: "inner-star", cause, details: { specifier: JSON.stringify(star.specifier) } };
}

export function assignmentsOf(
  context: Expanding,
  module: Module,
  stars: readonly Request[],
): Map<Request, StarAssignment> {
  const { graph } = context;
  const assignments = new Map<Request, StarAssignment>();
  const byName = new Map<string, Brought[]>();
  // Compiled to CommonJS the first star wins a clash; TypeScript rejects one, and Node exports neither name.
  const firstWins = module.facts.language !== "ts" && module.runtime.interop !== "node";
  let afterOpen: ExpandObstacle | undefined;
  for (const star of stars) {
    const { brought, obstacle } = supplyOf(graph, module, star);
    const first = obstacle ?? obstacleOf(context, module, star, brought) ?? afterOpen;
    assignments.set(star, { listed: brought, obstacles: first ? [first] : [], isNarrowed: false });
    if (firstWins && obstacle?.reason.startsWith("open-"))
      afterOpen ??= { reason: "after-open-star", cause: module.at(star) };
    for (const each of brought) append(byName, each.name, each);
  }

  const chosen = new Set<Brought>();
  for (const all of byName.values()) {
    const choice = choose(context, module, all);
    if (choice && !isObstacle(choice)) chosen.add(choice);
    for (const each of (choice && isObstacle(choice)) || context.options.except ? all : []) {
      const assignment = assignments.get(each.star) as StarAssignment;
      if (choice && isObstacle(choice)) assignment.obstacles.push(choice);
      assignment.isNarrowed ||= isExcepted(context, module, each);
    }
  }
  for (const assignment of assignments.values())
    assignment.listed = assignment.listed.filter((each) => chosen.has(each));
  return assignments;
}
