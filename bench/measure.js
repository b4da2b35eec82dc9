import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** All that the benchmark writes is in here. */
export const scratch = mkdtempSync(join(tmpdir(), "import-codemods-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/**
 * Runs Node as a whole process. The CPU time is the sum over the Node processes that it starts, and the memory is the
 * peak of the largest. `succeeded` judges the exit status and the output.
 */
export function measure(args, cwd, { input, succeeded = ({ status }) => status === 0 } = {}) {
  const log = join(scratch, "usage.log");
  writeFileSync(log, "");
  const env = {
    ...process.env,
    BENCH_USAGE_LOG: log,
    NODE_OPTIONS: `--require ${JSON.stringify(here("report-usage.cjs"))}`,
  };
  const started = performance.now();
  const run = spawnSync(process.execPath, args, { cwd, env, input, encoding: "utf8", maxBuffer: 1 << 30 });
  const seconds = (performance.now() - started) / 1000;
  if (run.error) throw run.error;
  if (!succeeded(run)) throw new Error(`node ${args.join(" ")} failed in ${cwd}:\n${run.stderr.slice(-2000)}`);
  const usages = readFileSync(log, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return {
    seconds,
    cpuSeconds: usages.reduce((sum, { userCPUTime, systemCPUTime }) => sum + userCPUTime + systemCPUTime, 0) / 1e6,
    mebibytes: Math.max(...usages.map(({ maxRSS }) => maxRSS)) / 1024,
    stdout: run.stdout,
  };
}

/** The median times and the highest peak. */
export function summarize(runs) {
  const median = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
  return {
    seconds: median("seconds"),
    cpuSeconds: median("cpuSeconds"),
    mebibytes: Math.max(...runs.map(({ mebibytes }) => mebibytes)),
  };
}

/** Runs each of the measurements in turn, `runs` times over, so that all meet the same machine. */
export function inTurn(runs, measurements) {
  const rounds = Array.from({ length: runs }, () => measurements.map((measurement) => measurement()));
  return measurements.map((_, index) => summarize(rounds.map((round) => round[index])));
}
