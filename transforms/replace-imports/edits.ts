// The edits for the plans of one request's bindings. Where all goes to one module, only its specifier is touched.
import type { Binding, Edit, NewBinding, NewRequest, Use } from "../../src/sdk/index.js";
import {
  code,
  groupBy,
  isObstacle,
  isRelinkable,
  membersPickedIn,
  membersReadBy,
  NAMESPACE,
  rebind,
  replace,
  repoint,
  repointAccess,
  repointItem,
} from "../../src/sdk/index.js";
import type { NewExport } from "./destination.js";
import type { ReplaceObstacle } from "./reasons.js";
import type { BindingPlan } from "./request-plan.js";
import { ruleBookOf } from "./rule-book.js";
import { quoted, type Source } from "./source.js";

const destinationsOf = ({ home, taken }: BindingPlan): NewExport[] => [...(home ? [home] : []), ...taken.values()];

const unsplit = ({ module, request }: Source, at = request.literal): ReplaceObstacle => ({
  reason: "unsplit",
  cause: module.at(at),
  details: { specifier: quoted(request.specifier) },
});

/** `m.a` becomes `m.b` or `m`, where `m` is the new module's object. Undefined if a pattern would have to change. */
function renamingEdit(
  { module, request }: Source,
  { binding, home, taken }: BindingPlan,
  use: Use,
): Edit[] | undefined {
  const isRenamed = (name: string) => (taken.get(name)?.imported ?? name) !== name;
  const isDeeper = home !== undefined && home.imported !== NAMESPACE;
  if (!isDeeper && !membersReadBy([use]).some(isRenamed)) return [];
  if ((use.pattern && !isDeeper) || (binding && isDeeper)) return undefined;
  const member = use.member?.name;
  const path = isDeeper
    ? [home.imported, ...(member ? [member] : [])]
    : [taken.get(member as string)?.imported as string];
  if (!binding) return [repointAccess(module, request, path) as Edit];
  return [replace(module, use.member ?? use, code.member(binding.local, ...path.filter((step) => step !== NAMESPACE)))];
}

/** The edits besides the new specifier. Undefined if the statement must be written anew. */
function editsInPlace(source: Source, plan: BindingPlan): Edit[] | undefined {
  const { module, request } = source;
  const { binding, home, taken } = plan;
  if (binding && binding.imported !== NAMESPACE) {
    if (!home || taken.size > 0) return undefined;
    if (home.imported === binding.imported) return [];
    const isStatement = request.kind === "import" || request.kind === "reexport";
    const edit = isStatement ? undefined : repointItem(module, request, binding, home.imported);
    return edit && [edit];
  }
  // A variable for each member reads better than `map.default`.
  if (binding && isRelinkable(request) && [...taken.values()].some(({ name }) => name === "default")) return undefined;
  const edits = (binding?.uses ?? (request.use ? [request.use] : [])).map((use) => renamingEdit(source, plan, use));
  return edits.every((each) => each !== undefined) ? edits.flat() : undefined;
}

/** Another statement of the file has the new specifier, or is about to, so the two should become one. */
function hasPartner({ context, module, request, subject }: Source, to: NewExport): boolean {
  if (request.kind !== "import" && request.kind !== "reexport") return false;
  const goesThere = (specifier: string) =>
    specifier === to.specifier ||
    (specifier !== subject && ruleBookOf(context).follow({ module: specifier, name: NAMESPACE })?.module === to.module);
  return module.facts.requests.some(
    (each) =>
      each !== request && each.kind === request.kind && each.typeOnly === request.typeOnly && goesThere(each.specifier),
  );
}

type Arrival = [to: NewExport, binding: NewBinding];

