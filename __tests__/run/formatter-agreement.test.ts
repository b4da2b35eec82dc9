// Biome is the oracle: a project that it has formatted is still formatted after a migration.
import { execFileSync } from "node:child_process";
import path from "node:path";
import fc from "fast-check";
import { lay, readFolder, repository } from "../support/folders.ts";

const PACKAGES = 24;

const formatter = fc.record({
  lineWidth: fc.integer({ min: 30, max: 110 }),
  indentStyle: fc.constantFrom("tab", "space"),
  indentWidth: fc.constantFrom(2, 4),
  quoteStyle: fc.constantFrom("single", "double"),
  semicolons: fc.constantFrom("always", "asNeeded"),
  trailingCommas: fc.constantFrom("all", "es5", "none"),
  bracketSpacing: fc.boolean(),
});

const NAMES = ["a", "bb", "cccc", "dddddddd", "eeeeeeeeeeeeeeee", "ffffffffffffffffffffffffffffffff"];
const list = fc.shuffledSubarray([...NAMES, "own", "far", "far as renamed"], { minLength: 1 });
const user = fc.record({ list, form: fc.constantFrom("import", "default", "export", "require", "merge") });

function userOf({ list, form }): string {
  const names = list.join(", ");
  if (form === "require") return `const { ${names.replace(" as", ":")} } = require("./old/index.cjs");\n`;
  if (form === "export") return `export { ${names} } from "./lib/index.js";\n`;
  const first = form === "merge" ? 'import { other } from "./lib/names.js";\n' : "";
  return `${first}import ${form === "default" ? "main, " : ""}{ ${names} } from "./lib/index.js";\n`;
}

function packageOf([options, users], index: number) {
  const files = {
    "biome.json": JSON.stringify({ root: false, javascript: { formatter: options } }),
    "lib/names.js": [...NAMES, "other"].map((name) => `export const ${name} = 1;\n`).join(""),
    "lib/in/a/folder/far/away.js": "export const far = 1;\n",
    "lib/index.js":
      'export * from "./names.js";\nexport * from "./in/a/folder/far/away.js";\nexport const own = 1;\nexport default 1;\n',
    "old/names-far-away.cjs": [...NAMES, "far"].map((name) => `exports.${name} = 1;\n`).join(""),
    "old/index.cjs": `module.exports = { ...require("./names-far-away.cjs"), own: 1 };\n`,
    ...Object.fromEntries(
      users.map((each, at) => [`user${at}.${each.form === "require" ? "cjs" : "js"}`, userOf(each)]),
    ),
  };
  return Object.entries(files).map(([name, text]) => [`p${index}/${name}`, text]);
}

test("rewritten statements are laid out as Biome would", () => {
  const samples = fc.sample(fc.tuple(formatter, fc.array(user, { minLength: 10 })), { seed: 1, numRuns: PACKAGES });
  const cwd = lay({ "biome.json": "{}", ...Object.fromEntries(samples.flatMap(packageOf)) });
  const run = (program: string, ...args: string[]) => {
    execFileSync(process.execPath, [path.join(repository, program), ...args], { cwd, stdio: "pipe" });
    return readFolder(cwd);
  };
  const format = () => run("node_modules/@biomejs/biome/bin/biome", "format", "--write");
  const before = format();
  const after = run("bin/import-codemods.js", "flatten-reexports", ".");
  expect(Object.keys(after).filter((name) => after[name] !== before[name]).length).toBeGreaterThan(PACKAGES * 8);
  expect(after).toEqual(format());
}, 120_000);
