import type { Graph } from "../graph/graph.js";
import { pathFrom } from "../util/paths.js";
import type { Analysis, BarrelLoad, Compared, EntryLoad, Load } from "./analysis.js";
import { type LoadMap, loadMapOf } from "./load-map.js";
import { entryKindOf, isBarrel } from "./roles.js";
import { weigh } from "./weigh.js";

/** What is measured, by path. It is chosen before the run, so that both sides speak of the same files. */
interface MeasuredFiles {
  targets: ReadonlySet<string>;
  entries: ReadonlyMap<string, EntryLoad["kind"]>;
  barrels: readonly string[];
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
  before: Measures;
}

export function baselineOf(graph: Graph, targets: ReadonlySet<string>): Baseline {
  const map = loadMapOf(graph);
  const entries = new Map<string, EntryLoad["kind"]>();
  const barrels: string[] = [];
  for (const [number, module] of map.modules.entries()) {
    const loadsOthers = map.dependencies[number]?.length !== 0;
    const kind = targets.has(module.path) && entryKindOf(graph, module, loadsOthers);
    if (kind) entries.set(module.path, kind);
    if (loadsOthers && isBarrel(module) && countImporters(map, module.path, targets) > 0) barrels.push(module.path);
  }
  const files = { targets, entries, barrels };
  return { files, before: measure(map, files, graph.options.cwd) };
}

export function compare({ files, before }: Baseline, graph: Graph): Pick<Analysis, "entries" | "barrels" | "cycles"> {
  const { cwd } = graph.options;
  const after = measure(loadMapOf(graph), files, cwd);
  const both = <T>(read: (measures: Measures) => T): Compared<T> => ({ before: read(before), after: read(after) });
  const entries = [...files.entries].map(
    ([path, kind]): EntryLoad => ({ file: pathFrom(cwd, path), kind, ...both(({ loads }) => loads.get(path) as Load) }),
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
    entries: entries.sort((a, b) => saving(b) - saving(a) || b.before.modules - a.before.modules),
    barrels: barrels.sort((a, b) => cost(b) - cost(a)),
    cycles: both(({ cycles }) => cycles),
  };
}

function measure(map: LoadMap, { targets, entries, barrels }: MeasuredFiles, cwd: string): Measures {
  const cycles = map.groups
    .filter(([first = 0, second]) => second !== undefined || map.dependencies[first]?.includes(first))
    .map((members) => members.map((member) => map.modules[member]?.path as string))
    .filter((paths) => paths.some((path) => targets.has(path)))
    .map((paths) => paths.map((path) => pathFrom(cwd, path)).sort());
  return {
    loads: weigh(map, [...entries.keys(), ...barrels]),
    importers: new Map(barrels.map((path) => [path, countImporters(map, path, targets)])),
    cycles: cycles.sort((a, b) => b.length - a.length || ((a[0] as string) < (b[0] as string) ? -1 : 1)),
  };
}

function countImporters({ modules, numbers, importers }: LoadMap, path: string, targets: ReadonlySet<string>): number {
  const all = importers[numbers.get(path) ?? -1] ?? [];
  return all.filter((importer) => targets.has(modules[importer]?.path as string)).length;
}
