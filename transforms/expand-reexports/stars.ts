import type { Request } from "../../src/facts/types.js";
import type { Target } from "../../src/graph/graph.js";
import { elidesImports, loads } from "../../src/graph/loads.js";
import { starsOf } from "../../src/graph/stars.js";
import { type Change, change, type Edit, type Module, type NewRequest, replace } from "../../src/plan/change.js";
import { isObstacle, leave, type Report } from "../../src/plan/transform.js";
import type { Expanding } from "./exceptions.js";
import { type Brought, isAmbient } from "./offers.js";
import type { Hindrance } from "./reasons.js";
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
  if (typedefs.length > 0) edits.push(replace(module, { start: star.start, end: star.start }, ...typedefs));
  const message = `The star of ${JSON.stringify(specifier)} becomes a list`;
  return change(module.at(star), message, edits, { altersInterface: share.isNarrowed });
}

export function* expandStars(module: Module, context: Expanding): Iterable<Change | Report<Hindrance["reason"]>> {
  const { graph } = context;
  const stars = starsOf(module);
  if (stars.length === 0) return;
  const shares = sharesOf(context, module, stars);
  const loaded = new Set<Target>([module]);
  for (const request of module.facts.requests) {
    const isStatic = request.kind === "star" || request.kind === "import" || request.kind === "reexport";
    const target = isStatic && loads(graph, module, request) ? graph.targetOf(module, request) : undefined;
    const mustLoad = target !== undefined && !loaded.has(target) && !(target.kind === "module" && isAmbient(target));
    if (target) loaded.add(target);
    const share = shares.get(request);
    if (!share) continue;
    const results =
      share.hindrances.length > 0 ? share.hindrances : [spellOut(context, module, request, share, mustLoad)];
    for (const result of results) {
      if (!isObstacle(result)) yield result;
      else
        yield leave(module.at(request), {
          ...result,
          details: { source: sourceOf(context, module, request), ...result.details },
        });
    }
  }
}
