import type { Change, Edit, Module, NewRequest, Report, Request, Target } from "../../src/sdk/index.js";
import { change, isObstacle, leave, pastComment, perRound, replace, starsOf } from "../../src/sdk/index.js";
import type { Expanding } from "./options.js";
import type { ExpandObstacle } from "./reasons.js";
import { assignmentsOf, type StarAssignment, sourceOf } from "./star-assignment.js";
import { type Star, starCycleOf } from "./star-cycles.js";
import { type Brought, isAmbient } from "./star-names.js";
import { typedefsFor } from "./typedefs.js";
import { obstacleToListing } from "./unlistable.js";

/** A name from a package that cannot be seen may be a type, which a compiler that sees it would drop. */
function isEmitted(module: Module, { meaning, route }: Brought): boolean {
  const isUnseen = route?.origin.kind === "outside" && route.origin.target.kind === "unresolved";
  return meaning === "value" && !(isUnseen && module.runtime.elidesImports && !module.runtime.isolatedModules);
}

/** `mustLoad`: the star loads its module, and nothing before it does. */
function spellOut(
  context: Expanding,
  module: Module,
  star: Request,
  assignment: StarAssignment,
  mustLoad: boolean,
): Change | ExpandObstacle {
  const { specifier, attributes } = star;
  const unlistable = assignment.listed.map((item) => obstacleToListing(context.graph, module, item)).find(Boolean);
  if (unlistable) return unlistable;
  const values = assignment.listed.filter(({ meaning }) => meaning !== "type");
  const types = assignment.listed.filter(({ meaning }) => meaning === "type");
  const list = (items: readonly Brought[], typeOnly: boolean): NewRequest => ({
    kind: "reexport",
    specifier,
    attributes,
    typeOnly,
    bindings: items.map(({ name }) => ({ imported: name, local: name, typeOnly })),
    elided: !items.some((item) => isEmitted(module, item)),
  });
  const isJavaScript = module.facts.language === "js";
  const add: NewRequest[] = [];
  // TypeScript drops `export {} from` and a list of const enums, but never a bare import.
  if (mustLoad && list(values, false).elided && context.graph.isLoadNeeded(module, star))
    add.push({ kind: "import", specifier, attributes, bindings: [] });
  if (values.length > 0) add.push(list(values, false));

  if (types.length > 0 && !isJavaScript) add.push(list(types, true));
  // The module may declare globals, and this file must stay a module.
  const isLoading = (request: Request) => request.specifier === specifier && context.graph.loads(module, request);
  if (add.length === 0 && !module.facts.requests.some(isLoading)) add.push(list([], star.typeOnly));

  const edits: Edit[] = [{ kind: "relink", module, request: star, drop: [], add }];
  const typedefs = isJavaScript ? typedefsFor(context.graph, module, star, types) : [];
  if (isObstacle(typedefs)) return typedefs;
  // Below the statement, so that the comments above and beside it stay its own.
  const end = pastComment(module.text, star.end);
  if (typedefs.length > 0) edits.push(replace(module, { start: end, end }, ...typedefs));
  const message = `The star of ${JSON.stringify(specifier)} becomes a list`;
  return change(module.at(star), message, edits, { altersInterface: assignment.isNarrowed });
}

type Outcomes = Map<Request, (Change | ExpandObstacle)[]>;

/** What each star of a module comes to, leaving aside the stars of other modules. */
function outcomesIn(context: Expanding, module: Module): Outcomes {
  const { graph } = context;
  const assignments = assignmentsOf(context, module, starsOf(module));
  const outcomes: Outcomes = new Map();
  const loaded = new Set<Target>([module]);
  for (const request of module.facts.requests) {
    const isStatic = request.kind === "star" || request.kind === "import" || request.kind === "reexport";
    const target = isStatic && graph.loads(module, request) ? graph.targetOf(module, request) : undefined;
    const mustLoad = target !== undefined && !loaded.has(target) && !(target.kind === "module" && isAmbient(target));
    if (target) loaded.add(target);
    const assignment = assignments.get(request);
    if (assignment)
      outcomes.set(
        request,
        assignment.obstacles.length > 0
          ? assignment.obstacles
          : [spellOut(context, module, request, assignment, mustLoad)],
      );
  }
  return outcomes;
}

/** One change for all the stars of a cycle. If one of them must stay, they all do, and that one is the cause. */
function expandCycle(context: Expanding, starCycle: readonly Star[]): Change | ExpandObstacle {
  const known = new Map<Module, Outcomes>();
  const changes: Change[] = [];
  for (const { module, request } of starCycle) {
    if (!known.has(module)) known.set(module, outcomesIn(context, module));
    const [outcome] = known.get(module)?.get(request) ?? [];
    if (!outcome || isObstacle(outcome) || !context.canEdit(module, request))
      return { reason: "star-cycle", cause: module.at(request) };
    changes.push(outcome);
  }
  return {
    kind: "change",
    conversions: changes.flatMap(({ conversions }) => conversions),
    edits: changes.flatMap(({ edits }) => edits),
    altersInterface: changes.some(({ altersInterface }) => altersInterface),
  };
}

const cycleOutcomesOf = perRound((_context: Expanding) => new Map<readonly Star[], Change | ExpandObstacle>());

export function* expandStars(module: Module, context: Expanding): Iterable<Change | Report<ExpandObstacle["reason"]>> {
  if (!module.facts.requests.some(({ kind }) => kind === "star")) return;
  const cycleOutcomes = cycleOutcomesOf(context);
  for (const [star, outcomes] of outcomesIn(context, module)) {
    const at = module.at(star);
    for (const outcome of outcomes) {
      if (isObstacle(outcome)) {
        yield leave(at, { ...outcome, details: { source: sourceOf(context, module, star), ...outcome.details } });
        continue;
      }
      const starCycle = starCycleOf(context.graph, module, star);
      if (starCycle && !cycleOutcomes.has(starCycle)) cycleOutcomes.set(starCycle, expandCycle(context, starCycle));
      const whole = (starCycle && cycleOutcomes.get(starCycle)) ?? outcome;
      if (isObstacle(whole)) yield leave(at, whole);
      else if (!starCycle || starCycle[0]?.request === star) yield whole;
    }
  }
}
