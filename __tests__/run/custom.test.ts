import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { migrate } from "../../dist/src/index.js";
import { AFTER, appWith, BEFORE, BIN, cli } from "../cli/app.ts";
import { lay, readFolder } from "../support/folders.ts";

const RENAME =
  'j(file.source).find(j.Identifier, { name: "old" }).forEach((p) => { p.node.name = "next"; }).toSource()';
const codemod = (body: string) => `module.exports = (file, api, options) => { const { j } = api; ${body} };\n`;

async function run(files, transforms = ["./codemod.cjs"], options = {}) {
  const cwd = lay(files);
  const result = await migrate({ cwd, transforms, paths: ["src"], ...options });
  return { result, files: readFolder(cwd, "latin1") };
}

test.each([
  ["codemod.cjs", codemod(`return ${RENAME};`)],
  ["codemod.mjs", `await import.meta.url;\nexport default async (file, { j }) => ${RENAME};`],
  [
    "codemod.js",
    `import { x } from "./part";\nexport const parser = "tsx";\nexport default (file, { j }) => x && ${RENAME};`,
  ],
  [
    "codemod.ts",
    `import j, { type FileInfo } from "jscodeshift";\nexport default (file: FileInfo): string => ${RENAME};`,
  ],
  ["flow/codemod.js", `// @flow\nexport default function (file: Object, { j }: any): ?string { return ${RENAME}; }`],
  ["compiled.cjs", `exports.__esModule = true;\nexports.default = (file, { j }) => ${RENAME};`],
])("loads %s", async (name, text) => {
  const parts = { "part.ts": "export const x: number = 1;", "flow/package.json": "{}" };
  const { files } = await run({ ...parts, [name]: text, "src/a.js": "let old;\n" }, [`./${name}`]);
  expect(files["src/a.js"]).toBe("let next;\n");
});

test("parses each file in its own language, unless the transform has a parser", async () => {
  const sources = {
    "src/a.ts": "const old = <number>1;\n",
    "src/b.tsx": "const old: unknown = <b />;\n",
    "src/c.js": "// @flow\nconst old: ?number = 1;\n",
    "src/d.jsx": "@sealed export class old {}\n",
  };
  const { files } = await run({ ...sources, "codemod.cjs": codemod(`return ${RENAME};`) });
  for (const [name, text] of Object.entries(sources)) expect(files[name]).toBe(text.replace("old", "next"));

  const own = `${codemod(`return ${RENAME};`)}module.exports.parser = { parse() { throw new Error("its own"); } };`;
  await expect(run({ ...sources, "codemod.cjs": own })).rejects.toThrow("its own");
});

test("runs once, after the steps before it, which then settle again", async () => {
  const added = 'import * as os from "node:os";\nos.arch();\n';
  const body = `return file.source + ${JSON.stringify(added)} + "// " + file.source.includes("* as") + "\\n";`;
  const { files, result } = await run({ "src/a.js": BEFORE, "codemod.cjs": codemod(body) }, [
    "namespace-to-named",
    "./codemod.cjs",
  ]);
  expect(files["src/a.js"]).toBe(`${AFTER}import { arch } from "node:os";\narch();\n// false\n`);
  expect(result.summary.transforms.map(({ converted }) => converted)).toEqual([2, 1]);
});

test("keeps encodings, byte-order marks and each line's end", async () => {
  const sources = {
    "src/bom.js": Buffer.from("\uFEFFlet a;\r\nlet old;\r\n"),
    "src/mixed.js": Buffer.from("let a;\nlet old;\r\nold = 1;\nlet b;\r\nold++;"),
    "src/latin.js": Buffer.from('let old = "é";\n', "latin1"),
  };
  const { files } = await run({ ...sources, "codemod.cjs": codemod(`return ${RENAME};`) });
  for (const [name, bytes] of Object.entries(sources)) {
    expect(files[name]).toBe(bytes.toString("latin1").replaceAll("old", "next"));
  }
});

