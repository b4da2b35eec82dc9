// What is timed: our command line, the floor, and stock jscodeshift.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { here, measure } from "./measure.js";

const CLI = here("../bin/import-codemods.js");

export const isCode = (path) => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path);

/** The code of a generated project, relative to it. */
export function codeIn(root, folder = ".") {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : codeIn(root, path);
    return isCode(path) ? path : [];
  });
}

export const migrate = (args, cwd) => measure([CLI, ...args], cwd);

/**
 * It exits with 1 if files would change. A real project may hold files that do not parse, which gives 2 after a whole
 * run. Only a run that read the project counts, so that an early failure never passes for a fast one.
 */
export function check(args, cwd) {
  const summaryOf = ({ stdout }) => (stdout.startsWith("{") ? JSON.parse(stdout).summary : undefined);
  const succeeded = (run) => summaryOf(run)?.filesRead > 0;
  const run = measure([CLI, ...args, "--check", "--reporter", "json"], cwd, { succeeded });
  return { ...run, summary: summaryOf(run) };
}

export const floor = (files, cwd) => measure([here("floor.js")], cwd, { input: files.join("\0") });

export function jscodeshift(files, cwd) {
  const bin = here("../node_modules/jscodeshift/bin/jscodeshift.js");
  const flags = ["--stdin", "--dry", "--extensions=js,jsx,mjs,cjs,ts,tsx,mts,cts", "-t", here("visit-only.cjs")];
  return measure([bin, ...flags], cwd, { input: files.join("\n") });
}
