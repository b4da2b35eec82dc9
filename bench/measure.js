import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs Node as a whole process. The memory is the peak of the largest process that it starts. */
export function measure(args, cwd) {
  const log = join(cwd, "..", "memory.log");
  writeFileSync(log, "");
  const env = {
    ...process.env,
    BENCH_MEMORY_LOG: log,
    NODE_OPTIONS: `--require ${JSON.stringify(here("report-memory.cjs"))}`,
  };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed in ${cwd}:\n${stderr.slice(-2000)}`);
  return { seconds, mebibytes: Math.max(...readFileSync(log, "utf8").trim().split("\n").map(Number)) / 1024, stdout };
}

/** The median time and the highest peak. */
export function summarize(runs) {
  const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return { seconds: times[times.length >> 1], mebibytes: Math.max(...runs.map(({ mebibytes }) => mebibytes)) };
}
