import fs from "node:fs";
import path from "node:path";
import { type Analysis, analyze, InputError, type MigrateOptions, type RunError, resolveOptions } from "../index.js";
import { formatAnalysis } from "../report/analysis-text.js";
import { formatJson } from "../report/json.js";
import { formatErrors } from "../report/summary.js";
import { visible } from "../report/text.js";
import { progressLine, styleOf } from "./terminal.js";
import { tuningV8 } from "./v8.js";

const { stdout, stderr } = process;

/** Prints an analysis, saves it as a page if `page` names a file, and returns the exit code. */
export async function executeAnalysis(options: MigrateOptions, page: string | undefined): Promise<number> {
  if (page !== undefined) requirePlaceForPage(page);
  const { reporter, verbose } = resolveOptions(options);
  const progress = progressLine();
  const analysis = await analyze({
    ...options,
    onProgress: tuningV8(progress.show),
    onOutput: progress.print,
  }).finally(progress.clear);
  if (page !== undefined) await savePage(page, analysis);

  stdout.write(reporter === "json" ? formatJson(analysis) : formatAnalysis(analysis, styleOf(stdout, verbose)));
  if (page !== undefined) stderr.write(`\nWrote ${visible(page)}\n`);
  stderr.write(formatErrors(analysis.errors, styleOf(stderr, verbose)));
  return analysis.errors.length > 0 ? 2 : 0;
}

/** In `analyze --html src/main.js` the file was meant as a path to analyze. */
function requirePlaceForPage(page: string): void {
  if (!fs.existsSync(page)) return;
  const stats = fs.statSync(page);
  if (stats.isDirectory() || (stats.isFile() && stats.size > 0 && !/\.html?$/i.test(page))) {
    throw new InputError(
      "--html takes the page to write, as in --html report.html, and will not overwrite this",
      path.resolve(page),
    );
  }
}

async function savePage(page: string, analysis: Analysis): Promise<void> {
  const text = (await import("../report/page/page.js")).formatPage(analysis);
  try {
    fs.mkdirSync(path.dirname(page), { recursive: true });
    fs.writeFileSync(page, text);
  } catch (error) {
    throw new InputError(`cannot be written: ${(error as Error).message}`, path.resolve(page));
  }
}

/** For an analysis that could not start. A script that asked for JSON still gets it, without a verdict. */
export function printAnalysisFailure(error: RunError, { reporter }: MigrateOptions): void {
  const empty: Omit<Analysis, "verdict" | "averages"> = {
    version: 1,
    causes: [],
    trials: [],
    untried: [],
    summary: { filesRead: 0, filesChanged: 0, converted: 0, left: 0 },
    transforms: [],
    effects: [],
    packages: [],
    entries: [],
    barrels: [],
    cycles: { before: [], after: [] },
    errors: [error],
  };
  if (reporter === "json") stdout.write(formatJson(empty));
  stderr.write(formatErrors([error], styleOf(stderr)));
}
