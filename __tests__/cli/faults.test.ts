import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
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
