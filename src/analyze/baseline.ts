import type { Graph } from "../graph/graph.js";
import { isDeclarationFile } from "../source/kinds.js";
import { pathFrom } from "../util/paths.js";
import type { Analysis, Average, BarrelLoad, Compared, EntryLoad, Load } from "./analysis.js";
import { type DirectLoads, dependenciesOf, groupsOf, idealDependenciesOf, type LoadMap } from "./load-map.js";
import { entryKindOf, isBarrel } from "./roles.js";
import { meanModules, weigh } from "./weigh.js";

/** What is measured, by path. It is chosen before the run, so that both sides speak of the same files. */
interface MeasuredFiles {
  targets: ReadonlySet<string>;
  entries: ReadonlyMap<string, EntryLoad["kind"]>;
  barrels: readonly string[];
  /** Every module within the given paths that is no barrel. */
  modules: readonly string[];
}

interface Measures {
  loads: ReadonlyMap<string, Load>;
  /** Of the barrels. */
  importers: ReadonlyMap<string, number>;
  cycles: string[][];
}

/** The project before the run. It keeps no module alive. */
export interface Baseline {
  files: MeasuredFiles;
  /** The files that the verdict goes by. */
  judged: readonly string[];
  before: Measures;
  ideal: Measures["loads"];
}

export function baselineOf(graph: Graph, map: LoadMap, targets: ReadonlySet<string>): Baseline {
  const importers = countImporters(map, dependenciesOf(map), targets);
  const entries = new Map<string, EntryLoad["kind"]>();
  const barrels: string[] = [];
  const modules: string[] = [];
  for (const [number, module] of map.modules.entries()) {
    const { path } = module;
    const loadsOthers = map.edges[number]?.length !== 0;
    const kind = targets.has(path) && entryKindOf(graph, module, loadsOthers);
    if (kind) entries.set(path, kind);
    if (loadsOthers && isBarrel(module)) {
      if (importers.has(path)) barrels.push(path);
    } else if (targets.has(path) && !isDeclarationFile(path)) modules.push(path);
  }
  const files = { targets, entries, barrels, modules };
  return {
    files,
    judged: entries.size > 0 ? [...entries.keys()] : modules,
    before: measure(map, files, graph.options.cwd),
    ideal: weigh(map, idealDependenciesOf(map), [...entries.keys(), ...modules]),
  };
}

type Comparison = Pick<Analysis, "averages" | "entries" | "barrels" | "cycles">;

export function compare({ files, before, ideal }: Baseline, map: LoadMap, cwd: string): Comparison {
  const after = measure(map, files, cwd);
  const both = <T>(read: (measures: Measures) => T): Compared<T> => ({ before: read(before), after: read(after) });
  const averageOf = (paths: readonly string[]): Average => ({
    files: paths.length,
    ...both(({ loads }) => meanModules(loads, paths)),
    ideal: meanModules(ideal, paths),
  });
  const entries = [...files.entries].map(
    ([path, kind]): EntryLoad => ({
      file: pathFrom(cwd, path),
      kind,
      ...both(({ loads }) => loads.get(path) as Load),
      ideal: ideal.get(path) as Load,
    }),
  );
  const barrels = files.barrels.map(
    (path): BarrelLoad => ({
      file: pathFrom(cwd, path),
      ...both(({ loads, importers }) => ({ importers: importers.get(path) ?? 0, ...(loads.get(path) as Load) })),
    }),
  );
  const saving = ({ before, after }: EntryLoad) => before.modules - after.modules;
  const cost = ({ before }: BarrelLoad) => before.importers * before.modules;
  return {
    averages: { entries: averageOf([...files.entries.keys()]), modules: averageOf(files.modules) },
    entries: entries.sort((a, b) => saving(b) - saving(a) || b.before.modules - a.before.modules),
    barrels: barrels.sort((a, b) => cost(b) - cost(a)),
    cycles: both(({ cycles }) => cycles),
  };
}

function measure(map: LoadMap, { targets, entries, barrels, modules }: MeasuredFiles, cwd: string): Measures {
  const dependencies = dependenciesOf(map);
  const cycles = groupsOf(dependencies)
    .filter(([first = 0, second]) => second !== undefined || dependencies[first]?.includes(first))
    .map((members) => members.map((member) => map.modules[member]?.path as string))
    .filter((paths) => paths.some((path) => targets.has(path)))
    .map((paths) => paths.map((path) => pathFrom(cwd, path)).sort());
  return {
    loads: weigh(map, dependencies, [...entries.keys(), ...barrels, ...modules]),
    importers: countImporters(map, dependencies, targets),
    cycles: cycles.sort((a, b) => b.length - a.length || ((a[0] as string) < (b[0] as string) ? -1 : 1)),
  };
}

/** For each module, by its path: how many files within the given paths load it directly. */
function countImporters({ modules }: LoadMap, dependencies: DirectLoads, targets: ReadonlySet<string>) {
  const counts = new Map<string, number>();
  for (const [importer, { path }] of modules.entries()) {
    if (!targets.has(path)) continue;
    for (const number of dependencies[importer] ?? []) {
      const loaded = modules[number]?.path as string;
      counts.set(loaded, (counts.get(loaded) ?? 0) + 1);
    }
  }
  return counts;
}
