// The parts of the benchmark, and the limits that each is held to. Every limit on time is a ratio.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, lstatSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { check, codeIn, floor, isCode, jscodeshift, migrate } from "./commands.js";
import { extremes } from "./extremes.js";
import { inTurn, measure, scratch } from "./measure.js";
import { shapes, withBundle } from "./shapes.js";
import { judge, memoryAtMost, printRow, ratioAtMost } from "./table.js";
import { generateWorkspace, writeFiles } from "./workspace.js";

const CHECKOUT = { timesFloor: 6, plusSeconds: 0.5 };
const SHAPE = { timesPlain: 2.5, mebibytes: 512, countedSize: 400 };
const GROWTH_FOR_TENFOLD = 12;
const BUNDLE = { bytes: 4_000_000, timesNamespaceToNamed: 2 };

/** Ratios of wall time that have been measured. They guard against a slowdown, with room for a ratio's noise. */
const RECORDED = { effect: 2.8, flatten: 4.1, all: 7.9, tenfold: 14.2 };
const NOISE = 1.25;
const LARGE_WORKSPACE_MEBIBYTES = 2048;

const count = (number) => number.toLocaleString("en");

function layAfresh(lay, name = "project") {
  const folder = join(scratch, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  lay(folder);
  return folder;
}

/** The code that git tracks in a folder. It is empty if the folder is in no checkout. */
export function trackedCodeIn(folder) {
  const { stdout } = spawnSync("git", ["ls-files", "-z"], { cwd: folder, encoding: "utf8", maxBuffer: 1 << 30 });
  const isFile = (path) => lstatSync(join(folder, path), { throwIfNoEntry: false })?.isFile();
  return (stdout ?? "").split("\0").filter(isCode).filter(isFile);
}

/** It writes nothing there. */
export function benchCheckout(folder, { runs, clock, stock }) {
  const [name, files] = [basename(folder), trackedCodeIn(folder)];
  const commands = ["all", "remove-barrels"];
  const [least, ...ours] = inTurn(runs, [
    () => floor(files, folder),
    ...commands.map((command) => () => check([command, "."], folder)),
  ]);
  printRow(`${name}: the floor`, least, `${count(files.length)} files`);
  const limit = CHECKOUT.timesFloor + CHECKOUT.plusSeconds / least[clock];
  for (const [index, run] of ours.entries())
    printRow(`${name}: ${commands[index]} --check`, run, ratioAtMost(run[clock] / least[clock], limit, "the floor"));
  if (!stock) return;
  const theirs = jscodeshift(files, folder);
  printRow(
    `${name}: jscodeshift, changing nothing`,
    theirs,
    `${(theirs[clock] / least[clock]).toFixed(1)} × the floor`,
  );
}

/** `names` start with `plain`. */
export function benchShapes(names, { runs, clock, files: size }) {
  let plain;
  for (const name of names) {
    const { files, flags = [], converts } = shapes[name];
    const args = ["all", ...flags];
    const layOf = (each) => layAfresh((folder) => writeFiles(folder, files(each)), `shape-${each}`);
    const { converted } = check(args, layOf(SHAPE.countedSize)).summary;
    const folders = [size / 10, size].map(layOf);
    const [small, large] = inTurn(
      runs,
      folders.map((folder) => () => check(args, folder)),
    );
    plain ??= large;
    const title = [name, ...flags].join(" ");
    const work = judge(`converts ${converted} at ${SHAPE.countedSize}`, converted >= converts, `at least ${converts}`);
    printRow(`${title}: ${count(size / 10)}`, small, work);
    printRow(
      `${title}: ${count(size)}`,
      large,
      ratioAtMost(large[clock] / small[clock], GROWTH_FOR_TENFOLD, "a tenth of the size"),
      ...(large === plain ? [] : [ratioAtMost(large[clock] / plain[clock], SHAPE.timesPlain, "plain")]),
      memoryAtMost(large, SHAPE.mebibytes),
    );
  }
}

export function benchBundle({ runs, clock }) {
  const folder = layAfresh((each) => writeFiles(each, withBundle(BUNDLE.bytes)));
  const commands = ["namespace-to-named", "remove-globals"];
  const [base, ours] = inTurn(
    runs,
    commands.map((command) => () => check([command], folder)),
  );
  const ratio = ratioAtMost(ours[clock] / base[clock], BUNDLE.timesNamespaceToNamed, "namespace-to-named");
  printRow("a 4 MB bundle: namespace-to-named", base);
  printRow("a 4 MB bundle: remove-globals", ours, ratio);
}

export function benchExtremes({ runs, clock }) {
  for (const { name, size, args, files } of extremes) {
    const runAt = (each) => () =>
      migrate(
        args,
        layAfresh((folder) => writeFiles(folder, files(each))),
      );
    const [small, large] = inTurn(runs, [size / 10, size].map(runAt));
    const growth = ratioAtMost(large[clock] / small[clock], GROWTH_FOR_TENFOLD, "a tenth of the size");
    printRow(`${name}: ${count(size / 10)}`, small);
    printRow(`${name}: ${count(size)}`, large, growth);
  }
}

/** Times the floor and a run that writes, each time on a fresh copy. A `main` file must print the same afterwards. */
function besideFloor(lay, command, { runs, main }) {
  let folder;
  let checksum;
  const printed = () => main && measure([main], folder).stdout;
  const onFreshCopy = () => {
    folder = layAfresh(lay);
    checksum ??= printed();
    return floor(codeIn(folder), folder);
  };
  const figures = inTurn(runs, [onFreshCopy, () => migrate([command], folder)]);
  if (printed() !== checksum) throw new Error(`${command} changed the checksum`);
  return figures;
}

function guard(subject, lay, command, recorded, options) {
  const [least, ours] = besideFloor(lay, command, options);
  printRow(`${subject}: the floor`, least);
  printRow(`${subject}: ${command}`, ours, ratioAtMost(ours.seconds / least.seconds, recorded * NOISE, "the floor"));
  return ours;
}

function printStock(subject, lay) {
  const folder = layAfresh(lay);
  printRow(`${subject}: jscodeshift, changing nothing`, jscodeshift(codeIn(folder), folder));
}

export function benchEffect({ runs, stock }) {
  const tarball = execFileSync("npm", ["pack", "--silent", "effect@3.17.0"], { cwd: scratch, encoding: "utf8" }).trim();
  execFileSync("tar", ["xzf", tarball, "package/src", "package/package.json"], { cwd: scratch });
  const lay = (folder) => cpSync(join(scratch, "package"), folder, { recursive: true });
  guard("effect", lay, "namespace-to-named", RECORDED.effect, { runs });
  if (stock) printStock("effect", lay);
}

export function benchWorkspaces({ workspace, scale }, { runs, modules, stock }) {
  const layOf = (size) => (folder) => generateWorkspace(folder, size);
  const [subject, options] = [`${count(modules)} modules`, { runs, main: "main.js" }];
  if (workspace) guard(subject, layOf(modules), "flatten-reexports", RECORDED.flatten, options);
  const small = guard(subject, layOf(modules), "all", RECORDED.all, options);
  if (workspace && stock) printStock(subject, layOf(modules));
  if (!scale) return;
  const [least, ours] = besideFloor(layOf(modules * 10), "all", { ...options, runs: 1 });
  const growth = ratioAtMost(ours.seconds / small.seconds, RECORDED.tenfold * NOISE, "a tenth of the size");
  printRow(`${count(modules * 10)} modules: the floor`, least);
  printRow(`${count(modules * 10)} modules: all`, ours, growth, memoryAtMost(ours, LARGE_WORKSPACE_MEBIBYTES));
}
