// Our transforms under stock jscodeshift, which shows one file at a time and never says which others it will visit.
import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transforms } from "../../transforms/index.js";
import { findRoot } from "../project/files/root.js";
import { resolveRequest } from "../run/options/request.js";
import { SingleFileRun } from "../run/single-file.js";
import type { Transform } from "../sdk/contract/transform.js";
import { memoize } from "../util/memoize.js";
import { isWithin } from "../util/paths.js";
import { commandFor, stockOptionsOf } from "./options.js";

interface FileInfo {
  path?: string;
  source: string;
}

interface Api {
  /** `testUtils` passes none. */
  report?: (message: string) => void;
}

/** A process reads a project once for each transform and set of options. */
const runs = new Map<string, SingleFileRun>();

const rootOf = memoize(findRoot);

function runFor(name: string, cwd: string, given: Record<string, unknown>): SingleFileRun {
  const transform = transforms.find((each) => each.name === name) as Transform;
  const flags = stockOptionsOf(transform, given);
  const key = JSON.stringify([name, cwd, flags]);
  let run = runs.get(key);
  if (!run) {
    const { options } = resolveRequest({ ...flags, cwd, transforms: name });
    run = new SingleFileRun(transform, cwd, options, (folder) => commandFor(transform, flags, folder));
    runs.set(key, run);
  }
  return run;
}

export async function transformFile(
  name: string,
  file: FileInfo,
  api: Api = {},
  given: Record<string, unknown> = {},
): Promise<string> {
  const here = realpathSync(process.cwd());
  // `testUtils` may give no path; TSX is the language that accepts the most.
  const named = resolve(here, file.path || "input.tsx");
  const exists = Boolean(file.path) && existsSync(named);
  const path = exists ? realpathSync(named) : named;
  const cwd = isWithin(rootOf(here), path) || !existsSync(dirname(path)) ? here : rootOf(dirname(path));
  const run = runFor(name, cwd, given);

  const bom = file.source.startsWith("\uFEFF") ? "\uFEFF" : "";
  const source = file.source.slice(bom.length);
  const isSample = !exists || (!api.report && /[\\/]__testfixtures__[\\/]/.test(path));
  const { text, findings } = await (isSample ? run.editAlone(path, source) : run.edit(path, source));
  for (const { line, column, reason, message, wayOut } of findings)
    api.report?.(`${line}:${column} ${message} (${reason}). ${wayOut}`);
  return text === undefined ? file.source : bom + text;
}
