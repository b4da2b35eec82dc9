// Load order in projects that are too large to be fixtures.
import { migrate } from "../../dist/src/index.js";
import { lay } from "../support/folders.ts";

type Files = Record<string, string>;

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

const modules = (count: number, textOf: (index: number) => string): Files =>
  Object.fromEntries(range(count).map((index) => [`src/m${index}.js`, textOf(index)]));

const starsOf = (count: number): string =>
  range(count)
    .map((index) => `export * from "./m${index}.js";\n`)
    .join("");

function flatten(files: Files, options = {}) {
  const cwd = lay({ "package.json": '{ "private": true, "type": "module" }', ...files });
  return migrate({ transforms: ["flatten-reexports"], cwd, dryRun: true, jobs: 1, ...options });
}

test("a cycle through a barrel, in which each module reads another as it loads, is converted whole", async () => {
  const { summary, findings } = await flatten({
    ...modules(300, (index) =>
      index === 0
        ? "export const v0 = 1;\n"
        : `import { v${index >> 1} } from "./index.js";\nexport const v${index} = v${index >> 1} + 1;\n`,
    ),
    "src/index.js": starsOf(300),
    "src/main.js": 'import { v299 } from "./index.js";\nconsole.log(v299);\n',
  });
  expect(findings).toEqual([]);
  expect(summary.converted).toBe(300);
});

test("a bare import is found behind hundreds of other effects", async () => {
  const { summary, findings } = await flatten({
    ...modules(300, (index) => `console.log(${index});\nexport const v${index} = 1;\n`),
    "src/most.js": `${starsOf(299)}export const most = 1;\n`,
    "src/index.js": 'export { most } from "./most.js";\nexport * from "./m299.js";\n',
    "src/main.js": 'import { most } from "./index.js";\nconsole.log(most);\n',
  });
  expect(findings).toEqual([]);
  expect(summary.converted).toBe(1);
});

test("a search that runs out of its budget says so", async () => {
  const length = 2100;
  const { findings } = await flatten(
    {
      ...modules(length, (index) => `import "./m${index + 1}.js";\n`),
      [`src/m${length}.js`]: 'import "./theme.js";\nexport const theme = globalThis.theme;\n',
      "src/theme.js": 'globalThis.theme = await "dark";\nexport const themed = true;\n',
      "src/pad.js": "export const pad = 1;\n",
      "src/index.js": 'export * from "./pad.js";\nexport * from "./theme.js";\n',
      "src/main.js": 'import { pad } from "./index.js";\nimport "./m0.js";\nconsole.log(pad);\n',
    },
    { bareImports: 0 },
  );
  expect(findings).toMatchObject([
    { file: "src/main.js", reason: "budget-exceeded", message: expect.stringContaining("read a barrel's effects") },
  ]);
});
