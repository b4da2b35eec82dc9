import { analyze } from "../../dist/src/index.js";
import { cli } from "../cli/app.ts";
import { lay, readFolder } from "../support/folders.ts";
import { validate } from "./schema.ts";

/** A barrel over `size` modules, which export `a0`, `a1` and so on if the folder's name starts with `a`. */
function kit(folder: string, size: number, code = "") {
  const letter = folder.split("/").at(-1)?.[0];
  const names = Array.from({ length: size }, (_, n) => `${letter}${n}`);
  return {
    [`${folder}/index.js`]: names.map((name) => `export { ${name} } from "./${name}.js";\n`).join(""),
    ...Object.fromEntries(names.map((name) => [`${folder}/${name}.js`, `${code}export const ${name} = 1;\n`])),
  };
}

const using = (name: string, specifier: string) => `import { ${name} } from "${specifier}";\nconsole.log(${name});\n`;

const NOISE = "console.log(import.meta.url);\n";

describe("the verdict", () => {
  /** The entry loads itself, `others` modules, the barrel and its one module; only the barrel can go. */
  const project = (others: number) => {
    const names = Array.from({ length: others }, (_, n) => `other${n}.js`);
    return lay({
      ...kit("a", 1),
      ...Object.fromEntries(names.map((name) => [name, "export {};\n"])),
      "main.js": names.map((name) => `import "./${name}";\n`).join("") + using("a0", "./a/index.js"),
    });
  };

  test("a tenth fewer modules is worthwhile, and less is no gain", async () => {
    const tenth = await analyze({ cwd: project(7), transforms: "remove-barrels" });
    expect(tenth).toMatchObject({ verdict: "worthwhile", averages: { entries: { before: 10, after: 9, ideal: 9 } } });
    const less = await analyze({ cwd: project(8), transforms: "remove-barrels" });
    expect(less).toMatchObject({ verdict: "no-gain", causes: [], trials: [], summary: { converted: 2 } });
  });

  test("paths without an entry are judged by their modules", async () => {
    const cwd = lay({
      ...kit("a", 4),
      "lib/one.js": `${using("a0", "../a/index.js")}export const one = 1;\n`,
      "main.js": using("one", "./lib/one.js"),
    });
    expect(await analyze({ cwd, paths: ["lib"] })).toMatchObject({
      verdict: "worthwhile",
      averages: { entries: { files: 0 }, modules: { files: 1, before: 6, after: 2, ideal: 2 } },
    });
  });

  test("it leads the text and the page", () => {
    const cwd = lay({ ...kit("a", 5, NOISE), "main.js": using("a0", "./a/index.js") });
    const { stdout } = cli(cwd, "analyze", "--html", "page.html");
    expect(stdout).toMatch(/^Is it worth it\? Blocked\.\n/);
    const page = readFolder(cwd)["page.html"];
    expect(page).toContain("<h1>Blocked</h1>");
    expect(page).toContain('aria-label="modules: 7 before, 7 after, 2 ideal"');
  });
});

test("the ideal follows names through copies, namespaces and CommonJS, but not a module that is used whole", async () => {
  const cwd = lay({
    ...kit("a", 4),
    "tsconfig.json": '{ "compilerOptions": { "allowJs": true } }',
    "copy.js": 'import main from "./declared.js";\nexport * from "./a/index.js";\nexport default main;\n',
    "declared.js": "export default 1;\n",
    "types.ts": 'export type { T } from "./t.js";\nexport * from "./a/index.js";\nexport { sep } from "node:path";\n',
    "t.ts": "export type T = 1;\n",
    "lib.cjs": 'module.exports = { x: require("./x.cjs"), y: require("./y.cjs") };\n',
    "x.cjs": "module.exports = 1;\n",
    "y.cjs": "module.exports = 2;\n",
    "by-copy.js": 'import main from "./copy.js";\nconsole.log(main);\n',
    "by-member.js": 'import * as a from "./a/index.js";\nconsole.log(a.a0, a.a1);\n',
    "by-package.js": using("sep", "./types.js"),
    "by-require.cjs": 'const { x } = require("./lib.cjs");\nconsole.log(x);\n',
    "by-type.ts": 'import { a0, T } from "./types.js";\nconsole.log(a0 as T);\n',
    "by-whole.js": 'import * as a from "./a/index.js";\nconsole.log(a);\n',
  });
  const { entries } = await analyze({ cwd, transforms: "fix-default-imports" });
  expect(Object.fromEntries(entries.map(({ file, ideal }) => [file, ideal.modules]))).toEqual({
    "by-copy.js": 2,
    "by-member.js": 3,
    "by-package.js": 1,
    "by-require.cjs": 2,
    "by-type.ts": 2,
    "by-whole.js": 6,
  });
});