/** Gives each member that is taken by name a variable. */
function rebindMembers(
  source: Source,
  binding: Binding,
  { taken }: BindingPlan,
): { arrivals: Arrival[]; edits: Edit[] } | ReplaceObstacle {
  const { context, module, request } = source;
  const { graph } = context;
  const uses = binding.uses.filter((use) => membersReadBy([use]).some((name) => taken.has(name)));
  const mixed = uses.find((use) => !membersReadBy([use]).every((name) => taken.has(name)));
  if (mixed) return unsplit(source, mixed);
  const members = membersPickedIn(uses);
  for (const [name, use] of request.kind === "import" ? [] : members) {
    const { request: moved, imported } = taken.get(name) as NewExport;
    const renamed = new Map([[imported, { ...use, name: imported }]]);
    const obstacle = graph.obstacleToCopying(module, moved, { ...binding, uses }, renamed);
    if (obstacle) return { ...obstacle, reason: obstacle.reason === "require-cycle" ? "cycle" : obstacle.reason };
  }
  const { bindings, edits } = rebind(graph, module, request, { ...binding, uses }, members, { areConstant: true });
  // The edits know each new binding by its identity.
  const arrivals = bindings.map((each): Arrival => {
    const to = taken.get(each.imported) as NewExport;
    const candidates =
      to.name === "default" || to.name === each.imported ? each.candidates : [to.name, ...(each.candidates ?? [])];
    return [to, Object.assign(each, { imported: to.imported, candidates })];
  });
  return { arrivals, edits };
}

function relink(source: Source, plans: readonly BindingPlan[]): Edit[] | ReplaceObstacle {
  const { context, module, request } = source;
  const [drop, arrivals, edits]: [Binding[], Arrival[], Edit[]] = [[], [], []];
  for (const plan of plans) {
    const { binding, home, taken, stays } = plan;
    if (!binding) return unsplit(source);
    if (stays.length === 0) drop.push(binding);
    if (home)
      arrivals.push([
        home,
        { imported: home.imported, local: binding.local, typeOnly: binding.typeOnly, replaces: binding },
      ]);
    const members = taken.size > 0 ? rebindMembers(source, binding, plan) : { arrivals: [], edits: [] };
    if (isObstacle(members)) return members;
    arrivals.push(...members.arrivals);
    edits.push(...members.edits);
  }
  const isNamedImport =
    request.kind === "import-equals" &&
    drop.length > 0 &&
    arrivals.every(([, { imported, local }]) => imported !== NAMESPACE && !local);
  if (!isRelinkable(request) && !isNamedImport) return unsplit(source);

  const kind = isNamedImport ? "import" : (request.kind as NewRequest["kind"]);
  const elided = module.runtime.elidesImports && !context.graph.loads(module, request);
  const { typeOnly, attributes } = request;
  const add = [...groupBy(arrivals, ([to]) => to.specifier)].map(([specifier, group]): NewRequest => {
    const bindings = group.map(([, binding]) => binding);
    // `import type A from` reads better than `import { type default as A } from`.
    const isLoneType =
      kind === "import" && bindings.length === 1 && bindings[0]?.imported === "default" && bindings[0].typeOnly;
    return {
      kind,
      specifier,
      target: group[0]?.[0].target,
      bindings,
      typeOnly: typeOnly || isLoneType,
      attributes,
      elided,
    };
  });
  return [{ kind: "relink", module, request, drop, add }, ...edits];
}

export function editsFor(source: Source, plans: readonly BindingPlan[]): Edit[] | ReplaceObstacle {
  const { module, request } = source;
  const [to, ...others] = plans.flatMap(destinationsOf) as [NewExport, ...NewExport[]];
  const goesAsOne =
    plans.every(({ stays }) => stays.length === 0) && others.every(({ specifier }) => specifier === to.specifier);
  const inPlace = goesAsOne && !hasPartner(source, to) ? plans.map((plan) => editsInPlace(source, plan)) : [undefined];
  return inPlace.every((edits) => edits !== undefined)
    ? [repoint(module, request, to), ...inPlace.flat()]
    : relink(source, plans);
}
