// What becomes of one request: each of its bindings goes where the rules say, or stays.
import { isObstacle, NAMESPACE, obstacleToSpecifier, repoint } from "../../src/sdk/index.js";
import { checkedDestinationOf, destinationOf, isDestination, needsValue } from "./destination.js";
import { editsFor } from "./edits.js";
import { type ObjectBinding, type ObjectPlan, planObject } from "./objects.js";
import type { BindingPlan, Move, NamePlan, RequestPlan } from "./request-plan.js";
import { staying } from "./request-plan.js";
import { ruleBookOf } from "./rule-book.js";
import type { Source } from "./source.js";
import { planStar } from "./stars.js";

function planName(source: Source, { imported: name, uses }: ObjectBinding): ObjectPlan {
  const outcome = checkedDestinationOf(source, name, needsValue(uses));
  const plan = { name, carried: [], taken: new Map(), stays: [], obstacles: [] };
  return isDestination(outcome)
    ? { ...plan, home: outcome }
    : { ...plan, stays: [name], obstacles: outcome ? [outcome] : [] };
}

/** A default that a rule turns into a named export is a value, and its members are no names. */
function isObject({ context, subject }: Source, { imported }: ObjectBinding): boolean {
  if (imported !== "default") return imported === NAMESPACE;
  return (ruleBookOf(context).follow({ module: subject, name: imported })?.name ?? imported) === imported;
}

function plansOf(source: Source): BindingPlan[] {
  const { request } = source;
  const { start, end, kind, bindings } = request;
  if (bindings.length === 0) {
    const uses = [request.use ?? { start, end, role: "read" as const }];
    const local = kind === "require" ? "require(…)" : "import(…)";
    return [{ ...planObject(source, { imported: NAMESPACE, local, uses }), binding: undefined }];
  }
  return bindings.map((binding) => {
    // Whoever imports a re-exported object may read any of its members.
    const used =
      kind === "reexport" && isObject(source, binding)
        ? { ...binding, uses: [{ start, end, role: "export" as const }] }
        : binding;
    return { ...(isObject(source, binding) ? planObject : planName)(source, used), binding };
  });
}

function movesOf({ name, home, carried, taken }: BindingPlan): Move[] {
  const along = home
    ? [{ name, to: home }, ...carried.map((each) => ({ name: each, to: { ...home, name: each, imported: each } }))]
    : [];
  return [...along, ...[...taken].map(([member, to]) => ({ name: member, to, leavesDefault: name === "default" }))];
}

/** For a request that only loads its module. */
function planLoad(source: Source): NamePlan {
  const to = destinationOf(source, NAMESPACE);
  if (!isDestination(to)) return { moves: [], stays: [], edits: [], obstacles: to ? [to] : [] };
  return {
    moves: [{ name: NAMESPACE, to }],
    stays: [],
    edits: [repoint(source.module, source.request, to)],
    obstacles: [],
  };
}

function planBindings(source: Source): NamePlan {
  const plans = plansOf(source);
  const obstacles = plans.flatMap((plan) => plan.obstacles);
  const moves = plans.flatMap(movesOf);
  const stays = plans.flatMap((plan) => plan.stays);
  const edits = moves.length > 0 ? editsFor(source, plans) : [];
  if (!isObstacle(edits)) return { moves, stays, edits, obstacles };
  return {
    moves: [],
    stays: [...stays, ...moves.map(({ name }) => name)],
    edits: [],
    obstacles: edits.reason === "unsplit" && obstacles.length > 0 ? obstacles : [...obstacles, edits],
  };
}

/** The imported names that the compiler drops. */
function erasedNamesOf({ context, module, request }: Source): Set<string> {
  const isKept = (name: string) =>
    request.bindings.some((binding) => binding.imported === name && context.graph.survives(module, request, binding));
  return new Set(request.bindings.map(({ imported }) => imported).filter((name) => !isKept(name)));
}

export function planRequest(source: Source): RequestPlan {
  const { module, request } = source;
  const isLoad = request.bindings.length === 0 && !request.use && request.kind !== "path";
  const plan = request.kind === "star" ? planStar(source) : isLoad ? planLoad(source) : planBindings(source);
  // The engine asks the linter only about new statements.
  const repointed = plan.edits.find((edit) => edit.kind === "repoint");
  const restriction = repointed && obstacleToSpecifier(module, request, repointed);
  const erased = request.kind === "import" || request.kind === "reexport" ? erasedNamesOf(source) : new Set<string>();
  return { ...(restriction ? staying(restriction) : plan), source, erased };
}
