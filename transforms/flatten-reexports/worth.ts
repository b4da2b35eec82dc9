import type { Tracing } from "./flatten.js";
import type { Flattening } from "./options.js";

/** Whether the file would no longer load the barrel through this request; for types, no longer mention it. */
export function leavesBarrel({ graph }: Flattening, { module, request, groups, staying, namespace }: Tracing): boolean {
  const traced = new Set(
    [...groups.flatMap(({ moves }) => moves.map(({ name }) => name)), ...staying].map(({ source }) => source),
  );
  const isWhole = request.bindings.every((binding) => traced.has(binding) || binding === namespace?.binding);
  return (
    groups.length > 0 &&
    isWhole &&
    (graph.loads(module, request) ? staying.every(({ loads }) => !loads) : staying.length === 0)
  );
}

/** `flatten-reexports` moves any name that it can. `remove-barrels` splits no statement that would still load its barrel. */
export const isWorthwhile = (context: Flattening, tracing: Tracing): boolean =>
  context.limits ? leavesBarrel(context, tracing) : tracing.groups.length > 0;
