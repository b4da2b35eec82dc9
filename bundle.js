// Joins the compiled command line into a few files: Node takes a quarter of a second to load its 300 modules one by one.
import { rmSync } from "node:fs";
import { build } from "esbuild";

const outdir = "dist/bundle";

rmSync(outdir, { recursive: true, force: true });
await build({
  // Threads and child processes are started by their file names, from the folder of the code that starts them.
  entryPoints: [
    "cli/main",
    "run/workers/reader-thread",
    "write/writer-thread",
    "run/custom/child",
    "graph/exports/load-child",
    "source/trial-parse",
  ].map((name) => `dist/src/${name}.js`),
  entryNames: "[name]",
  outdir,
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
});
