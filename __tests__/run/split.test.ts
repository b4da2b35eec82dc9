import fs from "node:fs";
import fc from "fast-check";
import { migrate, prepare } from "../../dist/src/index.js";
import { lay, readFolder } from "../support/folders.ts";
import { runProgram } from "../support/programs.ts";

/** Independent features, each made by `filesOf`, and a main file that runs them all. */
function app(count: number, filesOf: (index: number) => Record<string, string>): Record<string, string> {
  const indexes = [...Array(count).keys()];
  const files = indexes.flatMap((index) =>
    Object.entries(filesOf(index)).map(([name, text]) => [`src/f${index}/${name}`, `${text}\n`]),
  );
  return {
    ...Object.fromEntries(files),
    "src/main.js": indexes.map((index) => `import "./f${index}/run.js";\n`).join(""),
  };
}

const withBarrels = () => ({
  "lib/deep/a.js": "export const a = 1;",
  "lib/deep/index.js": 'export * from "./a.js";',
  "lib/b.js": "export const b = 2;",
  "lib/index.js": 'export * from "./deep/index.js";\nexport { b } from "./b.js";',
  "use.js": 'import * as lib from "./lib/index.js";\nexport const sum = lib.a + lib.b;',
  "run.js": 'import { a } from "./lib/index.js";\nimport * as use from "./use.js";\nconsole.log(a, use.sum);',
});

const withCycle = () => ({
  "base.js": 'import { make } from "./index.js";\nexport class Base { copy() { return make(); } }',
  "child.js": 'import { Base } from "./index.js";\nexport class Child extends Base {}',
  "make.js": 'import { Child } from "./index.js";\nexport const make = () => new Child();',
  "index.js": 'export * from "./base.js";\nexport * from "./child.js";\nexport * from "./make.js";',
  "run.js": 'import { make, Base } from "./index.js";\nconsole.log(make().copy() instanceof Base);',
});

const withDefaults = () => ({
  "tidy.js": "export default function tidy() { return 1; }",
  "index.js": 'export { default as tidy } from "./tidy.js";',
  "use.js": 'import clean from "./tidy.js";\nexport default function use() { return clean(); }',
  "run.js": 'import { tidy } from "./index.js";\nimport use from "./use.js";\nconsole.log(tidy(), use());',
});

const withGlobals = (index: number) => ({
  "lib.js": `export const value${index} = ${index};`,
  "globals.js": 'import * as lib from "./lib.js";\nObject.assign(globalThis, lib);',
  "use.js": `export const read = () => value${index};`,
  "run.js": 'import "./globals.js";\nimport * as use from "./use.js";\nconsole.log(use.read());',
});

/** Makes every part from the same files, applies them in a shuffled order, and runs the program after each. */
async function applyParts(files, options, parts: object[], main?: string) {
  const [cwd, wholeCwd] = [lay(files), lay(files)];
  const output = runProgram(cwd, main);
  const whole = await migrate({ ...options, cwd: wholeCwd });
  const made = [];
  for (const part of parts) made.push(await prepare({ ...options, ...part, cwd }));

  const shuffled = fc.sample(fc.shuffledSubarray(made, { minLength: made.length }), { seed: 7, numRuns: 1 })[0];
  for (const { revisions } of shuffled.filter((each) => each.revisions.length > 0)) {
    for (const { path: file, before, after } of revisions) {
      expect(fs.readFileSync(file, "utf8")).toBe(before);
      if (after === null) fs.rmSync(file);
      else fs.writeFileSync(file, after);
    }
    expect(runProgram(cwd, main)).toBe(output);
  }
  expect(readFolder(cwd)).toEqual(readFolder(wholeCwd));
  const results = made.map(({ result }) => result);
  for (const key of ["filesChanged", "converted", "left"]) {
    expect(results.reduce((sum, { summary }) => sum + summary[key], 0)).toBe(whole.summary[key]);
  }
  return results;
}

const shards = (count: number) => Array.from({ length: count }, (_, index) => ({ shard: `${index + 1}/${count}` }));
const namesIn = (results) => results.map(({ files }) => files.map(({ file }) => file));
const mixed = (index: number) => [withBarrels, withCycle, withGlobals][index % 3](index);

