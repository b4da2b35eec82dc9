import { transform } from "../run/migrate.js";
import type { MigrationRequest } from "../run/options/request.js";
import { type Baseline, baselineOf, compare } from "./baseline.js";
import { rootCausesOf } from "./causes.js";
import { explainerOf, type OriginalImports, originalImportsOf, withAddedBareImports } from "./explain.js";
import { loadMapOf, underOldPaths } from "./load-map.js";
import { workByPackage } from "./tallies.js";
import { isGain, verdictOf } from "./verdict.js";

/** Measures the run that was asked for. It returns plain data, so that the graph is freed before any trial. */
export async function measureRun(request: MigrationRequest) {
  const { cwd } = request;
  let read: [Baseline, OriginalImports] | undefined;
  const { result, graph, renames } = await transform(request, (original, targets) => {
    const map = loadMapOf(original);
    read = [baselineOf(original, map, targets), originalImportsOf(map)];
  });
  const [baseline, originals] = read as [Baseline, OriginalImports];
  const { judged, files } = baseline;

  const map = withAddedBareImports(underOldPaths(loadMapOf(graph), renames), originals);
  const comparison = compare(baseline, map, cwd);
  const { entries, modules } = comparison.averages;
  const average = entries.files > 0 ? entries : modules;
  const verdict = verdictOf(average);
  const isShort = verdict === "blocked" || (verdict === "worthwhile" && isGain(average.after, average.ideal));
  const explain = explainerOf(map, originals, result, { targets: files.targets, cwd });
  const causes = isShort ? rootCausesOf(map, judged, explain, cwd) : [];
  return { result, judged, average, verdict, causes, comparison, packages: workByPackage(result, graph) };
}
