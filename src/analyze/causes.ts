// Ranks what stands between the migrated project and the ideal.
//
// Causes overlap: where two barrels each load the same 300 modules, freeing one saves nothing. So a cause is weighed
// with every other one taken away. That also gives no weight to an import which is only loaded because of another cause.
import type { Module } from "../graph/module.js";
import { largestFirst } from "../report/ranking.js";
import { groupBy } from "../util/collections.js";
import { pathFrom } from "../util/paths.js";
import type { RootCause } from "./analysis.js";
import type { Explanation } from "./explain.js";
import { dependenciesOf, type LoadMap, type StartupEdge } from "./load-map.js";
import { meanModules, weigh } from "./weigh.js";

/** Weighing a cause takes two passes over the project, so only the likeliest are weighed. */
const MAX_WEIGHED = 20;

/** An import that is not direct after the run. */
interface HeldImport {
  edge: StartupEdge;
  barrel: Module;
  why: Explanation;
}

export interface RankedCause extends RootCause {
  /** The flag that most of its findings suggest. */
  flag: string | undefined;
}

/** A package's `exports` hold all of its barrels for one reason, whichever statement a finding points at. */
function keyOf({ barrel, why: { reason, cause } }: HeldImport): string {
  return `${reason} ${reason === "not-exposed" ? barrel.package?.dir : (cause?.file ?? barrel.path)}`;
}

export function rootCausesOf(
  map: LoadMap,
  judged: readonly string[],
  explain: (edge: StartupEdge) => Explanation,
  cwd: string,
): RankedCause[] {
  const held = map.edges
    .flat()
    .filter(({ declarers }) => declarers)
    .map((edge): HeldImport => ({ edge, barrel: map.modules[edge.target] as Module, why: explain(edge) }));
  const sizes = weigh(map, dependenciesOf(map), [...new Set(held.map(({ barrel }) => barrel.path))]);
  const likeliest = [...groupBy(held, keyOf).values()]
    .map((group) => ({
      group,
      guess: group.reduce((sum, { barrel }) => sum + (sizes.get(barrel.path)?.modules ?? 0), 0),
    }))
    .sort((a, b) => b.guess - a.guess)
    .slice(0, MAX_WEIGHED);

  const loadedIf = (isDirect: (edge: StartupEdge) => boolean) =>
    meanModules(weigh(map, dependenciesOf(map, isDirect), judged), judged);
  const [after, ideal] = [loadedIf(() => false), loadedIf(() => true)];
  const causes = likeliest.map(({ group }): RankedCause => {
    const edges = new Set(group.map(({ edge }) => edge));
    return {
      ...describe(group, cwd),
      modules: loadedIf((edge) => !edges.has(edge)) - ideal,
      saving: after - loadedIf((edge) => edges.has(edge)),
    };
  });
  return causes.filter(({ modules, saving }) => modules > 0 || saving > 0).sort((a, b) => b.modules - a.modules);
}

function describe(group: readonly HeldImport[], cwd: string): Omit<RankedCause, "modules" | "saving"> {
  const barrels = largestFirst(group, ({ barrel }) => pathFrom(cwd, barrel.path));
  const [[mostImported, [example]]] = barrels as [[string, [HeldImport]]];
  const { reason, message, wayOut, cause = { file: mostImported, line: 1, column: 1 } } = example.why;
  const home = reason === "not-exposed" ? example.barrel.package : undefined;
  return {
    reason,
    ...cause,
    message,
    wayOut,
    ...(home && { package: home.name ?? (pathFrom(cwd, home.dir) || ".") }),
    barrels: barrels.map(([file]) => file),
    imports: group.length,
    flag: largestFirst(group, ({ why }) => why.flag)[0]?.[0],
  };
}
