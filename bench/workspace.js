// Generates a workspace: packages of 100 modules of about 2 kB, under two levels of barrels.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const FOLDERS = 10;
const MODULES_PER_FOLDER = 10;
const STEPS = 6;
const MODULES_PER_PACKAGE = FOLDERS * MODULES_PER_FOLDER;

export function writeFiles(root, files) {
  const made = new Set();
  for (const [name, text] of files) {
    const path = join(root, name);
    if (!made.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    made.add(dirname(path));
    writeFileSync(path, text);
  }
}

export const range = (length) => Array.from({ length }, (_, index) => index);

const stepOf = (id, index) => `
export function step${index}_${id}(records, seed = ${index + 1}) {
  let total = seed;
  for (const { weight, label } of records) {
    total = maths.mix(total, weight * ${index + 3} + label.length);
    if (total % ${index + 5} === 0) total = maths.clamp(total + LIMIT_${id}, 0, 1_000_003);
  }
  return total;
}
`;

function moduleText(pkg, index) {
  const id = `${pkg}_${index}`;
  // Each package builds on one before it; the first has the shared base instead.
  const [name, from] =
    pkg === 0
      ? ["start", "@bench/base"]
      : [`value_${(pkg - 1) >> 1}_${(index * 7) % 100}`, `@bench/p${(pkg - 1) >> 1}`];
  return `import * as maths from "../maths.js";
import { ${name} } from "${from}";

export const LIMIT_${id} = ${1000 + index};
${range(STEPS)
  .map((step) => stepOf(id, step))
  .join("")}
export function value_${id}() {
  const records = [{ weight: ${index}, label: "p${pkg}" }, { weight: ${name}() % 97, label: "m${index}" }];
  return maths.mix(step0_${id}(records), step${STEPS - 1}_${id}(records, step1_${id}(records)));
}
`;
}

const manifestOf = (name, dependencies) =>
  JSON.stringify(
    { name, version: "1.0.0", type: "module", exports: { ".": "./src/index.js", "./*": "./src/*.js" }, dependencies },
    null,
    2,
  );

export const starsOf = (paths) => paths.map((path) => `export * from "./${path}.js";\n`).join("");

function* filesOf(packages) {
  const names = range(packages).map((pkg) => `@bench/p${pkg}`);
  const dependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  yield ["package.json", JSON.stringify({ private: true, type: "module", workspaces: ["packages/*"], dependencies })];
  yield ["packages/base/package.json", manifestOf("@bench/base", {})];
  yield ["packages/base/src/index.js", starsOf(["start"])];
  yield ["packages/base/src/start.js", "export const start = () => 1;\n"];
  for (const pkg of range(packages)) {
    const home = `packages/p${pkg}`;
    yield [
      `${home}/package.json`,
      manifestOf(names[pkg], { [pkg === 0 ? "@bench/base" : names[(pkg - 1) >> 1]]: "*" }),
    ];
    yield [`${home}/src/index.js`, starsOf(range(FOLDERS).map((folder) => `f${folder}/index`))];
    yield [
      `${home}/src/maths.js`,
      "export const mix = (a, b) => (a * 31 + b) % 1_000_003;\nexport const clamp = (n, low, high) => Math.min(Math.max(n, low), high);\n",
    ];
    for (const folder of range(FOLDERS)) {
      const indexes = range(MODULES_PER_FOLDER).map((index) => folder * MODULES_PER_FOLDER + index);
      yield [`${home}/src/f${folder}/index.js`, starsOf(indexes.map((index) => `m${index}`))];
      for (const index of indexes) yield [`${home}/src/f${folder}/m${index}.js`, moduleText(pkg, index)];
    }
  }
  yield [
    "main.js",
    // One package at a time: Node opens all the files of a static graph at once.
    `let checksum = 0;
for (const load of [${names.map((name) => `() => import("${name}")`).join(", ")}]) {
  const exported = await load();
  for (const [name, value] of Object.entries(exported)) if (name.startsWith("value_")) checksum = (checksum * 33 + value()) % 1_000_000_007;
}
console.log(checksum);
`,
  ];
}

export function generateWorkspace(root, modules) {
  const packages = Math.ceil(modules / MODULES_PER_PACKAGE);
  writeFiles(root, filesOf(packages));
  mkdirSync(join(root, "node_modules/@bench"), { recursive: true });
  for (const name of ["base", ...range(packages).map((pkg) => `p${pkg}`)]) {
    symlinkSync(`../../packages/${name}`, join(root, "node_modules/@bench", name));
  }
}
