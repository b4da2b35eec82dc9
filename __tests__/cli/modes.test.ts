import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import { catalog } from "../../dist/src/index.js";
import { readFolder } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";
import { AFTER, appWith, BEFORE, BIN, cli, TRANSFORM } from "./app.ts";

const mainOf = (app: string) => readFolder(app)["src/main.js"];

test("without a path it writes in the working folder, and a second run changes nothing", () => {
  const app = appWith({ "other/a.js": BEFORE });
  const src = path.join(app, "src");
  expect(cli(src, TRANSFORM)).toMatchObject({ status: 0, stdout: expect.stringContaining("1 file changed") });
  expect(readFolder(app)).toMatchObject({ "src/main.js": AFTER, "other/a.js": BEFORE });
  expect(cli(src, TRANSFORM, "--check").status).toBe(0);
});

test.each([["all"], ["run", `${TRANSFORM},all`]])("%s runs several transforms", (...command) => {
  const app = appWith();
  expect(cli(app, ...command, "src").status).toBe(0);
  expect(mainOf(app)).toBe(AFTER);
});

test("--check lists the files and exits with 1", () => {
  const app = appWith();
  expect(cli(app, TRANSFORM, "--check")).toMatchObject({ status: 1, stdout: expect.stringContaining("src/main.js") });
  expect(mainOf(app)).toBe(BEFORE);
});

test.each([false, true])("--dry-run in a subfolder prints a patch for git apply (repository: %s)", (isRepository) => {
  const app = appWith();
  if (isRepository) commitAll(app);
  const { status, stdout } = cli(path.join(app, "src"), TRANSFORM, "-d");
  expect([status, mainOf(app)]).toEqual([0, BEFORE]);
  expect(stdout).toMatch(/^diff --git .*\n(?:[-+@ ].*\n)+$/);
  git(path.join(app, "src"), ["apply"], stdout);
  expect(mainOf(app)).toBe(AFTER);
});

test("a syntax error exits with 2 while the other files go on; a missing path writes nothing", () => {
  const app = appWith({ "src/bad.js": "\nconst = 1;\n" });
  expect(cli(app, TRANSFORM, "src", "scr")).toMatchObject({ status: 2, stderr: expect.stringContaining("scr") });
  expect(mainOf(app)).toBe(BEFORE);
  expect(cli(app, TRANSFORM, "src")).toMatchObject({ status: 2, stderr: expect.stringContaining("src/bad.js:2:") });
  expect(mainOf(app)).toBe(AFTER);
});

test("uncommitted edits stop the run until --force", () => {
  const app = appWith({ "src/b.js": BEFORE });
  commitAll(app);
  writeFiles(app, { "src/b.js": `${BEFORE}// mine\n` });
  expect(cli(app, TRANSFORM)).toMatchObject({ status: 2, stderr: expect.stringMatching(/src\/b\.js: .*--force/) });
  expect(mainOf(app)).toBe(BEFORE);
  expect(cli(app, TRANSFORM, "src/main.js").status).toBe(0);
  expect(cli(app, TRANSFORM, "--force").status).toBe(0);
  expect(readFolder(app)["src/b.js"]).toBe(`${AFTER}// mine\n`);
});

test("JSON reports obey their schema, and no command's output gets into them", () => {
  const schema = JSON.parse(fs.readFileSync(new URL("../../schemas/report.schema.json", import.meta.url), "utf8"));
  const validate = new Ajv().compile(schema);
  const app = appWith({ "src/left.js": 'import * as os from "node:os";\nconsole.log(os);\n', "src/bad.js": "(" });
  const reports = [["--dry-run"], ["missing"], ["--verify", "echo noise"]].map((args) =>
    JSON.parse(cli(app, TRANSFORM, "--reporter", "json", ...args).stdout),
  );
  for (const report of reports) expect(validate(report) || validate.errors).toBe(true);
  expect(reports.map(({ findings, summary }) => [findings.length, summary.written])).toEqual([
    [1, false],
    [0, false],
    [1, true],
  ]);
});

test("SARIF and annotations name the pending change", () => {
  const app = appWith();
  expect(JSON.parse(cli(app, TRANSFORM, "--check", "--reporter=sarif").stdout).runs[0].results).toHaveLength(1);
  expect(cli(app, TRANSFORM, "--check", "--reporter=github").stdout).toMatch(
    /^::error file=src\/main\.js,line=1,.*\n$/,
  );
});

test("a large patch gets through a slow pipe whole, and a closed pipe is no error", () => {
  const app = appWith({ "src/main.js": BEFORE + 'path.join("a long enough line");\n'.repeat(5000) });
  const piped = (reader: string) => {
    const script = `{ "$@"; echo "exit $?" >&2; } | ${reader}`;
    return spawnSync("sh", ["-c", script, "sh", process.execPath, BIN, TRANSFORM, "-d"], {
      cwd: app,
      encoding: "utf8",
    });
  };
  expect(piped("{ read -r _; sleep 0.3; grep -c '^+join'; }").stdout).toBe("5000\n");
  expect(piped("head -n 1").stderr).toMatch(/nothing was written\nexit 0\n$/);
});

test("help, list and version come from the descriptions, and nothing waits for input", () => {
  const app = appWith();
  for (const { status, stdout } of [cli(app), cli(app, "list")]) {
    expect(status).toBe(0);
    for (const { name } of catalog.transforms) expect(stdout).toContain(name);
  }
  expect(cli(app).stdout).toMatch(
    /^Remove barrels:\n( {2}.*\n)* {2}remove-barrels .*^Go to ES modules:.*^Script an upgrade:/ms,
  );
  expect(cli(app, TRANSFORM, "--help").stdout).toMatch(/--keep-prefix.*--verify.*Examples:/s);
  expect(cli(app, "--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
