// Transforms that others write against the sdk, run from their files.
import fs from "node:fs";
import path from "node:path";
import { analyze, migrate } from "../../dist/src/index.js";
import * as sdk from "../../dist/src/sdk/index.js";
import { cli } from "../cli/app.ts";
import { lay, readFolder } from "../support/folders.ts";

const BEFORE = 'import { old } from "./a.js";\nconsole.log(old);\n';
const PROJECT = { "src/a.js": "export const old = 1;\n", "src/main.js": BEFORE };

const IMPORT =
  'import { change, count, defineTransform, flag, InputError, leave, list, replace, text } from "import-codemods/sdk";\n';

/** A transform that puts a comment at the top of each module. */
const STAMP = `defineTransform({
  name: "stamp",
  summary: "Stamp each file",
  unit: "file",
  options: { label: text("TEXT", "The stamp"), loud: flag("Capitals"), from: list("WORD", "More words"), times: count("N", "How often") },
  *plan(module, { options: { label = "stamp", loud, from = [], times = 1 } }) {
    const words = [label, ...from].join(" ").repeat(times);
    if (!module.text.startsWith("//"))
      yield change(module.at(0), "Stamped", [replace(module, { start: 0, end: 0 }, "// " + (loud ? words.toUpperCase() : words) + "\\n")]);
  },
})`;
const STAMP_TS = `${IMPORT}export default ${STAMP};\n`;
const REQUIRE = IMPORT.replace("import", "const").replace(/from (".*")/, "= require($1)");

const mainOf = (cwd: string) => readFolder(cwd)["src/main.js"];

/** An installed copy that must not be the one that a transform gets. */
const OTHER_COPY = {
  "node_modules/import-codemods/package.json": '{"name":"import-codemods","exports":{"./sdk":"./sdk.cjs"}}',
  "node_modules/import-codemods/sdk.cjs": 'throw new Error("the other copy");\n',
};

test.each([
  ["stamp.ts", { "stamp.ts": STAMP_TS }],
  ["stamp.mjs", { "stamp.mjs": STAMP_TS, ...OTHER_COPY }],
  [
    "stamp.cjs",
    {
      "stamp.cjs": 'module.exports = require("./part.cjs");',
      "part.cjs": `${REQUIRE}module.exports = ${STAMP};`,
      ...OTHER_COPY,
    },
  ],
  [
    "shared.js",
    {
      "shared.js": 'export { default } from "stamper";\n',
      "node_modules/stamper/package.json": '{"name":"stamper","type":"module","exports":"./index.js"}',
      "node_modules/stamper/index.js": STAMP_TS,
    },
  ],
])("the command line runs %s with its own copy of the sdk", (file, files) => {
  const cwd = lay({ ...PROJECT, ...files });
  expect(cli(cwd, "run", `./${file}`, "src")).toMatchObject({ status: 0, stdout: expect.stringContaining("2 files") });
  expect(mainOf(cwd)).toBe(`// stamp\n${BEFORE}`);
});

describe("its options", () => {
  test("are flags, also where one of ours has the same name, and show in the help", () => {
    const cwd = lay({ ...PROJECT, "stamp.ts": STAMP_TS });
    expect(cli(cwd, "run", "./stamp.ts", "--loud", "src", "--from", "a", "--from=b", "--times", "2").status).toBe(0);
    expect(mainOf(cwd)).toBe(`// STAMP A BSTAMP A B\n${BEFORE}`);
    expect(cli(cwd, "run", "./stamp.ts", "--help").stdout).toMatch(/Options of stamp:\n +--label TEXT +The stamp/);
    expect(cli(cwd, "run", "./stamp.ts", "--lable=x")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Did you mean --label?"),
    });
  });

  test("come from the config, the library and transformOption, and are checked", async () => {
    const config = '{"transforms":["./stamp.ts"],"paths":["src"],"label":"old","from":["config"]}';
    const cwd = lay({ ...PROJECT, "stamp.ts": STAMP_TS, "import-codemods.config.json": config });
    await expect(migrate({ cwd, times: "x" })).rejects.toThrow('Option "times" must be a whole number');
    await expect(migrate({ cwd, lable: "x" })).rejects.toThrow('Did you mean "label"?');
    await migrate({ cwd, label: "new", transformOption: ["loud"] });
    expect(mainOf(cwd)).toBe(`// NEW CONFIG\n${BEFORE}`);
  });

  test("do not make other commands load it", async () => {
    const config = '{"transforms":["./stamp.ts"],"label":"x"}';
    const cwd = lay({
      ...PROJECT,
      "stamp.ts": `${IMPORT}throw new Error("loaded");`,
      "import-codemods.config.json": config,
    });
    expect((await analyze({ cwd })).errors).toEqual([]);
    expect((await migrate({ cwd, transforms: "all" })).errors).toEqual([]);
  });
});

