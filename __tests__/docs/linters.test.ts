// The recipes of docs/linters.md, with the real Biome and git.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { BIN } from "../cli/app.ts";
import { lay, repository } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";

const page = fs.readFileSync(path.join(repository, "docs/linters.md"), "utf8");
const [config, fix, hook] = [...page.matchAll(/^```\w+\n([\s\S]*?)^```$/gm)].map(([, text]) =>
  text.replace("npx import-codemods", `"${process.execPath}" "${BIN}"`),
);

const APP = {
  "src/main.js":
    'import * as path from "node:path";\nimport { a } from "./lib/index.js";\n\nconsole.log(path.join(a));\n',
  "src/lib/index.js": 'export * from "./a.js";\n',
  "src/lib/a.js": 'export const a = "a";\n',
};

test("the command satisfies Biome's three rules", () => {
  const cwd = lay({ ...APP, "biome.json": config });
  fs.symlinkSync(path.join(repository, "node_modules"), path.join(cwd, "node_modules"));
  const sh = (command: string) => spawnSync("sh", ["-c", command], { cwd, encoding: "utf8" });
  const lint = () => sh("node_modules/.bin/biome lint src --reporter=github");
  expect(new Set(lint().stdout.match(/(?<=performance\/)\w+/g))).toEqual(
    new Set(["noBarrelFile", "noReExportAll", "noNamespaceImport"]),
  );
  expect(sh(fix).status).toBe(0);
  expect(lint().status).toBe(0);
});

test("the hook refuses a new import through a barrel, and minds no other file", () => {
  const cwd = lay(APP);
  commitAll(cwd);
  writeFiles(cwd, { ".git/hooks/pre-commit": hook });
  fs.chmodSync(path.join(cwd, ".git/hooks/pre-commit"), 0o755);
  const commit = (files: Record<string, string>) => {
    writeFiles(cwd, files);
    git(cwd, ["add", "-A"]);
    git(cwd, ["commit", "-m", "More"]);
  };
  commit({ "notes.md": "" });
  expect(() => commit({ "src/new one.js": 'export { a } from "./lib/index.js";\n' })).toThrow(/new one\.js/);
  commit({ "src/new one.js": 'export { a } from "./lib/a.js";\n' });
});
