import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { catalog } from "../../dist/src/index.js";
import { lay, repository } from "../support/folders.ts";
import { KINDS } from "./kinds.js";

function campaign(args, env = {}) {
  const script = path.join(repository, "__tests__/generated/campaign.js");
  const { stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  if (stdout === "") throw new Error(stderr);
  return { ...JSON.parse(stdout), explanation: stderr };
}

test("every transform is tried", () => {
  expect(Object.values(KINDS).flatMap(({ shares }) => Object.keys(shares))).toEqual(
    expect.arrayContaining(catalog.transforms.map(({ name }) => name)),
  );
});

test("generated programs print the same, settle in one run, and are reproduced by their patch", () => {
  const { tallies, failures, explanation } = campaign([]);
  expect({ failures, explanation }).toEqual({ failures: [], explanation: "" });

  // Programs that throw, or that nothing changes, would pass as well.
  expect(Object.keys(tallies).sort()).toEqual(Object.keys(KINDS.javascript.shares).sort());
  // remove-barrels makes only the edits that unload something, which fewer programs offer.
  const isIdle = ([command, { programs, working, changed }]) =>
    working < programs * 0.6 || changed < programs * (command.startsWith("remove-barrels") ? 0.25 : 0.4);
  expect(Object.entries(tallies).filter(isIdle)).toEqual([]);
});

// Each command gets at least one program. The long runs are made by hand, with campaign.js.
test.each([
  ["typescript", 46],
  ["workspace", 27],
  ["mocks", 52],
  ["commonjs", 64],
])("generated programs of the kind %s do so too", (kind, runs) => {
  const { tallies, failures, explanation } = campaign([], { KIND: kind, SEED: "1", RUNS: `${runs}` });
  expect({ failures, explanation }).toEqual({ failures: [], explanation: "" });

  const commands = Object.entries(KINDS[kind].shares).flatMap(([command, share]) => (share > 0 ? [command] : []));
  expect(Object.keys(tallies).sort()).toEqual(commands.sort());
  const changed = Object.values(tallies).reduce((sum, tally) => sum + tally.changed, 0);
  expect(changed).toBeGreaterThan(runs / 2);
});

test.each([
  ["paths", "move", 40],
  ["typescript", "move", 6],
  ["workspace", "move", 8],
  ["mocks", "move", 8],
  ["commonjs", "rewrite-specifiers", 8],
  ["paths", "replace-imports", 8],
])("generated programs of the kind %s print the same after %s", (kind, command, runs) => {
  const { tallies, failures, explanation } = campaign(["--command", command], {
    KIND: kind,
    SEED: "1",
    RUNS: `${runs}`,
  });
  expect({ failures, explanation }).toEqual({ failures: [], explanation: "" });
  expect(tallies[command].changed).toBeGreaterThan(runs / 3);
});

/** A copy of the build in which a function returns `result` at once. */
function buildWith(file, head, result) {
  const folder = lay({});
  fs.symlinkSync(path.join(repository, "node_modules"), path.join(folder, "node_modules"), "junction");
  const build = path.join(folder, "dist");
  fs.cpSync(path.join(repository, "dist"), build, { recursive: true, filter: (each) => !each.endsWith(".d.ts") });
  const parts = fs.readFileSync(path.join(build, file), "utf8").split(head);
  expect(parts).toHaveLength(2);
  fs.writeFileSync(path.join(build, file), parts.join(`${head} return ${result};`));
  return build;
}

const BEHAVIOUR = /^(?:output|throws)$/;

/** Each rule is switched off by making the function that starts with `head` return `result`. */
const RULES = [
  {
    rule: "load-effect",
    command: "flatten-reexports",
    file: "src/graph/execution/effects.js",
    head: "effectsOf = perKey((graph, module) => {",
    result: "[]",
  },
  {
    rule: "cycle",
    command: "flatten-reexports",
    file: "src/graph/execution/load-time-reads.js",
    head: "function loadTimeReadsIn(graph, cycle) {",
    result: "[]",
  },
  {
    rule: "name-clash",
    command: "namespace-to-named",
    file: "src/edit/names.js",
    head: "isShadowed(name, uses) {",
    result: "false",
  },
  {
    rule: "type-keyword",
    kind: "typescript",
    command: "namespace-to-named",
    file: "src/sdk/edits/rebind.js",
    head: "function needsTypeMark(graph, module, request, use) {",
    result: "false",
    fails: /^compile/,
  },
  {
    rule: "public-surface",
    kind: "workspace",
    command: "default-to-named",
    file: "src/project/public-api/exposure.js",
    head: "function exposures(context, subpathsOf, options) {",
    result: "() => undefined",
  },
  {
    rule: "mock",
    kind: "mocks",
    command: "flatten-reexports",
    file: "src/graph/references/boundaries.js",
    head: "boundaryOf = perKey((graph, module) => {",
    result: "undefined",
  },
];

test.each(RULES)(
  "a program fails without the $rule rule",
  ({ kind = "javascript", command, fails = BEHAVIOUR, file, head, result }) => {
    const args = ["--command", command, "--max-failures", "1", "--unreduced"];
    const build = buildWith(file, head, result);
    const { failures } = campaign([...args, "--build", build], { KIND: kind, SEED: "1", RUNS: "1000" });
    expect(failures).toEqual([{ seed: expect.any(Number), command, kind: expect.stringMatching(fails) }]);
    // The same program passes with the rule.
    expect(campaign(args, { KIND: kind, SEED: `${failures[0].seed}`, RUNS: "1" }).failures).toEqual([]);
  },
);
