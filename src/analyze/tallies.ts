import { resolve } from "node:path";
import type { Graph } from "../graph/graph.js";
import { largestFirst } from "../report/ranking.js";
import type { Finding, Result } from "../run/result.js";
import { pathFrom } from "../util/paths.js";
import type { Analysis, TransformGain } from "./analysis.js";
import type { TriedFlag } from "./trials.js";

export function gainsOf({ summary, findings }: Result, tried: readonly TriedFlag[]): TransformGain[] {
  return summary.transforms.map((tally) => {
    const isOwn = ({ transform }: Finding) => transform === tally.transform;
    const reasons = largestFirst(findings.filter(isOwn), ({ reason }) => reason);
    const flags = tried.map(({ flag, freed = [] }) => ({ flag, left: freed.filter(isOwn).length }));
    return {
      ...tally,
      reasons: reasons.map(([reason, { length }]) => ({ reason, left: length })),
      flags: flags.filter(({ left }) => left > 0).sort((a, b) => b.left - a.left),
    };
  });
}

export function workByPackage({ files, findings }: Result, { project, options }: Graph): Analysis["packages"] {
  const packages = new Map<string, Analysis["packages"][number]>();
  const workAt = (file: string) => {
    const dir = project.packageOf(resolve(options.cwd, file))?.dir ?? project.root;
    const work = packages.get(dir) ?? {
      folder: pathFrom(options.cwd, dir) || ".",
      filesChanged: 0,
      converted: 0,
      left: 0,
    };
    packages.set(dir, work);
    return work;
  };
  for (const { file, changes } of files) {
    const work = workAt(file);
    work.filesChanged++;
    work.converted += changes.length;
  }
  for (const { file } of findings) workAt(file).left++;
  return [...packages.values()].sort((a, b) => b.converted - a.converted);
}
