import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { lay } from "../support/folders.ts";

export const BIN = fileURLToPath(new URL("../../bin/import-codemods.js", import.meta.url));

export const TRANSFORM = "namespace-to-named";
export const BEFORE = 'import * as path from "node:path";\nconsole.log(path.join("a"));\n';
export const AFTER = 'import { join } from "node:path";\nconsole.log(join("a"));\n';

/** A package with one import to convert, in `src/main.js`. */
export const appWith = (files: Record<string, string | Buffer> = {}): string =>
  lay({ "src/main.js": BEFORE, ...files });

export const cli = (cwd: string, ...args: string[]): SpawnSyncReturns<string> =>
  spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8", maxBuffer: 1e8 });
