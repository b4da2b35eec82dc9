// Preloaded into each measured process, its children included.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () =>
    require("node:fs").appendFileSync(process.env.BENCH_MEMORY_LOG, `${process.resourceUsage().maxRSS}\n`),
  );
}
