import fs from "node:fs";
import path from "node:path";
import { analyze, InputError, migrate } from "../../dist/src/index.js";
import { cli } from "../cli/app.ts";
import { lay, readFolder } from "../support/folders.ts";
import { validate } from "./schema.ts";

const SHOP = {
  "src/main.js": 'import { cart } from "./ui/index.js";\nconsole.log(cart());\n',
  "src/ui/index.js":
    'export { price } from "./price.js";\nexport { cart } from "./cart.js";\nexport * from "./map.js";\n',
  "src/ui/price.js": 'export const price = () => "5 €";\n',
  "src/ui/cart.js": 'import { price } from "./index.js";\nexport const cart = () => price();\n',
  "src/ui/map.js": "export const map = () => 1;\n",
  "test/price.test.js": 'import { price } from "../src/ui/index.js";\nconsole.log(price());\n',
};

const NOISY = {
  "src/noisy/index.js": [1, 2, 3, 4, 5].map((n) => `export * from "./n${n}.js";\n`).join(""),
  ...Object.fromEntries(
    [1, 2, 3, 4, 5].map((n) => [`src/noisy/n${n}.js`, `console.log(${n});\nexport const n${n} = 1;\n`]),
  ),
  "src/user.js": 'import { n1 } from "./noisy/index.js";\nconsole.log(n1);\n',
};

test("it measures entries, tests, barrels and cycles, and writes nothing", async () => {
  const cwd = lay(SHOP);
  const files = readFolder(cwd);
  const { entries, barrels, cycles } = await analyze({ cwd });
  expect(readFolder(cwd)).toEqual(files);
  expect(entries).toMatchObject([
    { file: "test/price.test.js", kind: "test", before: { modules: 5 }, after: { modules: 2 } },
    { file: "src/main.js", kind: "entry", before: { modules: 5 }, after: { modules: 3 } },
  ]);
  expect(barrels).toMatchObject([{ file: "src/ui/index.js", before: { importers: 3 }, after: { importers: 0 } }]);
  expect(cycles).toEqual({ before: [["src/ui/cart.js", "src/ui/index.js"]], after: [] });

  await migrate({ cwd, transforms: "all" });
  const sizeOf = (file: string) => fs.statSync(path.join(cwd, file)).size;
  expect(entries[0].after.bytes).toBe(sizeOf("test/price.test.js") + sizeOf("src/ui/price.js"));
});

test("erased and lazy imports load nothing, and CommonJS counts", async () => {
  const cwd = lay({
    "tsconfig.json": "{}",
    "main.ts": 'import { T } from "./t.js";\nimport "./lib.cjs";\nexport const f = (_: T) => import("./lazy.js");\n',
    "t.ts": "export type T = 1;\n",
    "lazy.ts": 'import "./a.cjs";\n',
    "lib.cjs": 'module.exports = { a: require("./a.cjs") };\n',
    "a.cjs": 'module.exports = () => require("./b.cjs");\n',
    "b.cjs": "module.exports = 1;\n",
  });
  const { entries, barrels } = await analyze({ cwd, transforms: "namespace-to-named" });
  expect(entries.map(({ file, before }) => `${file} ${before.modules}`)).toEqual(["main.ts 3", "lazy.ts 2"]);
  expect(barrels.map(({ file }) => file)).toEqual(["lib.cjs"]);
});

test("the flag that it suggests frees the imports, also from the config", async () => {
  const { transforms, effects } = await analyze({ cwd: lay(NOISY), transforms: "flatten-reexports" });
  expect(transforms[0].flags).toEqual([{ flag: '--assume-pure "src/noisy/**"', left: 1 }]);
  expect(effects).toMatchObject([{ file: expect.stringMatching(/^src\/noisy\/n/), line: 1, left: 1 }]);

  const config = JSON.stringify({ assumePure: ["src/noisy/**"], transforms: ["flatten-reexports", "./own.cjs"] });
  const cwd = lay({ ...NOISY, "import-codemods.config.json": config, "own.cjs": "throw new Error();\n" });
  expect((await analyze({ cwd })).transforms).toMatchObject([{ converted: 1, left: 0 }]);
});

test("the JSON report is the library's result, and follows its schema", async () => {
  const cwd = lay({ ...SHOP, ...NOISY, "src/broken.js": "import {" });
  const run = cli(cwd, "analyze", "--reporter", "json");
  expect(run.status).toBe(2);
  const report = JSON.parse(run.stdout);
  expect(report).toEqual(await analyze({ cwd }));
  expect(validate(report) || validate.errors).toBe(true);

  const failed = JSON.parse(cli(cwd, "analyze", "missing", "--reporter", "json").stdout);
  expect(validate(failed) && failed.errors).toHaveLength(1);
  await expect(analyze({ cwd, paths: ["missing"] })).rejects.toBeInstanceOf(InputError);
});

test("names stay text in the tables and on the page", () => {
  const name = `test/<img src=x onerror='alert(1)'>&\x1b[2J.test.js`;
  const cwd = lay({ ...SHOP, [name]: SHOP["test/price.test.js"] });
  const { status, stdout } = cli(cwd, "analyze", "--html", "out/page.html");
  expect(status).toBe(0);
  expect(stdout).toMatch(/src\/main\.js +entry +5 +3 +-40%/);
  expect(stdout).toContain("Start with remove-barrels");
  expect(stdout).not.toContain("\x1b");
  const page = readFolder(cwd)["out/page.html"];
  expect(page).toContain("&lt;img src=x onerror=&#39;alert(1)&#39;&gt;&amp;\\u001b[2J");
  expect(page).not.toMatch(/<img|<link|https?:/);
});

test.each(["--html src/main.js", "--html src", "--reporter sarif", "--force"])("%s is refused", (line) => {
  const cwd = lay(SHOP);
  expect(cli(cwd, "analyze", ...line.split(" "))).toMatchObject({ status: 2, stdout: "" });
  expect(readFolder(cwd)).toMatchObject(SHOP);
});
