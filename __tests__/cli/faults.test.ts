import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { readFolder } from "../support/folders.ts";
import { AFTER, appWith, BEFORE, BIN, cli, TRANSFORM } from "./app.ts";

test.each([
  ["--verify", "grep -q 'import { join }' src/main.js && exit 7"],
  ["--format", "sh -c 'echo mangled > \"$0\"; exit 7'"],
])("a failing %s puts every file back", (flag, command) => {
  const app = appWith();
  const before = readFolder(app);
  expect(cli(app, TRANSFORM, flag, command)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("exit code 7"),
  });
  expect(readFolder(app)).toEqual(before);
});

test("--format runs before --verify", () => {
  const app = appWith();
  const format = "sh -c 'echo // formatted >> \"$0\"'";
  expect(cli(app, TRANSFORM, "--format", format, "--verify", "grep -q formatted src/main.js").status).toBe(0);
  expect(readFolder(app)["src/main.js"]).toBe(`${AFTER}// formatted\n`);
});

test("a failed write exits with 2 and names the cause", () => {
  const app = appWith({ "src/big.js": BEFORE + "// padding\n".repeat(5000) });
  const before = readFolder(app);
  const args = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, BIN, TRANSFORM];
  const run = spawnSync("sh", args, { cwd: app, encoding: "utf8" });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(/src\/big\.js: .*file too large/) });
  expect(readFolder(app)).toEqual(before);
});

// On Linux a grandchild is found even in a session of its own.
const STUBBORN = `
  process.on("SIGTERM", () => {});
  setTimeout(() => {}, 60_000);
  const { spawn } = require("node:child_process");
  const options = { stdio: "inherit", detached: process.platform === "linux" };
  if (process.argv[2]) console.log(process.argv[2], process.pid);
  else spawn(process.execPath, [__filename, String(process.pid)], options);
`;

test.each(["SIGINT", "SIGTERM"] as const)("%s during --verify leaves old files and no process", async (signal) => {
  const app = appWith({ "stubborn.cjs": STUBBORN });
  const before = readFolder(app);
  const run = spawn(process.execPath, [BIN, TRANSFORM, "src", "--verify", "node stubborn.cjs; true"], { cwd: app });
  const pids = String(await once(run.stderr, "data")).trim();
  expect(pids).toMatch(/^\d+ \d+$/);
  run.kill(signal);
  expect(await once(run, "close")).toEqual([null, signal]);
  expect(readFolder(app)).toEqual(before);
  const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", pids.replace(" ", ",")], { encoding: "utf8" });
  expect(stdout.replace(/Z.*/g, "").trim()).toBe("");
});

test("after kill -9, --check reports the interrupted run and the next run repairs it", () => {
  const app = appWith();
  const before = readFolder(app);
  expect(cli(app, TRANSFORM, "--verify", "kill -9 $PPID").signal).toBe("SIGKILL");
  const left = readFolder(app);
  expect(cli(app, TRANSFORM, "--check")).toMatchObject({ status: 2, stderr: expect.stringContaining("interrupted") });
  expect(readFolder(app)).toEqual(left);
  expect(cli(app, TRANSFORM)).toMatchObject({ status: 0, stdout: expect.stringContaining("has been undone") });
  expect(readFolder(app)).toEqual({ ...before, "src/main.js": AFTER });
});

test("while a run is live, another may check but not write", () => {
  const app = appWith();
  const again = `"${process.execPath}" "${BIN}" ${TRANSFORM}`;
  const run = cli(app, TRANSFORM, "--verify", `${again} --check && ! ${again}`);
  expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining("Another run") });
  expect(readFolder(app)["src/main.js"]).toBe(AFTER);
});

test.each(["# note", "; # note\n", "&& # note"])("a formatter whose line ends in %j gets its files", (end) => {
  const app = appWith();
  expect(cli(app, TRANSFORM, "--format", `sh -c 'echo // formatted >> "$0"' ${end}`).status).toBe(0);
  expect(readFolder(app)["src/main.js"]).toBe(`${AFTER}// formatted\n`);
});

