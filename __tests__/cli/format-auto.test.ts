import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { lay, repository } from "../support/folders.ts";

const USER = 'import * as lib from "./lib.js";\nconsole.log(lib.a);\n';
const sourcesIn = (folder: string) => ({ [`${folder}/lib.js`]: "export const a = 1;\n", [`${folder}/main.js`]: USER });

/** `tools` gives the exit code of each program. It prints its name, its folder and its arguments. */
function migrate(files: object, tools: Record<string, number> = {}, action = "") {
  const scripts = Object.entries(tools).map(([file, code]) => [
    file,
    `#!/bin/sh\necho "ran \${0##*/} in \${PWD##*/}: $*"\n${action}\nexit ${code}\n`,
  ]);
  const cwd = lay({ ...sourcesIn("app"), ...files, ...Object.fromEntries(scripts) });
  for (const file of Object.keys(tools)) fs.chmodSync(path.join(cwd, file), 0o755);
  const args = [path.join(repository, "bin/import-codemods.js"), "namespace-to-named", ".", "--format", "auto"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  const ran = stderr.replaceAll(path.basename(cwd), "root").match(/^ran .*/gm);
  return { status, stderr, ran, main: fs.readFileSync(path.join(cwd, "app/main.js"), "utf8") };
}

test("each fixer gets its changed files in its folder, and lint problems that stay are no failure", () => {
  const { status, stderr, ran, main } = migrate(
    { ...sourcesIn("docs"), ".prettierrc": "{}", "app/eslint.config.js": "export default [];", ".oxlintrc.json": "{}" },
    { "app/node_modules/.bin/eslint": 1, "node_modules/.bin/prettier": 0 },
  );
  expect(ran).toEqual([
    "ran eslint in app: --fix main.js",
    "ran prettier in root: --write --ignore-unknown app/main.js docs/main.js",
  ]);
  expect(stderr).toContain("--format auto: eslint --fix on 1 file in app");
  expect(stderr).toContain("oxlint is configured but not installed");
  expect([status, main]).toEqual([0, 'import { a } from "./lib.js";\nconsole.log(a);\n']);
});

test("a linter's fix is undone where it breaks the syntax", () => {
  const tools = { "node_modules/.bin/eslint": 0 };
  const { status, stderr, main } = migrate({ ".eslintrc": "{}" }, tools, 'echo "const b;" >> app/main.js');
  expect(stderr).toContain("eslint broke the syntax of app/main.js");
  expect([status, main]).toEqual([0, 'import { a } from "./lib.js";\nconsole.log(a);\n']);
});

test.each([
  [{ ".eslintrc": "{}" }, { "node_modules/.bin/eslint": 2 }, '"eslint --fix" failed (exit code 2)'],
  [{ ".prettierrc": "{}" }, { "node_modules/.bin/prettier": 1 }, "every file was put back"],
  [{ ".prettierrc": "{}" }, {}, "nothing to run: prettier is configured but not installed"],
  [{}, { "node_modules/.bin/prettier": 0 }, "nothing to run: no ESLint"],
])("under %j with %j, no file changes", (files, tools, message) => {
  const { status, stderr, main } = migrate(files, tools);
  expect(stderr).toContain(message);
  expect([status, main]).toEqual([2, USER]);
});

test("the real Biome fixes and formats", () => {
  const biome = path.join(repository, "node_modules/@biomejs/biome/bin/biome");
  const cwd = lay({
    ...sourcesIn("app"),
    "app/main.js": `${USER}let   b = 1;\ndebugger;\nconsole.log(b);\n`,
    "biome.json": "{}",
  });
  fs.mkdirSync(path.join(cwd, "node_modules/.bin"), { recursive: true });
  fs.symlinkSync(biome, path.join(cwd, "node_modules/.bin/biome"));
  const args = [path.join(repository, "bin/import-codemods.js"), "namespace-to-named", ".", "--format", "auto"];
  expect(spawnSync(process.execPath, args, { cwd }).status).toBe(0);
  expect(fs.readFileSync(path.join(cwd, "app/main.js"), "utf8")).toContain("const b = 1;\ndebugger;\n");
});