test("it shares the patch, the rounds and the rollback with the other steps", () => {
  const codemod = 'module.exports = ({ source }) => source.replace("console.log", "console.info");';
  const loud = `${STAMP_TS.replace("const words", 'console.log("planning"); const words')}console.log("loading");\n`;
  const cwd = lay({ ...PROJECT, "stamp.ts": loud, "codemod.cjs": codemod });
  const steps = ["run", "./stamp.ts,./codemod.cjs,rename-export", "src", "--rename-export", "src/a.js:old=next"];
  const { stdout, stderr } = cli(cwd, ...steps, "--dry-run");
  expect(stdout).toContain('+// stamp\n+import { next } from "./a.js";\n+console.info(next);\n');
  expect(stdout).not.toMatch(/planning|loading/);
  expect(stderr).toMatch(/^loading\nplanning\n/);
  expect(cli(cwd, ...steps, "--verify", "exit 1").status).toBe(2);
  expect(mainOf(cwd)).toBe(BEFORE);
});

test("it may take operands, and the library takes the transform itself", async () => {
  const withOperands = STAMP_TS.replace("unit:", 'operands: { usage: "LABEL", read: ([label]) => ({ label }) }, unit:');
  const cwd = lay({ ...PROJECT, "stamp.ts": withOperands });
  expect(cli(cwd, "run", "./stamp.ts", "hello").status).toBe(0);
  expect(mainOf(cwd)).toBe(`// hello\n${BEFORE}`);

  const lister = sdk.defineTransform({
    name: "list-exports",
    summary: "Report each export",
    reasons: { exported: { message: "`{name}` is exported", wayOut: "" } },
    plan: (module) =>
      module.facts.exports.map((entry) =>
        sdk.leave(module.at(entry), { reason: "exported", details: { name: entry.name } }),
      ),
  });
  const { findings } = await migrate({ cwd, transforms: lister, paths: ["src"] });
  expect(findings).toMatchObject([{ transform: "list-exports", file: "src/a.js", message: "`old` is exported" }]);
});

test("the library loads a transform again once its file has changed", async () => {
  const cwd = lay({ ...PROJECT, "stamp.ts": STAMP_TS });
  await migrate({ cwd, transforms: "./stamp.ts", dryRun: true });
  fs.writeFileSync(path.join(cwd, "stamp.ts"), STAMP_TS.replace('label = "stamp"', 'label = "second"'));
  await migrate({ cwd, transforms: "./stamp.ts" });
  expect(mainOf(cwd)).toBe(`// second\n${BEFORE}`);
});

