import { keepsName, type RequestPlan } from "../request-plan.js";
import { defaultKindOf, type Hold, quoted, type Source, targetOf } from "../source.js";
import type { Tie } from "./tie.js";

/** A spy goes on working only if everyone gets the same new object, of the same kind and under the same names. */
function goAlike(old: Source, plans: readonly RequestPlan[]): boolean {
  const { graph } = old.context;
  const [target, other] = new Set(
    plans.flatMap(({ source, moves }) => moves.map(({ to }) => targetOf(source, to.request))),
  );
  if (!target) return true;
  const isUniform = plans.every(
    ({ stays, moves }) => stays.length === 0 && moves.every((move) => keepsName(move) && !move.leavesDefault),
  );
  return !other && isUniform && defaultKindOf(graph, target) === defaultKindOf(graph, targetOf(old));
}

/** `members` are the requests that load one module. */
export function spyTies(members: readonly Source[]): Tie[] {
  const first = members[0] as Source;
  const specifier = quoted(first.request.specifier);
  const holds = first.context.graph.patchesOf(targetOf(first)).map(
    ({ name, place }): Hold => ({
      names: name === undefined ? undefined : [name],
      obstacle: {
        reason: "patched",
        cause: place,
        details: { specifier, member: name === undefined ? "a member" : `\`${name}\`` },
      },
    }),
  );
  return holds.length > 0
    ? [{ members, follow: (plans) => (goAlike(first, plans) ? { isBinding: true } : { holds }) }]
    : [];
}
