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

export const transforms: readonly Transform[] = await Promise.all(
  folders.map(async ({ name }) => (await import(`./${name}/index.js`)).default),
);

/** What `all` runs, in order. */
export const standardTransforms: readonly Transform[] = STANDARD.flatMap((name) =>
  transforms.filter((each) => each.name === name),
);
