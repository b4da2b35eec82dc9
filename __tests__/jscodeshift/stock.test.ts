import { spawnSync } from "node:child_process";
import path from "node:path";
import { AFTER, appWith, BEFORE, cli } from "../cli/app.ts";
import { lay, readFolder, repository } from "../support/folders.ts";

function jscodeshift(cwd: string, name: string, ...args: string[]): string {
  const bin = path.join(repository, "node_modules/jscodeshift/bin/jscodeshift.js");
  const transform = path.join(repository, `transforms/${name}.cjs`);
  return spawnSync(process.execPath, [bin, "-t", transform, ...args], { cwd, encoding: "utf8" }).stdout;
}

test("with its defaults, it edits what it can and names what it cannot", () => {
  const saved = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const typed = "const size = <number>1;\n";
  const latin = Buffer.from(`${BEFORE}// é\n`, "latin1");
  const cwd = appWith({
    "src/saved.js": saved(BEFORE),
    "src/mac.js": BEFORE.replaceAll("\n", "\r"),
    "src/typed.ts": BEFORE + typed,
    "src/broken.js": "let (;\n",
    "src/latin.js": latin,
    "src/built/out.js": BEFORE,
    ".gitignore": "built\n",
  });
  const output = jscodeshift(cwd, "namespace-to-named", "src");
  expect(readFolder(cwd)).toMatchObject({
    "src/main.js": AFTER,
    "src/saved.js": saved(AFTER),
    "src/mac.js": AFTER.replaceAll("\n", "\r"),
    "src/typed.ts": AFTER + typed,
    "src/built/out.js": BEFORE,
  });
  expect(readFolder(cwd, "latin1")["src/latin.js"]).toBe(latin.toString("latin1"));
  expect(output).toMatch(/broken\.js .*\(1:\d+ /);
  expect(output).toContain("npx import-codemods namespace-to-named src/latin.js");
});

test("flags win over the config, and --dry --print writes nothing", () => {
  const cwd = appWith({
    "src/old.js": BEFORE,
    "import-codemods.config.json": '{ "keepPrefix": true, "skip": ["node:*"], "ignore": ["old.js"] }',
  });
  const output = jscodeshift(cwd, "namespace-to-named", "src", "--dry", "--print", "--run-in-band", "--skip=react");
  expect(output.match(/join as path_join/g)).toHaveLength(1);
  expect(readFolder(cwd)["src/main.js"]).toBe(BEFORE);
});

test("a change that spans files is reported with the command that makes it", () => {
  const files = {
    "src/lib/tidy.js": "export default function tidy() {}\n",
    "src/main.js": 'import tidy from "./lib/tidy.js";\ntidy();\n',
  };
  const cwd = lay(files);
  const output = jscodeshift(cwd, "default-to-named", "src", "--public=*.page.js", "--breaking=true");
  expect(readFolder(cwd)).toMatchObject(files);
  expect(output).toContain("`npx import-codemods default-to-named src '--public=*.page.js' --breaking`");
  cli(cwd, "default-to-named", "src", "--public=*.page.js", "--breaking");
  expect(readFolder(cwd)["src/main.js"]).toContain("{ tidy }");
});

test("stars that form a ring are not spelled out one file at a time", () => {
  const files = {
    "src/a.js": 'export * from "./b.js";\nexport const a = 1;\n',
    "src/b.js": 'export * from "./a.js";\nexport const b = 2;\n',
  };
  const cwd = lay(files);
  expect(jscodeshift(cwd, "expand-reexports", "src/a.js")).toContain("`npx import-codemods expand-reexports src`");
  expect(readFolder(cwd)).toMatchObject(files);
});

test.each([
  ["a module", "src/a.js=src/b.js"],
  ["a stylesheet, which it is never shown", "src/a.css=src/b.css"],
])("it cannot move %s, and names the command that does", (_, move) => {
  const cwd = lay({ "src/main.js": 'import "./a.js";\nimport "./a.css";\n', "src/a.js": "1;\n", "src/a.css": "" });
  const before = readFolder(path.join(cwd, "src"));
  expect(jscodeshift(cwd, "move", "src", "--cpus=1", `--move=${move}`)).toContain(
    `\`npx import-codemods move --move=${move}\``,
  );
  expect(readFolder(path.join(cwd, "src"))).toEqual(before);
});

test("jscodeshift's own --extensions is not taken for ours", () => {
  const cwd = lay({ "package.json": "{}", "a.js": "", "b.js": 'require("./a");\nrequire("fs");\n' });
  jscodeshift(cwd, "rewrite-specifiers", "b.js", "--run-in-band", "--node-prefix", "--specifier-extensions=add");
  expect(readFolder(cwd)["b.js"]).toBe('require("./a.js");\nrequire("node:fs");\n');
});
