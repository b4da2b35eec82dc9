import type { Request } from "../../src/facts/types.js";
import type { Target } from "../../src/graph/graph.js";
import { elidesImports, loads } from "../../src/graph/loads.js";
import { starsOf } from "../../src/graph/stars.js";
import { type Change, change, type Edit, type Module, type NewRequest, replace } from "../../src/plan/change.js";
import { isObstacle, leave, perRound, type Report } from "../../src/plan/transform.js";
import { pastComment } from "../../src/source/lines.js";
import type { Expanding } from "./exceptions.js";
import { type Brought, isAmbient } from "./offers.js";
import type { Hindrance } from "./reasons.js";
import { ringOf, type Star } from "./rings.js";
import { type Share, sharesOf, sourceOf } from "./shares.js";
import { typedefsFor } from "./typedefs.js";

const UNDECLARED = "// @ts-ignore: it exists, but is not declared";

/** A name from a package that cannot be seen may be a type, which a compiler that sees it would drop. */
function isEmitted(module: Module, { meaning, route }: Brought): boolean {
  const isUnseen = route?.origin.kind === "outside" && route.origin.target.kind === "unresolved";
  return meaning === "value" && !(isUnseen && elidesImports(module) && !module.settings.isolatedModules);
}

/** `mustLoad`: the star loads its module, and nothing before it does. */
function spellOut(
  context: Expanding,
  module: Module,
  star: Request,
  share: Share,
  mustLoad: boolean,
): Change | Hindrance {
  const { specifier, attributes } = star;
  const undeclared = share.listed.filter(({ isUndeclared }) => isUndeclared);
  const values = share.listed.filter(({ meaning, isUndeclared }) => meaning !== "type" && !isUndeclared);
  const types = share.listed.filter(({ meaning }) => meaning === "type");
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
  if (mustLoad && list([...values, ...undeclared], false).elided)
    add.push({ kind: "import", specifier, attributes, bindings: [] });
  if (values.length > 0) add.push(list(values, false));
  // The comment covers one line, and a list may be wrapped.
  for (const each of undeclared) add.push({ ...list([each], false), comment: UNDECLARED });
  if (types.length > 0 && !isJavaScript) add.push(list(types, true));
  // The module may declare globals, and this file must stay a module.
  const isLoading = (request: Request) => request.specifier === specifier && loads(context.graph, module, request);
  if (add.length === 0 && !module.facts.requests.some(isLoading)) add.push(list([], star.typeOnly));

  const edits: Edit[] = [{ kind: "relink", module, request: star, drop: [], add }];
  const typedefs = isJavaScript ? typedefsFor(context.graph, module, star, types) : [];
  if (isObstacle(typedefs)) return typedefs;
  // Below the statement, so that the comments above and beside it stay its own.
  const end = pastComment(module.text, star.end);
  if (typedefs.length > 0) edits.push(replace(module, { start: end, end }, ...typedefs));
  const message = `The star of ${JSON.stringify(specifier)} becomes a list`;
  return change(module.at(star), message, edits, { altersInterface: share.isNarrowed });
}

type Outcomes = Map<Request, (Change | Hindrance)[]>;

/** What each star of a module comes to, leaving aside the stars of other modules. */
function outcomesIn(context: Expanding, module: Module): Outcomes {
  const { graph } = context;
  const shares = sharesOf(context, module, starsOf(module));
  const outcomes: Outcomes = new Map();
  const loaded = new Set<Target>([module]);
  for (const request of module.facts.requests) {
    const isStatic = request.kind === "star" || request.kind === "import" || request.kind === "reexport";
    const target = isStatic && loads(graph, module, request) ? graph.targetOf(module, request) : undefined;
    const mustLoad = target !== undefined && !loaded.has(target) && !(target.kind === "module" && isAmbient(target));
    if (target) loaded.add(target);
    const share = shares.get(request);
    if (share)
      outcomes.set(
        request,
        share.hindrances.length > 0 ? share.hindrances : [spellOut(context, module, request, share, mustLoad)],
      );
  }
  return outcomes;
}

/** A ring's stars become one change; or else the star that holds them all. */
function settle(context: Expanding, ring: readonly Star[]): Change | Hindrance {
  const known = new Map<Module, Outcomes>();
  const changes: Change[] = [];
  for (const { module, request } of ring) {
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

const settledRingsOf = perRound((_context: Expanding) => new Map<readonly Star[], Change | Hindrance>());

export function* expandStars(module: Module, context: Expanding): Iterable<Change | Report<Hindrance["reason"]>> {
  if (!module.facts.requests.some(({ kind }) => kind === "star")) return;
  const settled = settledRingsOf(context);
  for (const [star, outcomes] of outcomesIn(context, module)) {
    const at = module.at(star);
    for (const outcome of outcomes) {
      if (isObstacle(outcome)) {
        yield leave(at, { ...outcome, details: { source: sourceOf(context, module, star), ...outcome.details } });
        continue;
      }
      const ring = ringOf(context.graph, module, star);
      if (ring && !settled.has(ring)) settled.set(ring, settle(context, ring));
      const whole = (ring && settled.get(ring)) ?? outcome;
      if (isObstacle(whole)) yield leave(at, whole);
      else if (!ring || ring[0]?.request === star) yield whole;
    }
  }
}
