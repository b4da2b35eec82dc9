// Our transforms under stock jscodeshift, which shows one file at a time and never says which others it will visit.
import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { transforms } from "../../transforms/index.js";
import type { Transform } from "../plan/transform.js";
import { isWithin } from "../project/paths.js";
import { findRoot } from "../project/root.js";
import { SingleFileRun } from "../run/single-file.js";
import { stockOptionsOf } from "./options.js";

interface FileInfo {
  path?: string;
  source: string;
}

interface Api {
  report?: (message: string) => void;
}

/** A process reads the project once for each transform and set of options. */
const runs = new Map<string, SingleFileRun>();

export async function transformFile(
  name: string,
  file: FileInfo,
  api: Api,
  given: Record<string, unknown> = {},
): Promise<string | undefined> {
  const transform = transforms.find((each) => each.name === name) as Transform;
  const here = realpathSync(process.cwd());
  // `testUtils` may give no path; TSX is the language that accepts the most.
  const named = resolve(here, file.path ?? "input.tsx");
  const path = existsSync(named) ? realpathSync(named) : named;
  const cwd = isWithin(findRoot(here), path) || !existsSync(dirname(path)) ? here : dirname(path);

  const options = stockOptionsOf(transform, given);
  const key = JSON.stringify([name, findRoot(cwd), options]);
  const run = runs.get(key) ?? new SingleFileRun(transform, cwd, options);
  runs.set(key, run);

  const bom = file.source.startsWith("\uFEFF") ? "\uFEFF" : "";
  const { text, findings } = await run.edit(path, file.source.slice(bom.length));
  for (const { line, column, reason, message, wayOut } of findings)
    api.report?.(`${line}:${column} ${message} (${reason}). ${wayOut}`);
  return text === undefined ? file.source : bom + text;
}