test("a formatter's line that is only a comment does not run the files as programs", () => {
  const app = appWith();
  const run = cli(app, TRANSFORM, "--format", "# prettier --write");
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("a command that can take files") });
  expect(readFolder(app)["src/main.js"]).toBe(BEFORE);
});

describe("an unexpected error", () => {
  const STACK = /\bat .*:\d+:\d+/;

  /** Runs the command line after a script that plants a fault. */
  function runWith(fault: string, args: string[], files: Record<string, string> = {}) {
    const app = appWith({ "fault.cjs": fault, ...files });
    const command = ["--require", path.join(app, "fault.cjs"), BIN, TRANSFORM, ...args];
    return { app, ...spawnSync(process.execPath, command, { cwd: app, encoding: "utf8" }) };
  }

  const failingToOpen = (name: string) => `
    const fs = require("node:fs");
    const { openSync } = fs;
    fs.openSync = (file, ...rest) => {
      if (!String(file).endsWith("${name}")) return openSync(file, ...rest);
      throw Object.assign(new Error("EMFILE: too many open files"), { code: "EMFILE" });
    };
    require("node:module").syncBuiltinESMExports();`;

  test("such as too many open files gives a short message and exit 2, wherever it strikes", () => {
    const app = appWith();
    const runs = [19, 20, 22, 26, 256].map((limit) => {
      const args = ["-c", `ulimit -n ${limit}; exec "$@"`, "sh", process.execPath, BIN, TRANSFORM, "--dry-run"];
      return spawnSync("sh", args, { cwd: app, encoding: "utf8" });
    });
    // Under the lowest limits Node itself cannot start, and never comes to our code.
    const ours = runs.filter(({ signal, stderr }) => !signal && !stderr.includes("node:internal/modules/run_main"));
    expect(ours.at(-1)?.status).toBe(0);
    for (const { status, stderr } of ours.filter(({ status }) => status !== 0)) {
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^error: .*\n$/) });
    }
  });

  test("is not taken for an unreadable file, whose imports would go unseen", () => {
    const run = runWith(failingToOpen("user.js"), ["src", "--reporter", "json"], { "user.js": "" });
    expect(run).toMatchObject({ status: 2, stderr: expect.not.stringMatching(STACK) });
    expect(JSON.parse(run.stdout).errors).toEqual([{ message: expect.stringMatching(/EMFILE.*ulimit -n/) }]);
    expect(readFolder(run.app)["src/main.js"]).toBe(BEFORE);
  });

  test("shows its stack under --verbose", () => {
    expect(runWith(failingToOpen("main.js"), ["--verbose"]).stderr).toMatch(STACK);
  });

  test.each([
    ["an exception in a callback", 'throw new Error("planted")'],
    ["a rejected promise", 'Promise.reject(new Error("planted"))'],
    ["a rejection without an error", 'Promise.reject("planted")'],
    ["a thread that throws", `new (require("node:worker_threads").Worker)('throw Error("planted")', { eval: true })`],
  ])("as %s puts the files back", (_, fault) => {
    const verify = "kill -USR2 $PPID; sleep 60";
    const run = runWith(`process.on("SIGUSR2", () => { ${fault} });`, ["src", "--verify", verify]);
    expect(run).toMatchObject({ status: 2, stderr: "error: Unexpected failure: planted\n" });
    expect(readFolder(run.app)["src/main.js"]).toBe(BEFORE);
  });

  test.each([
    ["throws", 'throw new Error("planted")', /planted/],
    ["is gone without an answer", "process.exit()", /before it was complete/],
  ])("in a reading thread that %s ends the run", (_, fault, message) => {
    const planted = `
      const threads = require("node:worker_threads");
      threads.Worker = class extends threads.Worker {
        constructor() { super(${JSON.stringify(fault)}, { eval: true, execArgv: [] }); }
      };
      require("node:os").availableParallelism = () => 2;
      require("node:module").syncBuiltinESMExports();`;
    const run = runWith(planted, ["src", "--check"], { "src/big.js": "// padding\n".repeat(50_000) });
    expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(run.stderr).not.toMatch(STACK);
  });
});