describe("root causes", () => {
  const workspacePackage = (name: string, size: number) => ({
    ...kit(`packages/${name}`, size),
    [`packages/${name}/package.json`]: JSON.stringify({ name, type: "module", exports: { ".": "./index.js" } }),
  });

  test.each(["all", "remove-barrels"])("under %s they are ranked by modules, not by imports", async (transforms) => {
    const cwd = lay({
      "package.json": '{ "private": true, "type": "module", "workspaces": ["packages/*"] }',
      ...workspacePackage("big", 9),
      ...workspacePackage("small", 3),
      "main.js": `import "./more.js";\n${using("b0", "big")}${using("s0", "small")}`,
      "more.js": using("s1", "small"),
    });
    const analysis = await analyze({ cwd, transforms, paths: ["main.js", "more.js"] });
    expect(analysis.verdict).toBe("blocked");
    expect(analysis.causes).toMatchObject([
      { reason: "not-exposed", package: "big", barrels: ["packages/big/index.js"], imports: 1, modules: 9, saving: 9 },
      { reason: "not-exposed", package: "small", imports: 2, modules: 2, saving: 2 },
    ]);
    expect(validate(analysis) || validate.errors).toBe(true);
  });

  test("causes that hide each other still show their cost", async () => {
    const cwd = lay({
      ...kit("a", 5),
      "one.js": '"use client";\nexport * from "./a/index.js";\n',
      "two.js": '"use client";\nexport * from "./a/index.js";\n',
      "main.js": using("a0", "./one.js") + using("a1", "./two.js"),
    });
    const { causes } = await analyze({ cwd, transforms: "remove-barrels" });
    expect(causes).toMatchObject([
      { reason: "directive", file: "one.js", modules: 5, saving: 1 },
      { reason: "directive", file: "two.js", modules: 5, saving: 1 },
    ]);
  });

  test("an import that moved part of the way keeps its reason", async () => {
    const cwd = lay({
      ...kit("a", 20),
      "client.js": '"use client";\nexport * from "./a/index.js";\n',
      "outer.js": 'export * from "./client.js";\n',
      "main.js": `// A comment moves the line.\n${using("a0", "./outer.js")}`,
    });
    const { causes } = await analyze({ cwd, transforms: "flatten-reexports" });
    expect(causes).toMatchObject([{ reason: "directive", barrels: ["client.js"] }]);
  });

  test("imports without a finding are accounted for", async () => {
    const heavy = { ...kit("b", 20), "a/heavy.js": 'import * as b from "../b/index.js";\nconsole.log(b);\n' };
    const files = { ...kit("a", 1), ...heavy, "main.js": using("a0", "./a/index.js") };
    const cwd = lay({ ...files, "a/index.js": 'export * from "./a0.js";\nexport * from "./heavy.js";\n' });
    const reasonsWith = async (options: object) =>
      (await analyze({ cwd, ...options })).causes.map(({ reason }) => reason);
    expect(await reasonsWith({ transforms: "flatten-reexports" })).toEqual(["bare-imports"]);
    expect(await reasonsWith({ transforms: "namespace-to-named" })).toEqual(["not-attempted"]);

    const outside = lay({ ...kit("a", 5), "lib.js": using("a0", "./a/index.js"), "main.js": 'import "./lib.js";\n' });
    expect((await analyze({ cwd: outside, paths: ["main.js"] })).causes).toMatchObject([{ reason: "outside-paths" }]);
  });
});

describe("flags", () => {
  test("what a flag promises is what a run with it gives", async () => {
    const cwd = lay({ ...kit("src/a b", 5, NOISE), "src/main.js": using("a0", "./a b/index.js") });
    const { trials } = await analyze({ cwd });
    const { averages } = await analyze({ cwd, assumePure: ["src/a b/**"] });
    expect(trials).toEqual([
      { flag: '--assume-pure "src/a b/**"', freed: 1, modules: averages.entries.after, verdict: "worthwhile" },
      { flag: "--transforms remove-barrels", modules: 7, verdict: "blocked" },
    ]);
  });

  test("a flag that another obstacle defeats promises nothing", async () => {
    const cwd = lay({
      "package.json": '{ "private": true, "type": "module", "workspaces": ["packages/*"] }',
      "packages/a/package.json": '{ "name": "a", "type": "module", "exports": { ".": "./index.js" } }',
      ...kit("packages/a", 5, NOISE),
      "main.js": using("a0", "a"),
    });
    const { trials, transforms } = await analyze({
      cwd,
      transforms: "flatten-reexports",
      paths: ["main.js", "packages"],
    });
    expect(trials).toContainEqual(expect.objectContaining({ flag: "--add-exports", freed: 0, verdict: "blocked" }));
    expect(transforms[0].flags).toEqual([]);
  });

  test("only a few are tried", async () => {
    const letters = ["a", "b", "c", "d", "e"];
    const files = letters.map((letter) => ({
      ...kit(`src/${letter}`, 5, NOISE),
      [`src/main-${letter}.js`]: using(`${letter}0`, `./${letter}/index.js`),
    }));
    const { trials, untried } = await analyze({ cwd: lay(Object.assign({}, ...files)) });
    expect([trials.length, untried.length]).toEqual([3, 3]);
  });

  test("--load is never tried, since it runs a package", async () => {
    const cwd = lay({
      "node_modules/open/package.json": '{ "name": "open" }',
      "node_modules/open/index.js": 'require("fs").writeFileSync(__dirname + "/ran", "");\nmodule.exports = make();\n',
      "index.js": 'export * from "open";\n',
      "main.js": using("a", "./index.js"),
    });
    const { trials, untried } = await analyze({ cwd, transforms: "expand-reexports", interop: "bundler" });
    expect({ trials, untried }).toEqual({ trials: [], untried: [{ flag: "--load open", findings: 1 }] });
    expect(Object.keys(readFolder(`${cwd}/node_modules/open`))).toEqual(["index.js", "package.json"]);
  });
});
