// The export lookup against Node itself, on random graphs. `RUNS=2000 npm test -- graph/exports` tries more of them.
import { spawnSync } from "node:child_process";
import path from "node:path";
import fc from "fast-check";
import { lookUp, namesOf } from "../../dist/src/graph/exports/lookup.js";
import { migrate } from "../../dist/src/index.js";
import { lay } from "../support/folders.ts";
import { graphOf } from "../support/graphs.ts";

const RUNS = Number(process.env.RUNS ?? 60);
const NAMES = ["a", "b", "c", "default"];
const SIZE = 5;

const target = fc.nat(SIZE - 1);
const named = fc.oneof(
  { weight: 8, arbitrary: fc.constant(undefined) },
  { weight: 4, arbitrary: fc.constant({}) },
  { weight: 1, arbitrary: fc.record({ from: target, imported: fc.constantFrom(...NAMES, "*") }) },
);
const module = fc.record({
  exports: fc.tuple(...NAMES.map(() => named)),
  stars: fc.uniqueArray(target, { maxLength: 2 }),
});
const graphs = fc.sample(fc.array(module, { minLength: SIZE, maxLength: SIZE }), { numRuns: RUNS, seed: 1 });

/** Each variable holds the name of its file and its own, so a value tells its origin. */
function sourceOf({ exports, stars }, file) {
  const lines = exports.map((entry, index) => {
    const name = NAMES[index];
    if (!entry) return "";
    if (!entry.imported) return `const _${name} = "${file} ${name}"; export { _${name} as ${name} };`;
    const clause = entry.imported === "*" ? `* as ${name}` : `{ ${entry.imported} as ${name} }`;
    return `export ${clause} from "./${entry.from}.js";`;
  });
  return [...lines, ...stars.map((from) => `export * from "./${from}.js";`), "export {};\n"].join("\n");
}

const files = Object.fromEntries(
  graphs.flatMap((modules, run) =>
    modules.map((each, index) => [`${run}/${index}.js`, sourceOf(each, `${run}/${index}.js`)]),
  ),
);

// Links a fresh copy of the graph for each question, because a failed link spoils its modules.
const ORACLE = `
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
async function ask(file, name) {
  const modules = new Map();
  const probe = new vm.SourceTextModule(\`import { \${name} as value } from "./\${path.basename(file)}"; export default value;\`);
  try {
    await probe.link((specifier) => {
      if (!modules.has(specifier))
        modules.set(specifier, new vm.SourceTextModule(fs.readFileSync(path.join(path.dirname(file), specifier), "utf8")));
      return modules.get(specifier);
    });
  } catch (error) {
    if (error.name !== "SyntaxError") throw error;
    return "no binding";
  }
  await probe.evaluate();
  const value = probe.namespace.default;
  return typeof value === "string" ? value : "namespace";
}
const answers = {};
for (const file of JSON.parse(fs.readFileSync(0, "utf8")))
  for (const name of ${JSON.stringify(NAMES)}) answers[file + " " + name] = await ask(file, name);
console.log(JSON.stringify(answers));
`;

function askNode(cwd, paths) {
  const args = ["--experimental-vm-modules", "--input-type=module", "--eval", ORACLE];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd,
    input: JSON.stringify(paths),
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function reachedFrom(graph, start) {
  const reached = new Set([start]);
  for (const each of reached) for (const request of each.facts.requests) reached.add(graph.targetOf(each, request));
  return [...reached];
}

/** Nothing can be imported from a module that reaches a re-export without a binding. */
const links = (graph, start) =>
  reachedFrom(graph, start).every((each) =>
    each.facts.exports.every(({ name }) => lookUp(graph, each, name).kind === "found"),
  );

/** Once V8 has built a namespace it forgets the clashes below it. The language, and the lookup, do not. */
function isUpToV8(graph, start, name) {
  const hasNamespace = reachedFrom(graph, start).some(({ text }) => text.includes("* as"));
  return hasNamespace && lookUp(graph, start, name).kind === "ambiguous";
}

function answerOf(graph, cwd, file, name) {
  const start = graph.modules.get(path.join(cwd, file));
  const { kind, origin } = lookUp(graph, start, name);
  if (kind !== "found" || !namesOf(graph, start).names.has(name) || !links(graph, start)) return "no binding";
  return origin.kind === "namespace"
    ? "namespace"
    : `${path.relative(cwd, origin.module.path).replaceAll(path.sep, "/")} ${origin.export.name}`;
}

test(
  "every name leads where Node says, before and after its stars are spelled out",
  async () => {
    const cwd = lay(files);
    const paths = Object.keys(files);
    const expected = askNode(cwd, paths);
    const graph = await graphOf(cwd);
    const answers = paths.flatMap((file) =>
      NAMES.filter((name) => !isUpToV8(graph, graph.modules.get(path.join(cwd, file)), name)).map((name) => [
        `${file} ${name}`,
        answerOf(graph, cwd, file, name),
      ]),
    );
    expect(answers.filter(([question, answer]) => expected[question] !== answer)).toEqual([]);
    expect(answers.filter(([, answer]) => answer !== "no binding").length).toBeGreaterThan(RUNS);

    await migrate({ transforms: ["expand-reexports"], cwd, paths: ["."] });
    expect(askNode(cwd, paths)).toEqual(expected);
  },
  30_000 + RUNS * 1000,
);

test("a chain with two stars at each link is followed without recursion", async () => {
  const depth = 5000;
  const chain = Array.from({ length: depth }, (_, index) => [
    `${index}.js`,
    `export * from "./${index + 1}.js";\nexport * from "./${depth}.js";\n`,
  ]);
  const cwd = lay({ ...Object.fromEntries(chain), [`${depth}.js`]: "export const a = 1;\n" });
  const graph = await graphOf(cwd);
  const { origin } = lookUp(graph, graph.modules.get(path.join(cwd, "0.js")), "a");
  expect(origin.module.path).toBe(path.join(cwd, `${depth}.js`));
}, 60_000);
