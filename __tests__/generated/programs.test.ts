import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { catalog } from "../../dist/src/index.js";
import { lay, repository } from "../support/folders.ts";
import { COMMANDS } from "./commands.js";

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
  expect(Object.keys(COMMANDS)).toEqual(expect.arrayContaining(catalog.transforms.map(({ name }) => name)));
});

test("generated programs print the same, settle in one run, and are reproduced by their patch", () => {
  const { tallies, failures, explanation } = campaign([]);
  expect({ failures, explanation }).toEqual({ failures: [], explanation: "" });

  // Programs that throw, or that nothing changes, would pass as well.
  expect(Object.keys(tallies).sort()).toEqual(Object.keys(COMMANDS).sort());
  const isIdle = ({ programs, working, changed }) => working < programs * 0.6 || changed < programs * 0.4;
  expect(Object.entries(tallies).filter(([, tally]) => isIdle(tally))).toEqual([]);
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

test.each([
  [
    "load-effect",
    "flatten-reexports",
    "src/graph/execution/effects.js",
    "effectsOf = perKey((graph, module) => {",
    "[]",
  ],
  [
    "cycle",
    "flatten-reexports",
    "src/graph/execution/load-time-reads.js",
    "function loadTimeReadsIn(graph, cycle) {",
    "[]",
  ],
  ["name-clash", "namespace-to-named", "src/edit/names.js", "isShadowed(name, uses) {", "false"],
])("a program behaves differently without the %s rule", (_rule, command, file, head, result) => {
  const args = ["--command", command, "--max-failures", "1", "--unreduced"];
  const { failures } = campaign([...args, "--build", buildWith(file, head, result)], { SEED: "1", RUNS: "1000" });
  expect(failures).toEqual([{ seed: expect.any(Number), command, kind: expect.stringMatching(/^(?:output|throws)$/) }]);
  // The same program passes with the rule.
  expect(campaign(args, { SEED: `${failures[0].seed}`, RUNS: "1" }).failures).toEqual([]);
});
