import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../util/input-error.js";
import { foldersUpFrom } from "../../util/paths.js";
import { workspacePatternsIn } from "../packages/workspace-patterns.js";

/** The nearest workspace or git root at or above `cwd`, else the nearest package, else `cwd` itself. */
export function findRoot(cwd: string): string {
  if (!existsSync(cwd)) throw new InputError("no such folder", cwd);
  const start = realpathSync(cwd);
  const folders = [...foldersUpFrom(start)];
  return (
    folders.find((folder) => existsSync(join(folder, ".git")) || workspacePatternsIn(folder)) ??
    folders.find((folder) => existsSync(join(folder, "package.json"))) ??
    start
  );
}
