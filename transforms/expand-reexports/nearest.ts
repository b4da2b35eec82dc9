import { type Explorer, linkOf, type Module, NAMESPACE, starsOf, type Target } from "../../src/sdk/index.js";
import type { Brought } from "./star-names.js";

/**
 * Of the stars that bring one binding, the one that is fewest steps from it. Each list then leads nearer to the
 * origin, so barrels that star each other cannot end up asking each other for the name.
 */
export function nearestOf(graph: Explorer, module: Module, candidates: readonly Brought[]): Brought {
  const [first] = candidates as [Brought];
  if (candidates.length === 1) return first;
  const seen = new Map<Target, Set<string>>([[module, new Set([first.name])]]);
  const queue = candidates.map((via) => ({ via, target: graph.followed(module, via.star), name: via.name }));
  for (const { via, target, name } of queue) {
    if (target.kind !== "module" || target.facts.commonjs || name === NAMESPACE) {
      if (via.route?.origin.kind !== "export") return via;
      continue;
    }
    const names = seen.get(target) ?? new Set();
    if (names.has(name)) continue;
    seen.set(target, names.add(name));
    const entry = graph.ownExportOf(target, name);
    if (entry && !entry.link) return via;
    if (entry?.link) {
      const { request, binding } = linkOf(target, entry.link);
      queue.push({ via, target: graph.followed(target, request), name: binding.imported });
    } else for (const star of starsOf(target)) queue.push({ via, target: graph.followed(target, star), name });
  }
  return first;
}