test("respects ignore comments, and reports what the transform reports", async () => {
  const { result } = await run({
    "src/a.js": "// import-codemods-ignore-file\nlet old;\n",
    "src/b.js": "// import-codemods-ignore\nlet old;\n",
    "src/c.js": "let old;\n",
    "codemod.cjs": codemod(`api.report("saw " + file.path); api.stats("seen", 2); return ${RENAME};`),
  });
  expect(result.files.map(({ file }) => file)).toEqual(["src/c.js"]);
  expect(result.findings).toMatchObject([{ file: "src/b.js", line: 2, reason: "ignore-comment" }]);
  expect(result.notes.map(({ message }) => message)).toEqual(["seen: 4", "saw src/b.js", "saw src/c.js"]);
});

test("gets its options, and what it prints stays out of the patch", () => {
  const cwd = appWith({ "codemod.cjs": codemod('console.log(JSON.stringify(options)); return "next();";') });
  const options = ["size=3", "tag=a", "tag=b=c", "loud"].flatMap((pair) => ["--transform-option", pair]);
  const { stdout, stderr } = cli(
    cwd,
    "run",
    "./codemod.cjs",
    "src",
    "-d",
    "--skip=x",
    "--new-name=y",
    "--no-z",
    ...options,
  );
  expect(stdout).toMatch(/^diff --git/);
  expect(JSON.parse(stderr.split("\n")[0])).toMatchObject({
    dry: true,
    size: 3,
    tag: ["a", "b=c"],
    loud: true,
    skip: "x",
    "new-name": "y",
    z: false,
  });
  expect(cli(cwd, "run", "./codemod.cjs", "src", "--dry").stderr).toContain("--dry-run");
});

test.each([
  ["throws", codemod('throw new Error("boom");'), /src\/main\.js: \.\/codemod\.cjs .*boom/],
  ["exits", codemod("process.exit(0);"), /src\/main\.js: \.\/codemod\.cjs .*exited with code 0/],
  ["hangs", codemod("for (;;);"), /src\/main\.js: \.\/codemod\.cjs .*within 3 s/],
  ["returns no text", codemod("return j(file.source);"), /src\/main\.js: \.\/codemod\.cjs .*type object/],
  ["breaks the syntax", codemod('return "let (";'), /src\/main\.js: the output of \.\/codemod\.cjs does not parse/],
  ["cannot be loaded", "module.exports = (", /codemod\.cjs: the transform cannot be loaded/],
  ["is no function", "module.exports = {};", /codemod\.cjs: .*exports no function/],
])("one that %s is named, and nothing is written", (name, text, message) => {
  const cwd = appWith({
    "codemod.cjs": text,
    "import-codemods.config.json": JSON.stringify({ transformTimeout: name === "hangs" ? 3 : 60 }),
  });
  const { status, stderr } = cli(cwd, "run", "namespace-to-named,./codemod.cjs", "src");
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(readFolder(cwd)["src/main.js"]).toBe(BEFORE);
});

test("a path in the config is relative to the config", () => {
  const config = '{ "transforms": ["./codemod"] }';
  const cwd = appWith({ "codemod.cjs": codemod('return "next();";'), "import-codemods.config.json": config });
  expect(cli(path.join(cwd, "src"), "run").status).toBe(0);
  expect(readFolder(cwd)["src/main.js"]).toBe("next();");
  expect(cli(cwd, "run", "./missing.cjs").stderr).toContain("missing.cjs: no such transform file");
});

test("Ctrl-C ends a transform that is busy", async () => {
  const cwd = appWith({ "codemod.cjs": codemod("require('fs').writeSync(2, String(process.pid)); for (;;);") });
  const child = spawn(process.execPath, [BIN, "run", "./codemod.cjs", "src"], { cwd });
  const pid = Number((await once(child.stderr, "data"))[0]);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(() => process.kill(pid, 0)).toThrow("ESRCH");
  expect(fs.readFileSync(path.join(cwd, "src/main.js"), "utf8")).toBe(BEFORE);
});
