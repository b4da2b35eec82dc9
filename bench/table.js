// The benchmark's output: a Markdown table. A limit that is passed makes the exit code 1.
import { availableParallelism, cpus } from "node:os";

export function printHeading() {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
  console.log("| Run | Time | CPU time | Peak memory | |\n| --- | --- | --- | --- | --- |");
}

export function printRow(name, { seconds, cpuSeconds, mebibytes }, ...remarks) {
  const figures = [`${seconds.toFixed(2)} s`, `${cpuSeconds.toFixed(2)} s`, `${Math.round(mebibytes)} MiB`];
  console.log(`| ${[name, ...figures, remarks.join("; ")].join(" | ")} |`);
}

/** A remark that gives a figure and its limit. */
export function judge(figure, holds, limit) {
  if (!holds) process.exitCode = 1;
  return `${figure} (${holds ? "" : "FAILS: "}${limit})`;
}

export const ratioAtMost = (ratio, limit, base) =>
  judge(`${ratio.toFixed(1)} × ${base}`, ratio <= limit, `at most ${Number(limit.toFixed(1))}`);

export const memoryAtMost = ({ mebibytes }, limit) => judge("memory", mebibytes <= limit, `at most ${limit} MiB`);
