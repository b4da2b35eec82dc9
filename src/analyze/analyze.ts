import { effectsOf } from "../report/ranking.js";
import { catalog } from "../run/catalog.js";
import { transform } from "../run/migrate.js";
import { type MigrateOptions, resolveOptions, resolveRequest } from "../run/options/request.js";
import { requireNoInterruptedRun } from "../write/recovery.js";
import type { Analysis } from "./analysis.js";
import type { Baseline } from "./baseline.js";
import { gainsOf, workByPackage } from "./tallies.js";

/** What a migration would gain, from a dry run. It rejects with an `InputError` if the run cannot start. */
export async function analyze(given: MigrateOptions = {}): Promise<Analysis> {
  const transforms = given.transforms ?? defaultTransforms(given);
  // The graph after a run is that of all its changes, so a config's shard or owner must not cut the counts.
  const request = resolveRequest({ ...given, transforms, dryRun: true, shard: "", owner: "" });
  requireNoInterruptedRun(request.root);

  // `--help` needs neither the parser nor the resolver.
  const { baselineOf, compare } = await import("./baseline.js");
  let baseline: Baseline | undefined;
  const { result, graph } = await transform(request, (read, targets) => {
    baseline = baselineOf(read, targets);
  });
  const { filesRead, filesChanged, converted, left } = result.summary;
  return {
    version: 1,
    summary: { filesRead, filesChanged, converted, left },
    transforms: gainsOf(result),
    effects: effectsOf(result.findings),
    packages: workByPackage(result, graph),
    ...compare(baseline as Baseline, graph),
    errors: result.errors,
  };
}

/** A config may also name the user's own transforms, but an analysis runs no code unless it is asked to. */
function defaultTransforms(given: MigrateOptions): readonly string[] {
  const configured = resolveOptions(given).transforms?.filter((name) => !catalog.namesFile(name));
  return configured?.length ? configured : ["all"];
}
