import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { resolveRequest } from "../../dist/src/run/options/request.js";
import { readFolder } from "../support/folders.ts";
import { AFTER, appWith, BEFORE, cli, TRANSFORM } from "./app.ts";

const CONFIG = "import-codemods.config.json";

const optionsIn = (cwd: string) => resolveRequest({ cwd, transforms: TRANSFORM }).options;

test("the config applies, and flags win", () => {
  const app = appWith({ [CONFIG]: '{ "keepPrefix": true, "dryRun": true }' });
  expect(cli(app, TRANSFORM).stdout).toContain("+import { join as path_join }");
  cli(app, TRANSFORM, "--no-keep-prefix", "--no-dry-run");
  expect(readFolder(app)["src/main.js"]).toBe(AFTER);
});

test("a config's reporter also reports a run that cannot start", () => {
  const { stdout } = cli(appWith({ [CONFIG]: '{ "reporter": "json" }' }), TRANSFORM, "missing");
  expect(JSON.parse(stdout).errors).toHaveLength(1);
});

test.each([
  ["package.json", '\uFEFF{ "import-codemods": { "jobs": 1 } }'],
  [CONFIG, Buffer.from('\uFEFF{\r\n// one core\r\n"$schema": "x", "jobs": 1,\r\n}', "utf16le")],
])("%s is read as people save it", (name, content) => {
  expect(optionsIn(appWith({ [name]: content })).jobs).toBe(1);
});

test("paths and commands are relative to the config", () => {
  const config = { paths: ["src", "lib"], ignore: ["src/old/**", "*.gen.js"], verify: "test -d lib" };
  const files = { "lib/a.js": BEFORE, "lib/a.gen.js": BEFORE, "src/old/b.js": BEFORE };
  const app = appWith({ [CONFIG]: JSON.stringify(config), ...files });
  expect(cli(path.join(app, "src"), TRANSFORM).status).toBe(0);
  expect(readFolder(app)).toMatchObject({ ...files, "src/main.js": AFTER, "lib/a.js": AFTER });
});

test("names of packages and specifiers are not taken for paths", () => {
  const config = { skip: ["node:*"], assumePure: ["zod", "@a/b", "src/*.js"], alias: ["@=src"] };
  expect(optionsIn(path.join(appWith({ [CONFIG]: JSON.stringify(config) }), "src"))).toMatchObject({
    skip: ["node:*"],
    assumePure: ["zod", "@a/b", "../src/*.js"],
    alias: ["@=../src"],
  });
});

test.each([
  ['{ "keep-prefix": true }', /Unknown option "keep-prefix". Did you mean "keepPrefix"/],
  ['{ "toString": true }', /Unknown option "toString"/],
  ['{ "skip": "react" }', /"skip" must be a list/],
  ['{ "jobs": 0 }', /"jobs" must be a whole number/],
  ['{ "reporter": "jsno" }', /Did you mean "json"/],
  ['{ "format": "prettier;" }', /must end in a command/],
  ["[]", /object/],
  ['{ "check" }', /not valid JSON/],
])("%s is an error", (text, message) => {
  expect(() => optionsIn(appWith({ [CONFIG]: text }))).toThrow(message);
});

test("the shipped schema is current: `npm run schemas` renews it", () => {
  const inSchemas = (name: string) => fileURLToPath(new URL(`../../schemas/${name}`, import.meta.url));
  const generated = execFileSync(process.execPath, [inSchemas("generate.js")], { encoding: "utf8" });
  expect(JSON.parse(fs.readFileSync(inSchemas("config.schema.json"), "utf8"))).toEqual(JSON.parse(generated));
});
