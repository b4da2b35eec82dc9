import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const node = (folder: string, ...args: string[]) =>
  spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });

/** The compiler of the project that a path lies in. */
function compilerFor(from: string): string {
  try {
    return path.join(createRequire(from).resolve("typescript/package.json"), "../bin/tsc");
  } catch {
    throw new Error(`${from} has a tsconfig.json to compile, so its project needs the package typescript.`);
  }
}

/**
 * What a project's main file prints; undefined if it has none. With a tsconfig, it is first compiled by the TypeScript that
 * the file `from` would import. Throws if either fails.
 */
export function runProgram(folder: string, main: string | undefined, from: string): string | undefined {
  const isTyped = fs.existsSync(path.join(folder, "tsconfig.json"));
  const out = isTyped ? "out" : "src";
  try {
    const compiled = isTyped && node(folder, compilerFor(from), "-p", ".", "--rootDir", "src", "--outDir", out);
    if (compiled && compiled.status !== 0) throw new Error(`It does not compile:\n${compiled.stdout}`);
    const usual = ["js", "cjs", "mjs"].map((ending) => `${out}/main.${ending}`);
    const file = main ?? usual.find((name) => fs.existsSync(path.join(folder, name)));
    if (!file) return undefined;
    const { status, stdout, stderr } = node(folder, file);
    if (status !== 0) throw new Error(`${file} fails:\n${stderr}`);
    return stdout;
  } finally {
    if (isTyped) fs.rmSync(path.join(folder, out), { recursive: true, force: true });
  }
}
