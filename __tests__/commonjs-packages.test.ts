// What fixtures cannot show of commonjs-to-esm: a project without a manifest, and shards.
import fs from "node:fs";
import path from "node:path";
import { migrate } from "../dist/src/index.js";
import { lay, readFolder } from "./support/folders.ts";
import { runProgram } from "./support/programs.ts";

const convert = (cwd: string, options = {}) =>
  migrate({ transforms: ["commonjs-to-esm"], cwd, paths: ["."], ...options });

test("a project without a manifest gets one", async () => {
  const cwd = lay({ "src/main.js": 'console.log(require("node:os").EOL.length);\n' });
  fs.rmSync(path.join(cwd, "package.json"));
  const output = runProgram(cwd);
  await convert(cwd);

  expect(JSON.parse(readFolder(cwd)["package.json"])).toEqual({ type: "module" });
  expect(runProgram(cwd)).toBe(output);
});

/** An application with a library of its own. */
const product = (name: string) => ({
  [`${name}/app/package.json`]: JSON.stringify({ private: true, dependencies: { [name]: "*" } }),
  [`${name}/app/main.js`]: `const title = require("${name}");\nconsole.log(title());\n`,
  [`${name}/lib/package.json`]: JSON.stringify({ name, private: true }),
  [`${name}/lib/index.js`]: `module.exports = () => "${name}";\n`,
  [`node_modules/${name}`]: { link: `${name}/lib` },
});

test("each shard of a workspace works alone, and together they are the whole run", async () => {
  const files = { "package.json": '{"private":true,"workspaces":["*/*"]}', ...product("shop"), ...product("blog") };
  const whole = lay(files);
  const original = readFolder(whole);
  await convert(whole);

  const merged = { ...original };
  for (const shard of ["1/2", "2/2"]) {
    const cwd = lay(files);
    const result = await convert(cwd, { shard });
    expect(result.files).toHaveLength(4);
    expect(["shop", "blog"].map((name) => runProgram(cwd, `${name}/app/main.js`))).toEqual(["shop\n", "blog\n"]);
    for (const { file } of result.files) merged[file] = readFolder(cwd)[file];
  }
  expect(merged).toEqual(readFolder(whole));
});
