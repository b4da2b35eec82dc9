// Putting into words why the order of loading keeps an import where it is.
import type { EffectOrder, EffectSource, Loadable, LoadTimeRead, Module, Request } from "../../src/sdk/index.js";
import { packageNameOf } from "../../src/sdk/index.js";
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
const MAX_LISTED = 100;
const MAX_NAMED = 4;
const MAX_PATTERNS = 8;

type Statement = Pick<Rewrite, "module" | "request">;

/** Effects that run before one of a module's steps are reported as that module's. */
const sourcesOf = (events: readonly EffectSource[]): Loadable[] => [
  ...new Set(events.map((event) => (event.kind === "early" ? event.module : event))),
];

/** Any other module is part of an order because a cycle works only with it in that place. */
const hasEffect = ({ graph }: Flattening, source: Loadable): boolean =>
  source.kind === "leaf" || graph.effectsOf(source).length > 0;

/** Names the effects of `goal` after `start` that `remaining` lacks, or all of them if only their order differs. */
export function effectsObstacle(
  context: Flattening,
  statement: Statement,
  earlier: EffectOrder,
  goal: EffectOrder,
  remaining: EffectOrder,
): FlattenObstacle {
  // What both orders start with is not in the way.
  const common = goal.commonStartWith(remaining);
  const start = common === goal ? earlier : common;
  const kept = new Set(remaining.first(start.length + MAX_LISTED).slice(start.length));
  const added = goal.first(start.length + MAX_LISTED).slice(start.length);
  const dropped = added.filter((event) => !kept.has(event));
  const unlisted = Math.max(0, goal.length - start.length - MAX_LISTED);
  return obstacleOfSources(context, statement, sourcesOf(dropped.length > 0 ? dropped : added), unlisted);
}

/** One obstacle for each effect that `remaining` drops, adds or moves. Where the orders are equal, a reader moves past them. */
export function obstaclesByCause(
  context: Flattening,
  statement: Statement,
  earlier: EffectOrder,
  goal: EffectOrder,
  remaining: EffectOrder,
): FlattenObstacle[] {
  const { length } = goal.commonStartWith(remaining);
  const [before, after] = [new Set(goal.slice(length)), new Set(remaining.slice(length))];
  const kept = [...after].filter((event) => before.has(event));
  const moved = [...before].filter((event) => after.has(event)).filter((event, index) => event !== kept[index]);
  const inOneOnly = [...before, ...after].filter((event) => before.has(event) !== after.has(event));
  const events = goal === remaining ? goal.slice(earlier.length) : [...inOneOnly, ...moved];
  return sourcesOf(events).map((source) => obstacleOfSources(context, statement, [source]));
}

function obstacleOfSources(
  context: Flattening,
  { module, request }: Statement,
  sources: readonly Loadable[],
  unlisted = 0,
): FlattenObstacle {
  const { graph, show } = context;
  const real = sources.filter((source) => hasEffect(context, source));
  const [first] = real;
  if (!first) {
    // There are no events if a direct import would only load something that the cycle reaches later.
    const read = graph.pinsOf().get(sources[0] as Module);
    return cycleObstacle(context, request, read ?? { reader: module, start: request.start });
  }

  const nameOf = (event: Loadable) =>
    (event.kind === "leaf" && (packageNameOf(event.request.specifier) ?? (!event.path && event.request.specifier))) ||
    show(event.path as string);
  const names = real.slice(0, MAX_NAMED).map(nameOf);
  const more = real.length - names.length + unlisted;
  const paths = real.flatMap((event) => (event.kind === "module" && event.isOwn ? event.path : []));
  const others = real.filter((event) => event.kind !== "module" || !event.isOwn).slice(0, MAX_NAMED);
  const files = patternsFor(context, paths).slice(0, MAX_PATTERNS);
  const pure = [...new Set([...files, ...others.map(nameOf)])]
    .map((word) => (/^[\w@./-]+$/.test(word) ? word : JSON.stringify(word)))
    .join(" --assume-pure ");
  return {
    reason: "load-effects",
    cause: first.kind === "leaf" ? first.module.at(first.request) : first.at(graph.effectsOf(first)[0] ?? 0),
    details: {
      specifier: JSON.stringify(request.specifier),
      modules: names.join(", ") + (more > 0 ? ` and ${more} more` : ""),
      pure,
    },
  };
}
