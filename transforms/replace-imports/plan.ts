// One round's plan for the whole project. Requests that are tied together become one change.
import type { Change, Edit, Module, Report } from "../../src/sdk/index.js";
import { append, componentsOf, leave, perRound } from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";
import type { ReplaceObstacle } from "./reasons.js";
import { planReplacement, type RequestPlan } from "./replacement.js";
import { subjectOf } from "./rule-book.js";
import { quoted, type Source } from "./source.js";
import { type Tie, tiesAmong } from "./ties.js";

type Item = Change | Report<ReplaceObstacle["reason"]>;

export interface ProjectPlan {
  sources: readonly Source[];
  /** What to yield at each module. */
  items: Map<Module, Item[]>;
}

function sourcesIn(context: Replacing): Source[] {
  return [...context.graph.modules.values()].flatMap((module) =>
    module.facts.requests.flatMap((request) => {
      const subject = subjectOf(context, module, request);
      return subject === undefined ? [] : { context, module, request, subject, holds: [] };
    }),
  );
}

/** Holds back what the ties cannot follow, until no tie has more to hold. */
function applyHolds(ties: readonly Tie[], plans: Map<Source, RequestPlan>): void {
  const planOf = (source: Source) => plans.get(source) as RequestPlan;
  const keyOf = ({ names, obstacle: { cause } }: Source["holds"][number]) => `${names} ${cause?.path} ${cause?.start}`;
  for (let isStable = false; !isStable; ) {
    isStable = true;
    for (const tie of ties) {
      const result = tie.follow(planOf);
      for (const source of Array.isArray(result) ? [] : tie.members) {
        const known = new Set(source.holds.map(keyOf));
        const added = (result as { holds?: Source["holds"] }).holds?.filter((hold) => !known.has(keyOf(hold))) ?? [];
        if (added.length === 0) continue;
        source.holds.push(...added);
        plans.set(source, planReplacement(source));
        isStable = false;
      }
    }
  }
}

function messageFor({ request }: Source, plan: RequestPlan | undefined): string {
  const specifiers = [...new Set(plan?.moves.map(({ to }) => quoted(to.specifier)))];
  if (specifiers.length === 0)
    return `The ${request.kind === "mock" ? "mock" : "declaration"} of ${quoted(request.specifier)} follows`;
  return `${quoted(request.specifier)} is replaced by ${specifiers.join(", ")}`;
}

export const projectPlanOf = perRound((context: Replacing): ProjectPlan => {
  const sources = sourcesIn(context);
  const { ties, imports } = tiesAmong(context, sources);
  const plans = new Map(imports.map((source) => [source, planReplacement(source)]));
  applyHolds(ties, plans);

  const items = new Map<Module, Item[]>();
  const report = ({ module, request }: Source, obstacle: ReplaceObstacle) =>
    append(items, module, leave(module.at(request), obstacle));
  const edits = new Map<Source, readonly Edit[]>();
  for (const [source, plan] of plans) {
    if (plan.edits.length > 0) edits.set(source, plan.edits);
    // The names of one statement often share their obstacle.
    const distinct = new Map(
      plan.obstacles.map((each) => [
        each.reason + JSON.stringify({ ...each.details, ...(each.reason === "mocked" && { member: "" }) }),
        each,
      ]),
    );
    for (const obstacle of distinct.values()) report(source, obstacle);
  }

  const partners = new Map<Source, Source[]>();
  for (const { own, members, follow } of ties) {
    const result = follow((source) => plans.get(source) as RequestPlan);
    if (!Array.isArray(result)) {
      if (own) report(own, result.obstacle);
      continue;
    }
    if (own && result.length > 0) edits.set(own, result);
    const [first, ...others] = [...(own ? [own] : []), ...members].filter((source) => edits.has(source));
    for (const other of !own || result.length > 0 ? others : []) {
      append(partners, first as Source, other);
      append(partners, other, first as Source);
    }
  }

  for (const group of componentsOf([...edits.keys()], (source) => partners.get(source) ?? [])) {
    const editable = group.filter(({ module }) => context.canEdit(module));
    const conversions = editable.map((source) => ({
      at: source.module.at(source.request),
      message: messageFor(source, plans.get(source)),
    }));
    const change: Change = { kind: "change", conversions, edits: group.flatMap((source) => edits.get(source) ?? []) };
    if (editable[0]) append(items, editable[0].module, change);
  }
  return { sources, items };
});
