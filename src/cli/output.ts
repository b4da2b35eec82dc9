import path from "node:path";
import { type MigrateOptions, type Migration, patchOf, type Result, type RunError } from "../index.js";
import { formatGithub } from "../report/github.js";
import { formatJson } from "../report/json.js";
import { formatSarif } from "../report/sarif.js";
import { formatErrors, formatSummary } from "../report/summary.js";
import { visible } from "../report/text.js";
import { hasColor, styleOf } from "./terminal.js";
import { packageVersion } from "./version.js";

const { stdout, stderr } = process;

/** Standard output gets one thing only: the chosen report, else the patch of a dry run, else the summary. */
export async function printOutcome(migration: Migration, result: Result): Promise<void> {
  const { options } = migration;
  const hasReport = printReport(result, options, () => path.relative(migration.base, process.cwd()));
  if (!hasReport && options.dryRun) await printPatch(migration);

  const stream = hasReport || options.dryRun ? stderr : stdout;
  const { verbose, check } = options;
  stream.write(formatSummary(result, { ...styleOf(stream, verbose), check }));
  stderr.write(formatErrors(result.errors, styleOf(stderr, verbose)));
}

/** For a run that could not start. A script that asked for a report still gets one. */
export function printFailure(error: RunError, options: MigrateOptions): void {
  const summary = { filesRead: 0, filesChanged: 0, converted: 0, left: 0, transforms: [], written: false };
  printReport({ version: 1, files: [], findings: [], notes: [], errors: [error], summary }, options, () => "");
  stderr.write(formatErrors([error], styleOf(stderr)));
}

function printReport(result: Result, { reporter, check = false }: MigrateOptions, folder: () => string): boolean {
  const context = () => ({ prefix: folder().replaceAll(path.sep, "/"), check });
  const onCut = (notice: string) => stderr.write(`${visible(notice)}\n\n`);
  if (reporter === "json") stdout.write(formatJson(result));
  else if (reporter === "sarif") stdout.write(formatSarif(result, { ...context(), version: packageVersion(), onCut }));
  else if (reporter === "github") stdout.write(formatGithub(result, context()));
  else return false;
  return true;
}

export async function printPatch(migration: Migration): Promise<void> {
  if (migration.result.files.length === 0) return;
  if (stdout.isTTY) {
    const { displayPatch } = await import("../report/patch.js");
    stdout.write(displayPatch(migration, hasColor(stdout)));
    return;
  }
  stdout.write(await patchOf(migration));
  // In a subfolder, `git apply` skips such files without a word.
  if (migration.result.files.some(({ file, renamedTo }) => file.startsWith("../") || renamedTo?.startsWith("../"))) {
    stderr.write(`The patch changes files outside this folder: apply it in ${visible(migration.base)}\n\n`);
  }
}
