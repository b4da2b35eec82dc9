// What must hold for every program: the same output, nothing for a second run, and a patch that gives the same files.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { COMMANDS, optionsFor } from "./commands.js";
import { compile } from "./typescript/compiler.js";

function write(folder, files, links) {
  for (const name of new Set(Object.keys(files).map(path.dirname)))
    fs.mkdirSync(path.join(folder, name), { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  for (const [name, target] of Object.entries(links)) {
    const link = path.join(folder, name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    // The link is relative, because the folder is renamed while its program runs.
    fs.symlinkSync(path.relative(path.dirname(link), path.join(folder, target)), link, "dir");
  }
  return folder;
}

function withoutMistakes({ files, mistakes }) {
  const repaired = { ...files };
  for (const { name, written, meant } of mistakes) repaired[name] = repaired[name]?.replace(written, meant) ?? "";
  return repaired;
}

export const newNameOf = ({ moves }, name) => moves?.get(name) ?? name;

async function migrate({ prepare, patchOf }, trial, base, index) {
  const { program, command } = trial;
  const options = { ...optionsFor(command, program), dryRun: true, jobs: 1 };
  trial.before = write(path.join(base, `${index}`), program.files, program.links);
  const { result, revisions, renames = [] } = await prepare({ ...options, cwd: trial.before });
  const fault = result.errors[0] ?? result.findings.find(({ reason }) => reason === "failed-check");
  if (fault) trial.failure ??= { kind: "error", detail: `${fault.file}: ${fault.message}` };

  const nameOf = (file) => path.relative(trial.before, file).replaceAll(path.sep, "/");
  trial.moves = new Map(renames.map(({ from, to }) => [nameOf(from), nameOf(to)]));
  const revised = new Map(revisions.map((revision) => [nameOf(revision.path), revision.after]));
  trial.changed = [...new Set([...revised.keys(), ...trial.moves.keys()])];
  trial.isJudgedAtEntries = result.files.some(({ changes }) =>
    changes.some(({ message }) => message.includes("no entry depends on")),
  );
  if (trial.changed.length === 0) return;
  const texts = [...new Map([...Object.entries(program.files), ...revised])].filter(([, text]) => text !== null);
  trial.files = Object.fromEntries(texts.map(([name, text]) => [newNameOf(trial, name), text]));
  trial.patch = await patchOf({ revisions, renames, base });
  trial.after = write(path.join(base, `${index}-after`), trial.files, program.links);
  if (program.mistakes.length > 0)
    trial.meant = write(path.join(base, `${index}-meant`), withoutMistakes(program), program.links);
  const again = await prepare({ ...options, cwd: trial.after });
  const [changed] = again.result.files;
  if (changed) trial.failure ??= { kind: "second run", detail: `${changed.file} changes again` };
}

const isPublished = ({ program, command }, name) =>
  program.published.includes(name) && !optionsFor(command, program).breaking;

/**
 * An entry that reaches no changed file runs the same code. A barrel that `--prune` cuts is not an entry. Nor is a file
 * that others import, once a change has counted on what they load before it.
 */
function entriesOf({ program, command, changed = [], files, moves, isJudgedAtEntries }) {
  const isPruned = (name) =>
    optionsFor(command, program).prune &&
    changed.includes(name) &&
    name !== program.main &&
    !isPublished({ program, command }, name);
  const real = ({ name, isImported }) =>
    !isImported || name === program.main || isPublished({ program, command }, name);
  return program.entries
    .filter((entry) => !isJudgedAtEntries || real(entry))
    .filter(
      ({ name, closure }) =>
        name === program.main ||
        (closure.some((each) => changed.includes(each)) && newNameOf({ moves }, name) in files && !isPruned(name)),
    );
}

/** A project that did not compile before is not run. One that did must still compile. */
function compareCompilations(base, trials) {
  const before = compile(
    base,
    trials.map((trial) => trial.before),
  );
  for (const trial of trials) trial.compileErrors = before.get(trial.before);
  const changed = trials.filter(({ after, compileErrors }) => after && compileErrors.length === 0);
  const after = compile(
    base,
    changed.map((trial) => trial.after),
  );
  for (const trial of changed) {
    const errors = after.get(trial.after);
    if (errors.length > 0) trial.failure ??= { kind: `compile ${/TS\d+/.exec(errors[0])}`, detail: errors.join("\n") };
  }
}

async function compareOutputs(executor, trials) {
  const run = (jobs, side) =>
    executor.run(
      jobs.map(({ trial, name, outputOf = (source) => source, probe, isCommonJs }) => ({
        folder: trial[side],
        name: outputOf(side === "after" ? newNameOf(trial, name) : name),
        probe,
        isCommonJs,
      })),
    );
  const jobs = trials.flatMap((trial) => entriesOf(trial).map((entry) => ({ ...entry, trial })));
  for (const [index, outcome] of (await run(jobs, "before")).entries()) jobs[index].expected = outcome;
  // A mistaken import may be left, but a repair must give what was meant.
  const mistaken = jobs.filter(({ trial, expected }) => expected.error && trial.meant);
  for (const [index, expected] of (await run(mistaken, "meant")).entries())
    Object.assign(mistaken[index], { expected, mayFail: true });

  const working = jobs.filter(({ expected }) => !expected.error);
  for (const { trial, name } of working) if (name === trial.program.main) trial.works = true;
  const compared = working.filter(({ trial }) => trial.after);
  for (const [index, outcome] of (await run(compared, "after")).entries()) {
    const { trial, name, expected, mayFail } = compared[index];
    if (outcome.error && mayFail) continue;
    const keepsExports = COMMANDS[trial.command].keepsExports || isPublished(trial, name);
    // A public module keeps its exports, and may gain the new name of one.
    const isKept = (each) => each !== trial.program.newName || expected.names.includes(each);
    const view = ({ error, printed, names }) =>
      error ?? JSON.stringify(keepsExports ? { printed, names: names.filter(isKept) } : printed);
    trial.compared = (trial.compared ?? 0) + 1;
    if (view(outcome) === view(expected)) continue;
    const detail = `${name} gave\n  ${view(expected)}\nand now gives\n  ${view(outcome)}`;
    trial.failure ??= { kind: outcome.error ? "throws" : "output", entry: name, detail };
  }
}

function applyPatches(base, trials) {
  const input = Buffer.concat(trials.map(({ patch }) => patch));
  const env = { ...process.env, GIT_CEILING_DIRECTORIES: path.dirname(base) };
  const { status, stderr } = spawnSync("git", ["-c", "core.autocrlf=false", "apply"], { cwd: base, input, env });
  for (const trial of trials) {
    const differs = (name) => {
      const file = path.join(trial.before, name);
      return (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined) !== trial.files[name];
    };
    // git applies all or nothing, so the patch at fault is found by applying each alone.
    if (status !== 0 && trials.length > 1) applyPatches(base, [trial]);
    else if (status !== 0) trial.failure ??= { kind: "patch", detail: `git apply fails: ${stderr}` };
    else if (Object.keys({ ...trial.program.files, ...trial.files }).some(differs))
      trial.failure ??= { kind: "patch", detail: "The patch gives other files than the run" };
  }
}

/** Returns each `{ program, command }` with what became of it: `works`, `changed`, `compared` and any `failure`. */
export async function checkAll(library, executor, cases) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-codemods-generated-")));
  const trials = cases.map(({ seed, program, command }) => ({ seed, program, command }));
  try {
    for (const [index, trial] of trials.entries()) {
      await migrate(library, trial, base, index).catch((error) => {
        const isRefusal = error.name === "InputError" && COMMANDS[trial.command].mayRefuse && !trial.changed;
        if (!isRefusal) trial.failure = { kind: "crash", detail: error.stack };
      });
    }
    compareCompilations(
      base,
      trials.filter(({ program }) => "tsconfig.json" in program.files),
    );
    await compareOutputs(
      executor,
      trials.filter(({ compileErrors = [] }) => compileErrors.length === 0),
    );
    const patched = trials.filter(({ patch }) => patch);
    if (patched.length > 0) applyPatches(base, patched);
    return trials;
  } finally {
    fs.rmSync(base, { recursive: true, force: true });
  }
}
