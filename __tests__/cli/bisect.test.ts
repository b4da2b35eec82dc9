import { convertedIn, isConverted, withImports } from "../support/bisect.ts";
import { lay, readFolder } from "../support/folders.ts";
import { cli, TRANSFORM } from "./app.ts";

const REJECTS_D = `! ${isConverted("d")}`;

/** Sends a signal to the run once a half has passed, and a further change is on trial. */
const signalling = (signal: string) =>
  `if ${isConverted("c")} && ${REJECTS_D}; then kill -${signal} $PPID; sleep 1; fi; ${REJECTS_D}`;

test("--bisect takes its command from the config, shows each run, and exits with 0", () => {
  const app = lay({ ...withImports("cd"), "import-codemods.config.json": JSON.stringify({ verify: REJECTS_D }) });
  const { status, stdout, stderr } = cli(app, TRANSFORM, "--bisect", "--bisect-runs", "9");
  expect([status, convertedIn(app)]).toEqual([0, "c"]);
  expect(stdout).toMatch(/failed-verification \(1 left\)\n {2}src\/d\.js/);
  expect(stderr.trim().split("\n")).toEqual([
    "bisect: run 1 of at most 9: the untouched project",
    "bisect: run 2 of at most 9: all changes",
    "bisect: run 3 of at most 9: 1 of 2 changes",
    "bisect: run 4 of at most 9: 2 of 2 changes",
    "bisect: run 5 of at most 9: what passed, once more",
  ]);
});

test("--bisect without --verify is a usage error", () => {
  const app = lay(withImports("a"));
  expect(cli(app, TRANSFORM, "--bisect")).toMatchObject({ status: 2, stderr: expect.stringContaining("--verify") });
  expect(convertedIn(app)).toBe("");
});

test.each([
  ["--dry-run", 0],
  ["--check", 1],
])("with %s nothing is run or written, and a note says so", (mode, exitCode) => {
  const app = lay(withImports("a"));
  const before = readFolder(app);
  const { status, stdout, stderr } = cli(app, TRANSFORM, "--bisect", "--verify", "touch ran", mode);
  expect([status, readFolder(app)]).toEqual([exitCode, before]);
  expect(stdout + stderr).toContain("not-bisected");
});

test("Ctrl-C puts back what had passed too", () => {
  const app = lay(withImports("abcd"));
  const before = readFolder(app);
  expect(cli(app, TRANSFORM, "--bisect", "--verify", signalling("INT")).signal).toBe("SIGINT");
  expect(readFolder(app)).toEqual(before);
});

test("after kill -9, the next run starts from the untouched project", () => {
  const app = lay(withImports("abcd"));
  expect(cli(app, TRANSFORM, "--bisect", "--verify", signalling("KILL")).signal).toBe("SIGKILL");
  expect(convertedIn(app)).toBe("abc");
  const { status, stdout } = cli(app, TRANSFORM, "--bisect", "--verify", `! ${isConverted("a")}`);
  expect([status, convertedIn(app), stdout.match(/has been undone/g)]).toEqual([0, "bcd", ["has been undone"]]);
});

test("the summary of remove-barrels names a deletion that was left out", () => {
  const app = lay({
    "kit/index.js": 'export * from "./one.js";\n',
    "kit/one.js": "export const one = 1;\n",
    "main.js": 'import { one } from "./kit/index.js";\nconsole.log(one);\n',
  });
  const { stdout } = cli(app, "remove-barrels", "--bisect", "--verify", "test -f kit/index.js");
  expect(stdout).toMatch(/failed-verification \(1 left\)\n {2}kit\/index\.js/);
});
