// Compiles many projects in one call, since starting the compiler costs more than a generated project does.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const TSC = path.join(path.dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

/** All of the standard library that generated programs need. Reading the real one costs far more than they do. */
const LIBRARY = `
interface Array<T> {
  length: number;
  [index: number]: T;
  flat(): unknown[];
  join(separator?: string): string;
  map<U>(each: (item: T) => U): U[];
}
interface Boolean {}
interface CallableFunction {}
interface Function {}
interface IArguments {}
interface NewableFunction {}
interface Number {}
interface Object {}
interface RegExp {}
interface String {}
interface TypedPropertyDescriptor<T> {
  value?: T;
}
declare const Reflect: unknown;
declare const console: { log(...values: unknown[]): void };
`;

/** The small library is added here, so that the project which the transforms see is an ordinary one. */
const CONFIG = JSON.stringify({
  extends: "./tsconfig.json",
  compilerOptions: { noLib: true, types: [], skipLibCheck: true },
  files: ["../library.d.ts"],
});

/** Compiles each of the `folders`, which are directly in `base`. Returns folder → its errors. */
export function compile(base, folders) {
  const errors = new Map(folders.map((folder) => [folder, []]));
  if (folders.length === 0) return errors;
  fs.writeFileSync(path.join(base, "library.d.ts"), LIBRARY);
  const configs = folders.map((folder) => path.join(folder, "tsconfig.generated.json"));
  for (const config of configs) fs.writeFileSync(config, CONFIG);
  const args = [TSC, "--build", ...configs, "--singleThreaded", "--pretty", "false"];
  const { error, status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: base, encoding: "utf8" });
  // Indented lines explain the error above them.
  const lines = stdout?.split(/\r?\n/).filter((line) => /^\S/.test(line)) ?? [];
  if (error || stderr || (status !== 0 && lines.length === 0)) throw new Error(`tsc failed: ${error ?? stderr}`);
  for (const line of lines) {
    const [folder] = line.split("/");
    const ofProject = errors.get(path.join(base, folder));
    if (!ofProject) throw new Error(`tsc reports an error outside the projects: ${line}`);
    ofProject.push(line.slice(folder.length + 1));
  }
  return errors;
}
