import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { lay, readFolder } from "../support/folders.ts";
import { AFTER, appWith, BEFORE, BIN, cli, TRANSFORM } from "./app.ts";

/** Enough text for reading threads to start. */
const manyFiles = Object.fromEntries(
  Array.from({ length: 300 }, (_, index) => [
    `src/f${index}.js`,
    `${BEFORE}${`export const a${index} = 1;\n`}${"// padding\n".repeat(400)}`,
  ]),
);

test("the output does not depend on --jobs", () => {
  const app = appWith({ ...manyFiles, "src/typo.js": "import {" });
  const [one, all] = [["--jobs", "1"], []].map((flags) => cli(app, "all", "--dry-run", ...flags));
  expect(one.stdout.match(/^diff /gm)).toHaveLength(301);
  expect([all.stdout, all.stderr, all.status]).toEqual([one.stdout, one.stderr, 2]);
});

/** The threads that a run starts and the packages that it loads. */
function costsOf(app, ...args) {
  const probe = path.join(import.meta.dirname, "cost-probe.cjs");
  const { output } = spawnSync(process.execPath, ["--require", probe, BIN, ...args], {
    cwd: app,
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  return JSON.parse(output[3]);
}

test("a small run starts no thread and loads no library that it does not use", () => {
  const { threads, packages } = costsOf(appWith(), "all");
  expect(threads).toBe(0);
  expect(packages).toContain("oxc-parser");
  const unused = /^(?:@babel|@clack|@vue|cjs-module-lexer|diff|globals|jiti|jscodeshift|oxc-resolver|svelte|yaml)$/;
  expect(packages.filter((name) => unused.test(name))).toEqual([]);
});

test("a large run starts threads, unless --jobs is 1", () => {
  const app = appWith(manyFiles);
  expect(costsOf(app, "all", "--check").threads > 0).toBe(availableParallelism() > 1);
  expect(costsOf(app, "all", "--check", "--jobs", "1").threads).toBe(0);
});

test("a run works under a 4 GB limit on address space", () => {
  const app = appWith({
    ...manyFiles,
    "src/c.cjs": "exports.c = 1;\n",
    "src/use.js": 'import * as m from "./c.cjs";\nm.c;\n',
  });
  const args = ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, BIN, "all"];
  expect(spawnSync("sh", args, { cwd: app, encoding: "utf8" })).toMatchObject({ status: 0 });
  expect(readFolder(app)).toMatchObject({ "src/main.js": AFTER, "src/use.js": 'import { c } from "./c.cjs";\nc;\n' });
});

test("links and modes are kept, each file is edited once, and nothing outside the root is written", () => {
  const outside = lay({ "far.js": BEFORE });
  const app = appWith({ "src/alias.js": { link: "src/main.js" }, "src/loop": { link: "src" } });
  fs.symlinkSync(outside, path.join(app, "src/out"));
  fs.chmodSync(path.join(app, "src/main.js"), 0o751);
  const { files } = JSON.parse(cli(app, TRANSFORM, "src", "--reporter", "json").stdout);
  expect(files.map(({ file }) => file)).toEqual(["src/main.js"]);
  expect(fs.lstatSync(path.join(app, "src/alias.js")).isSymbolicLink()).toBe(true);
  expect(fs.statSync(path.join(app, "src/main.js")).mode & 0o777).toBe(0o751);
  expect(readFolder(outside)["far.js"]).toBe(BEFORE);
});

test("odd names give a patch that applies, and stay text on the terminal", () => {
  const names = ["a b.js", 'q"uote.js', "new\nline.js", "-dash.js", "é.js", "red\x1b[31m.js"];
  const app = appWith(Object.fromEntries(names.map((name) => [name, BEFORE])));
  expect(cli(app, TRANSFORM, "--check").stdout).not.toContain("\x1b");
  expect(spawnSync("git", ["apply"], { cwd: app, input: cli(app, TRANSFORM, "-d").stdout }).status).toBe(0);
  expect(readFolder(app)).toMatchObject(Object.fromEntries(names.map((name) => [name, AFTER])));
});

test.each([
  ["UTF-8 with a BOM", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["mixed line ends and no final one", (text) => Buffer.from(text.replace("\n", "\r\n").trimEnd())],
])("a file in %s keeps its bytes", (_, save) => {
  const app = appWith({ "src/main.js": save(`${BEFORE}// été\n`) });
  expect(cli(app, TRANSFORM).status).toBe(0);
  expect(fs.readFileSync(path.join(app, "src/main.js"))).toEqual(save(`${AFTER}// été\n`));
});

test.each(["package.json", "tsconfig.json"])("a broken %s is named, and nothing is written", (name) => {
  const app = appWith({ [name]: '{ "a": ' });
  expect(cli(app, TRANSFORM)).toMatchObject({ status: 2, stderr: expect.stringContaining(`${name}:1:`) });
  expect(readFolder(app)["src/main.js"]).toBe(BEFORE);
});

describe("a package under --load", () => {
  const appLoading = (code) =>
    appWith({
      "node_modules/odd/package.json": '{"name":"odd"}',
      "node_modules/odd/index.js": `for (const key of ["a"]) exports[key] = 1;\n${code}`,
      "src/use.cjs": 'const odd = require("odd");\nodd.a;\n',
    });

  test.each([
    ["throws", 'throw new Error("no licence")', "no licence"],
    ["exits", "process.exit(0)", "ended the process"],
    ["hangs", "for (;;);", "did not finish"],
  ])("that %s is named, and nothing is written", (_, code, cause) => {
    const app = appLoading(code);
    const run = cli(app, TRANSFORM, "--load", "odd");
    expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(new RegExp(`--load odd: .*${cause}`)) });
    expect(readFolder(app)["src/main.js"]).toBe(BEFORE);
  });

  test("does not outlive a run that is ended", async () => {
    const app = appLoading('require("fs").writeFileSync("pid", String(process.pid)); for (;;);');
    const run = spawn(process.execPath, [BIN, TRANSFORM, "--load", "odd"], { cwd: app });
    while (!readFolder(app).pid) await pause(50);
    run.kill("SIGTERM");
    await once(run, "close");
    const isRunning = () =>
      /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", readFolder(app).pid], { encoding: "utf8" }).stdout);
    for (let tries = 0; tries < 200 && isRunning(); tries++) await pause(50);
    expect(isRunning()).toBe(false);
  });
});
