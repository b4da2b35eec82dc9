// Compares our resolution, and each specifier that we write, with Node's and TypeScript's own on generated layouts:
// RUNS=5000 SEED=1 node --experimental-import-meta-resolve __tests__/project/layouts/campaign.js
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { openProject } from "../../../dist/src/project/project.js";
import { Choices } from "../../generated/choices.js";
import { generateLayout } from "./layout.js";
import { nodeResolver, typeScriptResolver } from "./oracles.js";

const [first, runs] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 100)];
if (!Number.isInteger(first) || !Number.isInteger(runs)) throw new Error("SEED and RUNS must be whole numbers");

function layoutFor(seed) {
  const choices = new Choices(seed);
  return generateLayout((options) => choices.pick(options));
}

function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** What we take each example to mean, and what we would write in its place for each source. */
function ourAnswers(root, layout) {
  const project = openProject({ cwd: root });
  const importer = { path: path.join(root, layout.importer), loader: layout.loader };
  return layout.examples.map((example) => {
    const resolution = project.resolve(example, importer);
    const entered = resolution.path && layout.origins[path.relative(root, resolution.path)];
    // A barrel in one build of an installed package leads only to files of that build.
    const isOtherBuild = (source) =>
      source.startsWith("node_modules") && layout.origins[source].build !== entered?.build;
    const written = [...new Set(layout.sources)].flatMap((source) => {
      if (entered?.module.startsWith("lib") && isOtherBuild(source)) return [];
      const specifier = project.specifierFor(path.join(root, source), importer, { specifier: example, importer });
      return specifier === undefined ? [] : { source, specifier };
    });
    return { example, resolution, written };
  });
}

function oraclesFor(root, { importer, runningImporter, loader, tsconfig, isRunByNode }) {
  const at = (name) => path.join(root, name);
  return [
    ...(tsconfig ? [{ name: "TypeScript", resolve: typeScriptResolver(at(importer), loader, at(tsconfig)) }] : []),
    ...(isRunByNode ? [{ name: "Node", resolve: nodeResolver(at(runningImporter), loader) }] : []),
  ];
}

function* faultsOf(root, layout, answers, counts) {
  const originOf = (file) => file && layout.origins[path.relative(root, file)];
  const oracles = oraclesFor(root, layout);
  for (const { example, resolution, written } of answers) {
    // A program that its compiler rejects, or that Node cannot run without one, is no working program.
    if (!oracles[0].resolve(example)) continue;
    for (const { name, resolve } of oracles) {
      const before = originOf(resolve(example));
      if (!before) continue;
      counts.resolved++;
      const ours = originOf(resolution.path);
      // Where the compiler and Node differ, either file explains the specifier.
      const isExplained = oracles.some((oracle) => originOf(oracle.resolve(example))?.module === ours?.module);
      const isSameFile = name !== "Node" || layout.tsconfig || ours?.source === before.source;
      if (!ours || !isExplained || !isSameFile)
        yield `${name} takes "${example}" for ${before.source}, we for ${ours?.source}`;
      for (const { source, specifier } of written) {
        counts.written++;
        const [after, wanted] = [originOf(resolve(specifier)), layout.origins[source]];
        const changesBuild = after?.module.slice(0, 3) === before.module.slice(0, 3) && after.build !== before.build;
        if (after?.module !== wanted.module)
          yield `like "${example}", "${specifier}" does not lead ${name} to ${source}`;
        else if (changesBuild) yield `like "${example}", "${specifier}" leads ${name} into another build`;
      }
    }
  }
}

const counts = { resolved: 0, written: 0 };
const failures = [];
for (let seed = first; seed < first + runs; seed++) {
  const layout = layoutFor(seed);
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-codemods-layout-")));
  try {
    write(root, { ...layout.files, ...(layout.isBuiltBeforehand && layout.outputs) });
    fs.mkdirSync(path.join(root, "node_modules"), { recursive: true });
    for (const [name, target] of Object.entries(layout.links))
      fs.symlinkSync(path.join(root, target), path.join(root, name));
    const answers = ourAnswers(root, layout);
    write(root, layout.outputs);
    const faults = [...faultsOf(root, layout, answers, counts)];
    const configs = Object.fromEntries(Object.entries(layout.files).filter(([name]) => /\/.*\.json$/.test(name)));
    if (faults.length > 0) failures.push({ seed, faults, configs });
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}
console.log(JSON.stringify({ ...counts, failures }));
