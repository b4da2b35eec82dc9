import fs from "node:fs";
import path from "node:path";
import { migrate } from "../../dist/src/index.js";
import { lay } from "./folders.ts";

export const UNCONVERTED = 'import * as path from "node:path";\nconsole.log(path.join("a"));\n';

/** Files `src/a.js` and so on, each with one import for namespace-to-named. */
export const withImports = (names: string): Record<string, string> =>
  Object.fromEntries([...names].map((name) => [`src/${name}.js`, UNCONVERTED]));

/** A shell test of whether a file of `withImports` has been converted. */
export const isConverted = (name: string): string => `grep -q "{ join }" src/${name}.js`;

export const read = (cwd: string, file: string): string => fs.readFileSync(path.join(cwd, file), "utf8");

export const convertedIn = (cwd: string): string =>
  fs
    .readdirSync(path.join(cwd, "src"))
    .filter((name) => read(cwd, `src/${name}`).includes("{ join }"))
    .map((name) => path.basename(name, ".js"))
    .join("");

/** Bisects in a folder, or in a new project with these files. `runs` says what each run of `verify` tried. */
export async function bisect(project: string | Record<string, string>, options: Record<string, unknown>) {
  const cwd = typeof project === "string" ? project : lay(project);
  const runs: string[] = [];
  const result = await migrate({
    cwd,
    transforms: "namespace-to-named",
    paths: ["src"],
    bisect: true,
    onProgress: ({ phase, detail }) => phase === "bisecting" && runs.push(detail),
    ...options,
  });
  const withheld = result.findings.filter(({ reason }) => reason === "failed-verification");
  return { cwd, result, runs, withheld };
}
