import fs from "node:fs";
import path from "node:path";
import { runCommand, runOnFiles } from "../../dist/src/write/commands.js";
import { lay } from "../support/folders.ts";

const { signal } = new AbortController();

test("files reach a local tool as arguments, in batches, whatever their names", async () => {
  const cwd = lay({ "node_modules/.bin/tool": "#!/bin/sh\nprintf '%s\\0' \"$@\"\n" });
  fs.chmodSync(path.join(cwd, "node_modules/.bin/tool"), 0o755);
  const many = Array.from({ length: 12_000 }, (_, index) => `${"long".repeat(50)}${index}.js`);
  const names = ["a b.js", "q'\"\n$(echo x)*.js", ...many];
  let output = "";
  const command = { flag: "--format", line: "tool", cwd, onOutput: (text: string) => (output += text) };
  const files = ["-rf.js", ...names].map((name) => path.join(cwd, name));
  await runOnFiles(command, files, signal);
  expect(output.split("\0").slice(0, -1)).toEqual(["./-rf.js", ...names]);
});

test("a failure says how the command ended and what it printed last", async () => {
  const command = { flag: "--verify", line: "echo broken >&2; exit 3", cwd: lay({}) };
  await expect(runCommand(command, signal)).rejects.toThrow(/exit code 3.*\nbroken/);
});

test("a background job does not hold up the run", async () => {
  await expect(runCommand({ flag: "--verify", line: "sleep 600 &", cwd: lay({}) }, signal)).resolves.toBeUndefined();
});
