// Preloaded into each measured process, its children included. The figures cover all of a process's threads.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () =>
    require("node:fs").appendFileSync(process.env.BENCH_USAGE_LOG, `${JSON.stringify(process.resourceUsage())}\n`),
  );
}
