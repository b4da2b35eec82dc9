// Putting into words why the order of loading keeps an import where it is.
import type { EffectSource, Loadable, LoadTimeRead, Module, Request } from "../../src/sdk/index.js";
import { packageNameOf, perRound } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";
import { patternsFor } from "./suggest-assume-pure.js";

export const cycleObstacle = (
  { show }: Flattening,
  { specifier }: Request,
  { reader, start }: Pick<LoadTimeRead, "reader" | "start">,
): FlattenObstacle => ({
  reason: "cycle-order",
  cause: reader.at(start),
  details: { specifier: JSON.stringify(specifier), reader: show(reader.path) },
});

/** So many modules are looked at for a message, however many are in the way. */
export const MAX_LISTED = 100;
const MAX_NAMED = 4;
const MAX_PATTERNS = 8;

type Statement = Pick<Rewrite, "module" | "request">;

/** Effects that run before one of a module's steps are reported as that module's. */
export const sourcesOf = (events: readonly EffectSource[]): Loadable[] => [
  ...new Set(events.map((event) => (event.kind === "early" ? event.module : event))),
];

/** Any other module is part of an order because a cycle works only with it in that place. */
const hasEffect = ({ graph }: Flattening, source: Loadable): boolean =>
  source.kind === "leaf" || graph.effectsOf(source).length > 0;

/** The effects that loading something has, and those that it would have, from where they first differ. */
export interface EffectDifference {
  before: readonly Loadable[];
  after: readonly Loadable[];
}

/** Names the effects that would be dropped, or all if only their order differs. `count` is how many there are in full. */
export function effectsObstacle(
  context: Flattening,
  statement: Statement,
  { before, after }: EffectDifference,
  count = before.length,
): FlattenObstacle {
  const listed = new Set((before.length > 0 ? before : after).slice(0, MAX_LISTED));
  const kept = new Set(after.slice(0, MAX_LISTED));
  const dropped = [...listed].filter((source) => !kept.has(source));
  return obstacleOfSources(
    context,
    statement,
    dropped.length > 0 ? dropped : [...listed],
    Math.max(0, count - MAX_LISTED),
  );
}

/** The effects that would be dropped, added or moved. */
function causesIn(difference: EffectDifference): Loadable[] {
  const [before, after] = [new Set(difference.before), new Set(difference.after)];
  const kept = [...after].filter((source) => before.has(source));
  const moved = [...before].filter((source) => after.has(source)).filter((source, index) => source !== kept[index]);
  const causes = [...[...before, ...after].filter((source) => before.has(source) !== after.has(source)), ...moved];
  // A module whose effects stand on both sides of a `require` is listed once, so its move may not show.
  return causes.length > 0 ? causes : [...before];
}

const obstaclesOfEffects = perRound((_context: Flattening) => new Map<Loadable, FlattenObstacle>());

/** One obstacle for each effect that would be dropped, added or moved. Statements with the same cause share it. */
export function obstaclesByCause(
  context: Flattening,
  statement: Statement,
  difference: EffectDifference,
): FlattenObstacle[] {
  const known = obstaclesOfEffects(context);
  return causesIn(difference).map((source) => {
    if (!known.has(source)) known.set(source, obstacleOfSources(context, statement, [source]));
    return known.get(source) as FlattenObstacle;
  });
}

export const budgetObstacle = (search: string): FlattenObstacle => ({ reason: "budget-exceeded", details: { search } });

const nameOf = ({ show }: Flattening, source: Loadable): string =>
  (source.kind === "leaf" && (packageNameOf(source.request.specifier) ?? (!source.path && source.request.specifier))) ||
  show(source.path as string);

/** What follows `--assume-pure` to vouch for these. */
function assumePureArguments(context: Flattening, sources: readonly Loadable[]): string {
  const paths = sources.flatMap((source) => (source.kind === "module" && source.isOwn ? source.path : []));
  const others = sources.filter((source) => source.kind !== "module" || !source.isOwn).slice(0, MAX_NAMED);
  const files = patternsFor(context, paths).slice(0, MAX_PATTERNS);
  return [...new Set([...files, ...others.map((source) => nameOf(context, source))])]
    .map((word) => (/^[\w@./-]+$/.test(word) ? word : JSON.stringify(word)))
    .join(" --assume-pure ");
}

function obstacleOfSources(
  context: Flattening,
  { module, request }: Statement,
  sources: readonly Loadable[],
  unlisted = 0,
): FlattenObstacle {
  const { graph } = context;
  const real = sources.filter((source) => hasEffect(context, source));
  const [first] = real;
  if (!first) {
    // There are no events if a direct import would only load something that the cycle reaches later.
    const read = graph.pinsOf().get(sources[0] as Module)?.[0];
    return cycleObstacle(context, request, read ?? { reader: module, start: request.start });
  }

  const names = real.slice(0, MAX_NAMED).map((source) => nameOf(context, source));
  const more = real.length - names.length + unlisted;

  return {
    reason: "load-effects",
    cause: first.kind === "leaf" ? first.module.at(first.request) : first.at(graph.effectsOf(first)[0] ?? 0),
    details: {
      specifier: JSON.stringify(request.specifier),
      modules: names.join(", ") + (more > 0 ? ` and ${more} more` : ""),
      // Only the findings of the last round are read.
      get pure() {
        return assumePureArguments(context, real);
      },
    },
  };
}
