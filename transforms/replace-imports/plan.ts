// One round's plan for the whole project. Requests that are tied together become one change.
import type { Change, Report } from "../../src/sdk/index.js";
import { append, componentsOf, leave } from "../../src/sdk/index.js";
import type { ReplaceObstacle, ReplaceReason } from "./reasons.js";
import type { RequestPlan } from "./request-plan.js";
import { planRequest } from "./requests.js";
import { type Hold, quoted, type Source } from "./source.js";
import { tiesAmong } from "./ties/index.js";
import type { Tie, TiePlan } from "./ties/tie.js";

type Plans = Map<Source, RequestPlan>;

/** What one request or tie adds to a change. */
type Part = RequestPlan | (Tie & TiePlan);

const keyOf = ({ names, obstacle: { cause } }: Hold): string => `${names} ${cause?.path} ${cause?.start}`;

/** Plans a request again if some of these holds are new to it. */
function holdBack(plans: Plans, source: Source, holds: readonly Hold[]): boolean {
  const known = new Set(source.holds.map(keyOf));
  const added = holds.filter((hold) => !known.has(keyOf(hold)));
  if (added.length === 0) return false;
  source.holds.push(...added);
  plans.set(source, planRequest(source));
  return true;
}

/** A request that one tie holds back may leave another tie unable to follow, so all are asked until none holds more. */
function followTies(ties: readonly Tie[], plans: Plans): (Tie & TiePlan)[] {
  let isStable = true;
  const followed = ties.map((tie) => {
    const plan = tie.follow(tie.members.map((source) => plans.get(source) as RequestPlan));
    for (const source of tie.members) if (holdBack(plans, source, plan.holds ?? [])) isStable = false;
    return { ...tie, ...plan };
  });
  return isStable ? followed : followTies(ties, plans);
}

const sourceOf = (part: Part): Source | undefined => ("source" in part ? part.source : part.own);

function messageFor(part: Part, { request }: Source): string {
  const old = quoted(request.specifier);
  if (!("moves" in part)) return `The ${request.kind === "mock" ? "mock" : "declaration"} of ${old} follows`;
  return `${old} is replaced by ${[...new Set(part.moves.map(({ to }) => quoted(to.specifier)))].join(", ")}`;
}

function changeOf(parts: readonly Part[]): Change {
  const conversions = parts.flatMap((part) => {
    const source = sourceOf(part);
    return source?.context.canEdit(source.module)
      ? { at: source.module.at(source.request), message: messageFor(part, source) }
      : [];
  });
  const files = parts.flatMap((part) => ("files" in part && part.files) || []);
  return {
    kind: "change",
    conversions,
    edits: parts.flatMap(({ edits = [] }) => edits),
    ...(files.length > 0 && { files }),
  };
}

/** The parts that change something, in groups that must be applied whole. */
function groupsOf(plans: Plans, ties: readonly (Tie & TiePlan)[]): Part[][] {
  const changing = [...plans.values()].filter(({ edits }) => edits.length > 0);
  const binding = ties.filter(({ edits = [], files = [], isBinding }) => edits.length + files.length > 0 || isBinding);
  const partners = new Map<Part, Part[]>();
  for (const tie of binding) {
    for (const plan of tie.members.map((source) => plans.get(source) as RequestPlan)) {
      if (plan.edits.length === 0) continue;
      append(partners, tie, plan);
      append(partners, plan, tie);
    }
  }
  return componentsOf<Part>([...changing, ...binding], (part) => partners.get(part) ?? []);
}

function findingsAt(
  { context, module, request }: Source,
  obstacles: readonly ReplaceObstacle[],
): Report<ReplaceReason>[] {
  // The names of one statement often share their obstacle.
  const distinct = new Map(obstacles.map((each) => [each.reason + JSON.stringify(each.details), each]));
  return context.canEdit(module) ? [...distinct.values()].map((obstacle) => leave(module.at(request), obstacle)) : [];
}

export function* planReplacements(sources: readonly Source[]): Iterable<Change | Report<ReplaceReason>> {
  const { ties, imports } = tiesAmong(sources);
  const plans: Plans = new Map(imports.map((source) => [source, planRequest(source)]));
  const followed = followTies(ties, plans);
  for (const [source, { obstacles }] of plans) yield* findingsAt(source, obstacles);
  for (const { own, obstacle } of followed) if (own && obstacle) yield* findingsAt(own, [obstacle]);
  yield* groupsOf(plans, followed)
    .map(changeOf)
    .filter(({ conversions }) => conversions.length > 0);
}
