// Putting into words why the order of loading keeps an import where it is.
import type { EffectOrder, EffectSource, LoadTimeRead, Module, Request } from "../../src/sdk/index.js";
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

/** Names the effects of `goal` after `start` that `remaining` lacks, or all of them if only their order differs. */
export function effectsObstacle(
  context: Flattening,
  { module, request }: Pick<Rewrite, "module" | "request">,
  earlier: EffectOrder,
  goal: EffectOrder,
  remaining: EffectOrder,
): FlattenObstacle {
  const { graph, show } = context;
  // What both orders start with is not in the way.
  const common = goal.commonStartWith(remaining);
  const start = common === goal ? earlier : common;
  const kept = new Set(remaining.first(start.length + MAX_LISTED).slice(start.length));
  const added = goal.first(start.length + MAX_LISTED).slice(start.length);
  const dropped = added.filter((event) => !kept.has(event));
  const events = [
    ...new Set((dropped.length > 0 ? dropped : added).map((event) => (event.kind === "early" ? event.module : event))),
  ];
  const real = events.filter((event) => event.kind === "leaf" || graph.effectsOf(event).length > 0);
  const [first] = real;
  if (!first) {
    // There are no events if a direct import would only load something that the cycle reaches later.
    const read = graph.pinsOf().get(events[0] as Module);
    return cycleObstacle(context, request, read ?? { reader: module, start: request.start });
  }

  const nameOf = (event: Exclude<EffectSource, { kind: "early" }>) =>
    (event.kind === "leaf" && (packageNameOf(event.request.specifier) ?? (!event.path && event.request.specifier))) ||
    show(event.path as string);
  const names = real.slice(0, MAX_NAMED).map(nameOf);
  const more = real.length - names.length + Math.max(0, goal.length - start.length - MAX_LISTED);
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
