import { resolve } from "node:path";
import type { Graph } from "../graph/graph.js";
import { largestFirst } from "../report/ranking.js";
import type { Result } from "../run/result.js";
import { pathFrom } from "../util/paths.js";
import type { Analysis, TransformGain } from "./analysis.js";

export function gainsOf({ summary, findings }: Result): TransformGain[] {
  return summary.transforms.map((tally) => {
    const own = findings.filter(({ transform }) => transform === tally.transform);
    return {
      ...tally,
      reasons: largestFirst(own, ({ reason }) => reason).map(([reason, { length }]) => ({ reason, left: length })),
      flags: largestFirst(own, ({ flag }) => flag).map(([flag, { length }]) => ({ flag, left: length })),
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
