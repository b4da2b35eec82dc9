// The example of docs/sdk.md, in a project that has installed the tarball.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { lay, readFolder, repository } from "../support/folders.ts";

const read = (file) => fs.readFileSync(path.join(repository, file), "utf8");

const blocks = Object.fromEntries(
  [...read("docs/sdk.md").matchAll(/^```\w+ title=(.*)\n([\s\S]*?)^```$/gm)].map(([, title, text]) => [title, text]),
);
const example = Object.fromEntries(Object.entries(blocks).filter(([title]) => /^\S+\.\w+$/.test(title)));

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

/** The package's own files come from the tarball. Its declared dependencies, and no others, are linked from here. */
function install(cwd) {
  const modules = path.join(cwd, "node_modules");
  const home = path.join(modules, "import-codemods");
  fs.mkdirSync(home, { recursive: true });
  // npm 10 runs `prepare` in spite of --ignore-scripts, which would build again under the other tests.
  const source = lay({ "package.json": JSON.stringify({ ...JSON.parse(read("package.json")), scripts: {} }) });
  for (const name of ["bin", "dist", "docs"])
    fs.cpSync(path.join(repository, name), path.join(source, name), { recursive: true });
  expect(run(source, "npm", "pack", "--silent", "--pack-destination", modules).status).toBe(0);
  const tarball = fs.readdirSync(modules).find((name) => name.endsWith(".tgz"));
  expect(run(modules, "tar", "-xzf", tarball, "-C", home, "--strip-components", "1").status).toBe(0);
  for (const name of Object.keys(JSON.parse(read("package.json")).dependencies)) {
    fs.mkdirSync(path.dirname(path.join(modules, name)), { recursive: true });
    fs.symlinkSync(path.join(repository, "node_modules", name), path.join(modules, name), "junction");
  }
  return home;
}

let cwd: string;
let home: string;
beforeAll(() => {
  cwd = lay(example);
  home = install(cwd);
});

/** A command as the docs spell it. */
const runBlock = (folder, title) =>
  run(
    folder,
    "sh",
    "-c",
    blocks[title].replace("npx import-codemods", 'node "$0"'),
    path.join(home, "bin/import-codemods.js"),
  );

function typeCheck(compiler, include) {
  const compilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    module: "nodenext",
    target: "es2023",
    lib: ["es2023"],
    types: [],
    declaration: true,
    noEmit: true,
  };
  fs.writeFileSync(path.join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, include }));
  return run(cwd, process.execPath, path.join(repository, "node_modules", compiler, "bin/tsc"), "-p", ".");
}

test.each(["typescript", "typescript5"])("it type-checks with %s, and mistakes do not", (compiler) => {
  const mistakes = `import { defineTransform, leave } from "import-codemods/sdk";
    import type { Tree } from "import-codemods/sdk/syntax";
    import { checkFixture, readFixture } from "import-codemods/sdk/testing";
    const transform = defineTransform({
      name: "a", summary: "b", reasons: { known: { message: "", wayOut: "" } },
      *plan(module, { graph, options }) {
        // @ts-expect-error
        options.undeclared;
        // @ts-expect-error
        graph.forget();
        // @ts-expect-error
        graph.lookUp(module.path, "a");
        yield leave(module.at(module.read((tree: Tree) => tree.program.end)), { reason: "known" });
      },
    });
    await checkFixture(transform, readFixture("a.txt"));`;
  fs.writeFileSync(path.join(cwd, "codemods/mistakes.ts"), mistakes);
  expect(typeCheck(compiler, ["codemods"])).toEqual({ status: 0, output: "" });
});

test("our own transforms need no type that is kept out of the published ones", () => {
  fs.cpSync(path.join(repository, "transforms"), path.join(cwd, "ours/transforms"), { recursive: true });
  fs.symlinkSync(path.join(home, "dist/src"), path.join(cwd, "ours/src"), "junction");
  expect(typeCheck("typescript", ["ours/transforms"])).toEqual({ status: 0, output: "" });
});

test("it runs in a project that has installed nothing", () => {
  const bare = lay(example);
  expect(runBlock(bare, "run")).toEqual({ status: 0, output: expect.stringContaining("No name of node:os is used") });
  expect(readFolder(bare)["src/main.js"]).toBe(blocks["src/main.js after"]);
});

test("its test passes, and fails once the fixture says something else", () => {
  expect(runBlock(cwd, "test").status).toBe(0);
  const name = "codemods/fixtures/some-unused.txt";
  fs.writeFileSync(path.join(cwd, name), example[name].replace("{ dirname, join }", "{ join }"));
  expect(runBlock(cwd, "test")).toEqual({ status: 1, output: expect.stringContaining("import { dirname, join }") });
});
