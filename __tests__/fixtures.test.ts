import fs from "node:fs";
import { migrate } from "../dist/src/index.js";
import { describeRun, fixtureRoot, fixturesOf } from "./support/fixtures.ts";
import { lay, readFolder } from "./support/folders.ts";
import { runProgram } from "./support/programs.ts";

describe.each(fs.readdirSync(fixtureRoot))("%s", (folder) => {
  const fixtures = fixturesOf(folder);
  if (fixtures.length === 0) return;

  test.each(fixtures)("%s", async (_name, fixture) => {
    const { file, given, files, recorded, options, main, repairs, isBroken, isNotRun } = fixture;
    const cwd = lay(files);
    const run = () => migrate({ transforms: [folder], cwd, paths: ["."], ...options });
    const before = readFolder(cwd);
    if (repairs !== undefined) expect(() => runProgram(cwd, main)).toThrow();
    const output = isBroken || repairs !== undefined ? undefined : runProgram(cwd, main);
    const hasProgram = output !== undefined || repairs !== undefined;
    if (!hasProgram && !isBroken && !isNotRun)
      throw new Error(`${file} runs nothing. Give it a src/main.js, or a head line "main: FILE" or "not run: WHY".`);
    if (hasProgram && isNotRun) throw new Error(`${file} says "not run", but it has a program.`);

    const result = await run();
    const after = readFolder(cwd);
    if (process.env.RECORD) fs.writeFileSync(file, given + describeRun(before, after, result));
    else expect(describeRun(before, after, result)).toBe(recorded);

    if (repairs !== undefined) expect(runProgram(cwd, main).trim().replaceAll("\n", " / ")).toBe(repairs);
    else if (!isBroken && result.files.length > 0) expect(runProgram(cwd, main)).toBe(output);
    expect((await run()).files).toEqual([]);
  });
});
