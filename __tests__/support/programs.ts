import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { repository } from "./folders.ts";

const node = (folder, ...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });

/** Type-checks and compiles the project if it has a tsconfig, then runs its main file. Throws if either fails. */
export function runProgram(folder, main) {
  const isTyped = fs.existsSync(path.join(folder, "tsconfig.json"));
  const out = isTyped ? "out" : "src";
  try {
    const tsc = path.join(repository, "node_modules/typescript/bin/tsc");
    const compiled = isTyped && node(folder, tsc, "-p", ".", "--rootDir", "src", "--outDir", out);
    if (compiled && compiled.status !== 0) throw new Error(`It does not compile:\n${compiled.stdout}`);
    const file =
      main ??
      ["js", "cjs", "mjs"]
        .map((ending) => `${out}/main.${ending}`)
        .find((name) => fs.existsSync(path.join(folder, name)));
    if (!file) return undefined;
    const { status, stdout, stderr } = node(folder, file);
    if (status !== 0) throw new Error(`${file} fails:\n${stderr}`);
    return stdout;
  } finally {
    if (isTyped) fs.rmSync(path.join(folder, out), { recursive: true, force: true });
  }
}
