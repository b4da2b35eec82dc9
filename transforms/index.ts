import { readdirSync } from "node:fs";
import type { Transform } from "../src/plan/transform.js";

const STANDARD = [
  "fix-default-imports",
  "remove-globals",
  "expand-reexports",
  "flatten-reexports",
  "namespace-to-named",
];

const folders = readdirSync(new URL(".", import.meta.url), { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
);

const found: Transform[] = [];
for (const { name } of folders) found.push((await import(`./${name}/index.js`)).default);

export const transforms: readonly Transform[] = found;

/** What `all` runs, in order. */
export const standardTransforms: readonly Transform[] = STANDARD.flatMap((name) =>
  transforms.filter((each) => each.name === name),
);
