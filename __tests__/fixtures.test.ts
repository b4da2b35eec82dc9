import fs from "node:fs";
import path from "node:path";
import { migrate } from "../dist/src/index.js";
import { describeRun, fixtureRoot, fixturesOf } from "./support/fixtures.ts";
import { lay, readFolder } from "./support/folders.ts";
import { runProgram } from "./support/programs.ts";

/** The program to run afterwards. That of a TypeScript project is the compiler's output for its main file. */
function renamedMain(main, { files }) {
  const isMain = (file) => (main ? file === main : /^src\/main\.[cm]?[jt]s$/.test(file));
  const to = files.find(({ file, renamedTo }) => renamedTo && isMain(file))?.renamedTo;
  return to ? to.replace(/^src\/(.*\.[cm]?)ts$/, "out/$1js") : main;
}

describe.each(fs.readdirSync(fixtureRoot))("%s", (folder) => {
  const fixtures = fixturesOf(folder);
  if (fixtures.length === 0) return;

  test.each(fixtures)("%s", async (_name, fixture) => {
    const { file, given, files, recorded, options, main, repairs, refusal, isBroken, isNotRun } = fixture;
    const cwd = lay(files);
    const run = () => migrate({ transforms: [folder], cwd, paths: ["."], ...options });
    const before = readFolder(cwd);
    if (refusal !== undefined) {
      const describe = ({ path: at, message }) => (at ? `${path.relative(cwd, at)}: ${message}` : message);
      expect(await run().then(() => "no error", describe)).toContain(refusal);
      expect(readFolder(cwd)).toEqual(before);
      return;
    }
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

    const mainAfter = renamedMain(main, result);
    if (repairs !== undefined) expect(runProgram(cwd, mainAfter).trim().replaceAll("\n", " / ")).toBe(repairs);
    else if (!isBroken && result.files.length > 0) expect(runProgram(cwd, mainAfter)).toBe(output);
    expect((await run()).files).toEqual([]);
  });
});
