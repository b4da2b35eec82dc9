import { effectsOf, largestFirst } from "../report/ranking.js";
import { catalog } from "../run/catalog.js";
import { type MigrateOptions, resolveOptions, resolveRequest } from "../run/options/request.js";
import { requireNoInterruptedRun } from "../write/recovery.js";
import type { Analysis } from "./analysis.js";
import { gainsOf } from "./tallies.js";
import { verdictOf } from "./verdict.js";

/** What a migration would gain, from dry runs. It rejects with an `InputError` if the run cannot start. */
export async function analyze(options: MigrateOptions = {}): Promise<Analysis> {
  const transforms = options.transforms ?? defaultTransforms(options);
  // The graph after a run is that of all its changes, so a config's shard or owner must not cut the counts.
  const given = { ...options, transforms, dryRun: true, shard: "", owner: "" };
  const request = resolveRequest(given);
  requireNoInterruptedRun(request.root);

  // `--help` needs neither the parser nor the resolver.
  const { measureRun } = await import("./measure-run.js");
  const { flagsThatMatter, REMOVE_BARRELS, tryFlags } = await import("./trials.js");
  const { result, judged, average, verdict, causes, comparison, packages } = await measureRun(request);
  const { summary, findings, errors } = result;

  const flags = flagsThatMatter(causes, average.before, findings);
  // The advice leads to `remove-barrels`, which makes fewer edits than `all` and so may gain less.
  if (verdict !== "no-gain" && !request.steps.some(({ name }) => name === "remove-barrels"))
    flags.unshift(REMOVE_BARRELS);
  const tried = await tryFlags(flags, { given, options: request.options, findings, judged });
  const untried = largestFirst(findings, ({ flag }) => (tried.some((each) => each.flag === flag) ? undefined : flag));

  const { averages, ...loads } = comparison;
  const { filesRead, filesChanged, converted, left } = summary;
  return {
    version: 1,
    verdict,
    averages,
    causes: causes.map(({ flag: _, ...cause }) => cause),
    trials: tried
      .map(({ flag, freed, modules }) => ({
        flag,
        ...(freed && { freed: freed.length }),
        modules,
        verdict: verdictOf({ ...average, after: modules }),
      }))
      .sort((a, b) => a.modules - b.modules),
    untried: untried.map(([flag, { length }]) => ({ flag, findings: length })),
    summary: { filesRead, filesChanged, converted, left },
    transforms: gainsOf(result, tried),
    effects: effectsOf(findings),
    packages,
    ...loads,
    errors,
  };
}

/** A config may also name the user's own transforms, but an analysis runs no code unless it is asked to. */
function defaultTransforms(given: MigrateOptions): readonly string[] {
  const configured = resolveOptions(given).transforms?.filter((name) => !catalog.namesFile(name));
  return configured?.length ? configured : ["all"];
}
