import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { catalog, InputError, migrate, type Result } from "../index.js";
import type { Transform } from "../sdk/contract/transform.js";
import { describeRun, type Fixture } from "./fixture.js";
import { readFolder, writeProject } from "./folders.js";
import { runProgram } from "./programs.js";

export interface CheckOptions {
  /** Write what the run does into the fixture, instead of comparing it. By default, whether `RECORD` is set. */
  record?: boolean;
}

/** The program to run afterwards. That of a TypeScript project is the compiler's output for its main file. */
function renamedMain(main: string | undefined, { files }: Result): string | undefined {
  const isMain = (file: string) => (main ? file === main : /^src\/main\.[cm]?[jt]s$/.test(file));
  const to = files.find(({ file, renamedTo }) => renamedTo && isMain(file))?.renamedTo;
  return to ? to.replace(/^src\/(.*\.[cm]?)ts$/, "out/$1js") : main;
}

/** What the program prints before the run, if it works then. A fixture has to say why it runs nothing. */
function outputBefore({ file, main, repairs, isBroken, isNotRun }: Fixture, cwd: string): string | undefined {
  if (repairs !== undefined) assert.throws(() => runProgram(cwd, main, file), `${file} works before its repair.`);
  const output = isBroken || repairs !== undefined ? undefined : runProgram(cwd, main, file);
  const hasProgram = output !== undefined || repairs !== undefined;
  if (!hasProgram && !isBroken && !isNotRun)
    throw new Error(`${file} runs nothing. Give it a src/main.js, or a head line "main: FILE" or "not run: WHY".`);
  if (hasProgram && isNotRun) throw new Error(`${file} says "not run", but it has a program.`);
  return output;
}

async function checkRefusal(run: () => Promise<Result>, { file, refusal = "" }: Fixture, cwd: string): Promise<void> {
  const before = readFolder(cwd);
  const describe = (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return error.path ? `${path.relative(cwd, error.path)}: ${error.message}` : error.message;
  };
  const outcome = await run().then(() => "no error", describe);
  assert.ok(outcome.includes(refusal), `${file} expects the error "${refusal}", but the run gave: ${outcome}`);
  assert.deepEqual(readFolder(cwd), before);
}

async function checkRun(run: () => Promise<Result>, fixture: Fixture, cwd: string, record: boolean): Promise<void> {
  const { file, given, recorded, main, repairs, isBroken } = fixture;
  const before = readFolder(cwd);
  const output = outputBefore(fixture, cwd);
  const result = await run();
  const described = describeRun(before, readFolder(cwd), result);
  if (record) fs.writeFileSync(file, given + described);
  else assert.equal(described, recorded);

  const outputAfter = () => runProgram(cwd, renamedMain(main, result), file);
  if (repairs !== undefined) assert.equal(outputAfter()?.trim().replaceAll("\n", " / "), repairs);
  else if (!isBroken && result.files.length > 0) assert.equal(outputAfter(), output);
  const again = (await run()).files.map((changed) => changed.file);
  assert.ok(again.length === 0, `A second run on ${file} changes ${again.join(", ")}.`);
}

/**
 * Runs a transform on a fixture in a temporary folder. It rejects unless the files and the report are as recorded, the
 * fixture's program prints what it did before, and a second run changes nothing. `transform` is what `defineTransform`
 * returns, the path of a transform's file, or the name of a built-in one.
 */
export async function checkFixture(
  transform: Transform | string,
  fixture: Fixture,
  { record = Boolean(process.env.RECORD) }: CheckOptions = {},
): Promise<void> {
  const chosen = typeof transform === "string" && catalog.namesFile(transform) ? path.resolve(transform) : transform;
  const cwd = writeProject(fixture.files);
  const run = () => migrate({ transforms: [chosen], cwd, paths: ["."], ...fixture.options });
  try {
    await (fixture.refusal === undefined ? checkRun(run, fixture, cwd, record) : checkRefusal(run, fixture, cwd));
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}