describe("a mistake ends the run with a clear error, and nothing is written", () => {
  /** It makes a good change to a.js, and does `body` on main.js. */
  const faulty = (body: string, head = "*plan") => `${IMPORT}export default defineTransform({
    name: "faulty", summary: "Goes wrong", reasons: { known: { message: "m", wayOut: "w" } },
    ${head}(module, { graph }) {
      const at = module.at(0);
      const put = (start, end, ...parts) => replace(module, { start, end }, ...parts);
      ${head.includes("*") ? 'if (module.path.endsWith("a.js")) return module.text.startsWith("//") || (yield change(at, "Good", [put(0, 0, "//\\n")]));' : ""}
      ${body}
    },
  });`;
  const edit = (edits: string) => faulty(`yield change(at, "Bad", [${edits}]);`);

  test.each([
    ["throws", faulty('throw new Error("boom");'), /^faulty failed on this file: boom\nat .*faulty\.ts:\d+/],
    ["throws no error", faulty("throw null;"), /failed on this file: null/],
    ["refuses its input", faulty('throw new InputError("not for this project");'), /^not for this project$/],
    ["hangs", faulty("for (;;);"), /did not finish within 1 s/],
    ["returns nothing", faulty("", "plan"), /it returned undefined; write it as a generator/],
    ["is asynchronous", faulty('throw new Error("later");', "async plan"), /it is asynchronous/],
    ["yields an edit", faulty('yield put(0, 0, "x");'), /An edit goes into the list of a change/],
    [
      "yields an unknown reason",
      faulty('yield leave(at, { reason: "knwon" });'),
      /'knwon' is not among its reasons. Did you mean "known"/,
    ],
    ["reports at no place", faulty('yield leave(module, { reason: "known" });'), /must each be a place/],
    ["has no edits", edit(""), /a change has no edits/],
    ["edits beyond the text", edit('put(3, 999, "x")'), /span from 3 to 999 is not in the text/],
    ["edits backwards", edit('put(5, 3, "x")'), /span from 5 to 3/],
    [
      "edits one place twice",
      edit('put(0, 9, "x"), put(5, 12, "y")'),
      /two edits of one change overlap, at src\/main\.js:1/,
    ],
    [
      "edits a made-up module",
      edit('replace({ ...module }, { start: 0, end: 0 }, "x")'),
      /not one of `graph\.modules`/,
    ],
    [
      "edits another module's request",
      edit(
        '{ kind: "relink", module: graph.targetOf(module, module.facts.requests[0]), request: module.facts.requests[0], drop: [], add: [] }',
      ),
      /request is not one of that module/,
    ],
    ["prints no code", edit("put(0, 0, 42)"), /parts must be strings, nodes or new bindings/],
    ["prints a broken node", edit('put(0, 0, { type: "Nonsense" })'), /an edit that cannot be printed/],
    ["breaks the syntax", edit('put(0, 6, "(")'), /made a bad edit here: the new text would not parse/],
    ["writes a specifier unchecked", edit("put(20, 28, '\"./b.js\"')"), /use `repoint`/],
    ["never settles", edit('put(0, 0, "//\\n")'), /faulty never settles/],
    ["doubles the file", edit('put(0, 0, "/*" + " ".repeat(module.text.length) + "*/")'), /faulty never settles/],
    ["does not load", `${IMPORT}throw new Error("early");`, /cannot be loaded: early/],
    [
      "is not exported",
      `${IMPORT}export const other = defineTransform({});`,
      /must export the result of defineTransform\(\) as its default/,
    ],
    ["has no plan", `${IMPORT}export default defineTransform({ name: "a", summary: "b" });`, /needs a plan/],
    ["takes an option of ours", STAMP_TS.replace("label:", "verify:"), /"verify" is one of import-codemods itself/],
  ])("it %s", async (_what, source, message) => {
    const cwd = lay({ ...PROJECT, "faulty.ts": source });
    const before = readFolder(cwd);
    const transformTimeout = source.includes("for (;;)") ? 1 : undefined;
    const error = await migrate({ cwd, transforms: "./faulty.ts", paths: ["src"], transformTimeout }).catch(
      (each) => each,
    );
    expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
    expect(readFolder(cwd)).toEqual(before);
  });

  // Jest gives its tests a `process` of their own.
  test("it exits", () => {
    const { status, stderr } = cli(lay({ ...PROJECT, "faulty.ts": faulty("process.exit(0);") }), "run", "./faulty.ts");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("it called process.exit(0)") });
  });

  test("the command line reports it in the format that was asked for", () => {
    const cwd = lay({ ...PROJECT, "faulty.ts": `${IMPORT}throw new Error("early");` });
    const { status, stdout } = cli(cwd, "run", "./faulty.ts", "--its-flag", "--reporter", "json");
    expect(status).toBe(2);
    expect(JSON.parse(stdout).errors).toMatchObject([{ file: "faulty.ts", message: expect.stringContaining("early") }]);
  });
});
