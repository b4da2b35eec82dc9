import { spawnSync } from "node:child_process";
import path from "node:path";
import { appWith, BEFORE, cli, TRANSFORM } from "./cli/app.ts";
import { lay, readFolder, repository } from "./support/folders.ts";

const head = 'import * as path from "node:path";\npath.join("a");\n';
const brackets = (count) => "[".repeat(count) + "]".repeat(count);

const refused = {
  "large.js": `${head}// ${"x".repeat(10_000_000)}`,
  "brackets.js": `${head}x = ${brackets(200_000)}`,
  "arrows.js": `${head}x = ${"a => ".repeat(1_000_000)}1`,
  "after-false-comment.js": `${head}x = \`src/*\`;\ny = ${brackets(200_000)}`,
  "in-false-string.js": `${head}x = /'/, y = ${brackets(200_000)}, z = /'/`,
  "in-false-base64.js": `${head}x = /"A/${"+a".repeat(400_000)}+"b"`,
  "pattern.js": `${head}let ${brackets(2000)} = x`,
  "elements.vue": `<script setup>${head}</script><template>${"<i>".repeat(200_000)}${"</i>".repeat(200_000)}</template>`,
  "expression.vue": `<script setup>${head}</script><template>{{ ${brackets(200_000)} }}</template>`,
  "script.svelte": `<script>${head}x = ${brackets(200_000)}</script>`,
};

test("files beyond the limits are refused by name, and the others are converted", () => {
  const within = { "plain.js": head, "deep.js": `${head}x = ${brackets(1000)}` };
  const cwd = lay({ ...refused, ...within });
  const command = [path.join(repository, "bin/import-codemods.js"), "namespace-to-named", "."];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
  const after = readFolder(cwd);

  expect(status).toBe(2);
  for (const [name, text] of Object.entries(refused)) {
    const cause = name === "large.js" ? "larger than 10 MB" : "nested more than 1500 levels";
    expect(stdout + stderr).toMatch(new RegExp(`${name}:.*${cause}`));
    expect(after[name] === text).toBe(true);
  }
  for (const name of Object.keys(within)) expect(after[name]).toContain("import { join }");
}, 120_000);

test("a file with 6,000 import statements is read", () => {
  const imports = Array.from({ length: 6000 }, (_, index) => `import { sep as s${index} } from "node:path";\n`).join(
    "",
  );
  const app = appWith({ "src/main.js": imports + BEFORE });
  expect(cli(app, TRANSFORM).status).toBe(0);
  expect(readFolder(app)["src/main.js"]).not.toContain("* as");
});
