import fs from "node:fs";
import { join, relative } from "node:path";
import { migrate } from "../../dist/src/index.js";
import { listFiles } from "../../dist/src/project/files/listing.js";
import { looksMinified } from "../../dist/src/project/files/set-aside.js";
import { lay } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";
import { empty, layJson, sample } from "./sample-project.ts";

const CONVERTIBLE = 'import * as path from "node:path";\nconsole.log(path.sep);\n';

const scriptsIn = (root: string) =>
  listFiles(root).files.flatMap((path) => (path.endsWith(".js") ? relative(root, path) : []));

const absentIn = (root: string) => listFiles(root).absent.map(({ kind, path }) => `${kind} ${relative(root, path)}`);

async function run(cwd: string, ...paths: string[]) {
  const { files, notes, errors } = await migrate({ transforms: ["namespace-to-named"], cwd, paths, dryRun: true });
  const names = (list: readonly { file: string }[]) => list.map(({ file }) => file);
  return { edited: names(files), noted: names(notes), failed: names(errors) };
}

test("a tracked file is listed although an ignore pattern matches it", () => {
  const root = layJson(empty("a.gen.js", "lib/deep/kept.js", "lib-old/a.js"));
  commitAll(root);
  const untracked = { "b.gen.js": "", "lib/deep/built.js": "", "lib/other/built.js": "", "new.js": "" };
  writeFiles(root, { ".gitignore": "lib\n*.gen.js\n", ...untracked });
  expect(scriptsIn(root)).toEqual(["a.gen.js", "lib-old/a.js", "lib/deep/kept.js", "new.js"]);
});

test.each([["--sparse-index"], ["--no-sparse-index"]])("a sparse checkout with %s is noticed", (flag) => {
  const root = layJson(empty("app/a.js", "admin/b.js"));
  commitAll(root);
  expect(absentIn(root)).toEqual([]);
  git(root, ["sparse-checkout", "set", "--cone", flag, "app"]);
  expect(absentIn(root)).toEqual([expect.stringMatching(/^sparse admin/)]);
});

test("a file that is only marked skip-worktree is no sparse checkout", () => {
  const root = layJson(empty("a.js"));
  commitAll(root);
  git(root, ["update-index", "--skip-worktree", "a.js"]);
  expect(absentIn(root)).toEqual([]);
});

test("a submodule is absent until its folder has files", () => {
  const root = layJson({ "a.js": "", ".gitmodules": '[submodule "old"]\n\tpath = removed-long-ago\n' });
  commitAll(root);
  git(root, ["update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},theme`]);
  fs.mkdirSync(join(root, "theme"));
  expect(absentIn(root)).toEqual(["submodule theme"]);
  writeFiles(root, { "theme/b.js": "" });
  expect(absentIn(root)).toEqual([]);
});

test("where git does not answer, the repository's config tells of a sparse checkout", () => {
  const root = layJson({ ".git/config": "[core]\n\tsparseCheckout = true\n" });
  expect(absentIn(root)).toEqual(["sparse .git/info/sparse-checkout"]);
});

test("a nested repository is edited only from a path in it, and another worktree not at all", async () => {
  const root = lay({ "a.js": CONVERTIBLE });
  commitAll(root);
  git(root, ["worktree", "add", "trees/next"]);
  writeFiles(root, { "clone/b.js": CONVERTIBLE });
  commitAll(join(root, "clone"));
  expect(scriptsIn(root)).toEqual(["a.js", "clone/b.js"]);
  expect(await run(root)).toEqual({ edited: ["a.js"], noted: ["clone/b.js"], failed: [] });
  expect(await run(root, "clone")).toEqual({ edited: ["clone/b.js"], noted: [], failed: [] });
  await expect(run(root, "trees/next")).rejects.toThrow(/another git worktree/);
  expect((await run(join(root, "trees/next"))).edited).toEqual(["a.js"]);
});

test("the last line of the innermost .gitattributes decides", () => {
  const { project, at } = sample({
    ".gitattributes":
      'vendor/** linguist-vendored\r\n# *.js linguist-vendored\r\n*.gen.ts text linguist-generated=true\r\n"my lib/*" linguist-vendored',
    "vendor/ours/.gitattributes": "* -linguist-vendored\ncopy.js linguist-vendored",
    "src/.gitattributes": "kept.gen.ts linguist-generated=false",
  });
  const files = ["vendor/a/b.js", "vendor/ours/a.js", "vendor/ours/copy.js", "src/a.gen.ts", "src/kept.gen.ts", "a.js"];
  const expected = ["vendored", undefined, "vendored", "generated", undefined, undefined, "vendored"];
  expect([...files, "my lib/a.js"].map((file) => project.asideKindOf(at(file)))).toEqual(expected);
});

test("a bundle is told by its packed statements, not by a long line", () => {
  expect(looksMinified("a.js", `/*! kit */\n${"var a=1;function b(){return a}".repeat(30)}\n`)).toBe(true);
  expect(looksMinified("a.js", `export const path = "${"M0 0h24v24H0z".repeat(99)}";\n`)).toBe(false);
});

test("what is set aside is edited where a path names it", async () => {
  const root = lay({
    ".gitattributes": "src/vendor/** linguist-vendored",
    "src/vendor/a.js": CONVERTIBLE,
    "src/bundle.js": CONVERTIBLE + "var a=1;function b(){return a}".repeat(30),
    "test/fixtures/a.js": CONVERTIBLE,
    "test/fixtures/broken/b.js": "import {",
    "test/a.js": 'import("./fixtures/broken/b.js").catch(() => {});\n',
  });
  const noted = ["src/vendor/a.js", "test/fixtures/a.js"];
  expect(await run(root, "src", "test/**/*.js")).toEqual({ edited: [], noted, failed: [] });
  expect(await run(root, "src/vendor", "src/bundle.js", "test/fixtures")).toEqual({
    edited: ["src/bundle.js", ...noted],
    noted: [],
    failed: ["test/fixtures/broken/b.js"],
  });
});
