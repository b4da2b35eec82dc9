// npm run bench -- [effect] [workspace] [scale] [shapes] [--modules 10000] [--runs 5] [--no-jscodeshift]
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { here, measure, summarize } from "./measure.js";
import { shapes } from "./shapes.js";
import { generateWorkspace, writeFiles } from "./workspace.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    modules: { type: "string", default: "10000" },
    runs: { type: "string", default: "5" },
    "no-jscodeshift": { type: "boolean", default: false },
  },
});
const modules = Number(values.modules);
const wants = (part) => positionals.length === 0 || positionals.includes(part);

const cli = here("../bin/import-codemods.js");
const scratch = mkdtempSync(join(tmpdir(), "import-codemods-bench-"));
const project = join(scratch, "project");

function layAfresh(lay) {
  rmSync(project, { recursive: true, force: true });
  mkdirSync(project);
  lay(project);
}

function print(name, { seconds, mebibytes }, remark = "") {
  console.log(`| ${name} | ${seconds.toFixed(2)} s | ${Math.round(mebibytes)} MiB | ${remark} |`);
}

function compare(ratio, limit, base) {
  if (ratio > limit) process.exitCode = 1;
  return `${ratio.toFixed(1)} × ${base} (${ratio > limit ? "OVER" : "at most"} ${limit})`;
}

/** Runs the floor and ours in turn, each time on a fresh copy, so that both meet the same machine. */
function sideBySide(lay, args, { runs = Number(values.runs), hasMain = false } = {}) {
  const [floors, ours] = [[], []];
  for (let run = 0; run < runs; run++) {
    layAfresh(lay);
    const checksum = hasMain && run === 0 ? measure(["main.js"], project).stdout : undefined;
    floors.push(measure([here("floor.js"), "."], project));
    ours.push(measure([cli, ...args], project));
    if (checksum !== undefined && measure(["main.js"], project).stdout !== checksum)
      throw new Error(`${args[0]} changed the checksum`);
  }
  return { floor: summarize(floors), ours: summarize(ours) };
}

function againstFloor(subject, lay, transform, limit, options) {
  const { floor, ours } = sideBySide(lay, [transform], options);
  print(`${subject}: the floor`, floor);
  print(`${subject}: ${transform}`, ours, compare(ours.seconds / floor.seconds, limit, "the floor"));
  return ours;
}

function stock(subject, lay, extension) {
  if (values["no-jscodeshift"]) return;
  layAfresh(lay);
  const jscodeshift = here("../node_modules/jscodeshift/bin/jscodeshift.js");
  const flags = [
    `--extensions=${extension}`,
    `--parser=${extension === "ts" ? "ts" : "babel"}`,
    "--ignore-pattern=**/node_modules/**",
  ];
  print(
    `${subject}: jscodeshift, changing nothing`,
    measure([jscodeshift, "-t", here("visit-only.cjs"), ...flags, "."], project),
  );
}

function benchEffect() {
  const tarball = execFileSync("npm", ["pack", "--silent", "effect@3.17.0"], { cwd: scratch, encoding: "utf8" }).trim();
  execFileSync("tar", ["xzf", tarball, "package/src", "package/package.json"], { cwd: scratch });
  const lay = (folder) => cpSync(join(scratch, "package"), folder, { recursive: true });
  againstFloor("effect", lay, "namespace-to-named", 4);
  stock("effect", lay, "ts");
}

function benchWorkspaces() {
  const subject = `${modules.toLocaleString("en")} modules`;
  const lay = (folder) => generateWorkspace(folder, modules);
  if (wants("workspace")) againstFloor(subject, lay, "flatten-reexports", 4, { hasMain: true });
  const small = againstFloor(subject, lay, "all", 8, { hasMain: true });
  if (wants("workspace")) stock(subject, lay, "js");
  if (!wants("scale")) return;
  const { floor, ours } = sideBySide((folder) => generateWorkspace(folder, modules * 10), ["all"], {
    runs: 1,
    hasMain: true,
  });
  const large = `${(modules * 10).toLocaleString("en")} modules`;
  print(`${large}: the floor`, floor);
  print(
    `${large}: all`,
    ours,
    `${compare(ours.seconds / small.seconds, 12, "a tenth of the size")}; ${compare(ours.mebibytes / 2048, 1, "2 GiB")}`,
  );
}

function benchShapes() {
  for (const { name, size, args, files } of shapes) {
    const [small, large] = [size / 10, size].map(
      (count) => sideBySide((folder) => writeFiles(folder, files(count)), args).ours,
    );
    print(`${name}: ${(size / 10).toLocaleString("en")}`, small);
    print(
      `${name}: ${size.toLocaleString("en")}`,
      large,
      compare(large.seconds / small.seconds, 12, "a tenth of the size"),
    );
  }
}

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
  console.log("| Run | Time | Peak memory | |\n| --- | --- | --- | --- |");
  if (wants("effect")) benchEffect();
  if (wants("workspace") || wants("scale")) benchWorkspaces();
  if (wants("shapes")) benchShapes();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