describe.each([
  ["all", { transforms: "all" }, mixed],
  ["all --prune", { transforms: "all", prune: true }, mixed],
  [
    "flatten-reexports --prune",
    { transforms: "flatten-reexports", prune: true },
    (index) => (index % 2 ? withBarrels() : withCycle()),
  ],
  ["default-to-named", { transforms: ["default-to-named", "flatten-reexports"] }, withDefaults],
])("%s", (_name, options, filesOf) => {
  test("shards are of similar size", async () => {
    const sizes = namesIn(await applyParts(app(9, filesOf), options, shards(3))).map(({ length }) => length);
    expect(Math.min(...sizes)).toBeGreaterThan(0.7 * Math.max(...sizes));
  });

  test("the smallest groups can each be applied alone", async () => {
    const files = app(3, filesOf);
    const results = await applyParts(files, options, shards(12));
    const output = runProgram(lay(files));
    for (const [index, { files: changed }] of results.entries()) {
      if (changed.length === 0) continue;
      const cwd = lay(files);
      await migrate({ ...options, cwd, shard: `${index + 1}/12` });
      expect(runProgram(cwd)).toBe(output);
    }
  });
});

test("importers of one barrel are independent until it is pruned", async () => {
  const files = app(1, withBarrels);
  const kept = await applyParts(files, { transforms: "all" }, shards(4));
  expect(namesIn(kept).every(({ length }) => length === 1)).toBe(true);
  const pruned = await applyParts(files, { transforms: "all", prune: true }, shards(2));
  expect(namesIn(pruned).map(({ length }) => length)).toEqual([4, 0]);
});

test("a new subpath goes with all the files that use it", async () => {
  const user = 'import { a } from "lib";\nconsole.log(a);\n';
  const files = {
    "package.json": '{ "private": true, "type": "module", "workspaces": ["lib"], "dependencies": { "lib": "*" } }',
    "lib/package.json": '{ "name": "lib", "type": "module", "exports": { ".": "./index.js" } }',
    "lib/index.js": 'export * from "./a.js";\n',
    "lib/a.js": "export const a = 1;\n",
    "node_modules/lib": { link: "lib" },
    "src/other.js": user,
    "src/main.js": `import "./other.js";\n${user}`,
  };
  const results = await applyParts(files, { transforms: "flatten-reexports", addExports: true }, shards(2));
  expect(namesIn(results)).toEqual([["lib/package.json", "src/main.js", "src/other.js"], []]);
});

test("a custom transform's files are independent, unless a later round builds on one", async () => {
  const files = {
    "codemod.cjs": 'module.exports = ({ source }) => source.replace("this.a", "a").replace("1;", "1.0;");',
    "src/lib.js": "export const a = 2;\nexport function get() { return this.a; }\n",
    "src/other.js": "export const other = 1;\n",
    "src/main.js": 'import * as lib from "./lib.js";\nimport "./other.js";\nconsole.log(lib.get());\n',
  };
  const results = await applyParts(files, { transforms: ["./codemod.cjs", "namespace-to-named"] }, shards(2));
  expect(namesIn(results)).toEqual([["src/lib.js", "src/main.js"], ["src/other.js"]]);
});

describe("--owner", () => {
  const files = {
    ...app(3, withBarrels),
    ".github/CODEOWNERS": "/src/f0/ @org/web\n/src/f1/ @org/api\n/src/f1/run.js @org/web\n",
  };
  const owners = ["@org/web", "ORG/api", "unowned"].map((owner) => ({ owner }));

  test("selects a team's files", async () => {
    const [web] = namesIn(await applyParts(files, { transforms: "namespace-to-named" }, owners));
    expect(web).toEqual(["src/f0/run.js", "src/f0/use.js", "src/f1/run.js"]);
  });

  test("gives a group that spans teams to one of them, and tells both", async () => {
    const [web, api] = await applyParts(files, { transforms: "flatten-reexports", prune: true }, owners);
    expect(namesIn([api])[0]).toContain("src/f1/run.js");
    for (const { notes } of [web, api]) {
      expect(notes).toMatchObject([
        { reason: "spans-owners", file: "src/f1/run.js", message: expect.stringContaining("@org/api") },
      ]);
    }
  });

  test("rejects a team that owns nothing", async () => {
    await expect(migrate({ cwd: lay(files), transforms: "all", owner: "@org/wbe" })).rejects.toThrow(
      'Did you mean "@org/web"?',
    );
  });
});

test.each(["0/2", "3/2", "1/0", "2", "a/b"])("--shard %s is rejected", async (shard) => {
  await expect(migrate({ cwd: lay({}), transforms: "all", shard })).rejects.toThrow("--shard must be I/N");
});
