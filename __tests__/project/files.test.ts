import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { globMatcher } from "../../dist/src/project/files/glob.js";
import { listFiles } from "../../dist/src/project/files/listing.js";
import { ownersOf } from "../../dist/src/project/files/owners.js";
import { findRoot } from "../../dist/src/project/files/root.js";
import { select } from "../../dist/src/project/files/select.js";
import { openTree } from "../../dist/src/project/files/tree.js";
import { empty, layJson, sample, utf16 } from "./sample-project.ts";

test.each([
  ["a git root", { ".git/HEAD": "" }, ""],
  ["an npm workspace", { "package.json": utf16('{"workspaces":["a"]}') }, ""],
  ["a Yarn workspace", { "package.json": { workspaces: { packages: ["a"] } } }, ""],
  ["a pnpm workspace", { "pnpm-workspace.yaml": "packages:\r\n  - a\r\n" }, ""],
  ["the nearest package", { "package.json": {} }, "a"],
])("the root is %s", (_, files, expected) => {
  const root = layJson({ ...files, "a/package.json": {}, "a/src/x.js": "" });
  expect(findRoot(join(root, "a/src"))).toBe(join(root, expected));
});

test("files follow git's ignore rules", () => {
  const { project, names } = sample({
    ".git/info/exclude": "scratch.js\nback.js",
    ".gitignore": "\uFEFFbuild/\r\n*.log\r\n!back.js\r\n",
    "a/.gitignore": utf16("!build/\r\n/own.js"),
    ...empty("scratch.js", "back.js", "build/x.js", "a/build/x.js", "a/build/x.log", "a/own.js", "a/b/own.js"),
    ...empty("a/node_modules/x/index.js", "Build/x.js"),
  });
  const scripts = names(project.files).filter((name) => /\.(js|log)$/.test(name));
  expect(scripts).toEqual(["Build/x.js", "a/b/own.js", "a/build/x.js", "back.js"]);
});

test("a workspace inside a repository obeys the ignore files above it", () => {
  const files = { ...empty(".git/HEAD", "web/gen/a.js", "web/a.js"), ".gitignore": "gen" };
  const { project, names } = sample({ ...files, "web/package.json": { workspaces: [] } }, { cwd: "web" });
  expect(names(project.files)).toEqual(["web/a.js", "web/package.json"]);
});

test("git's personal ignore file counts, and yields to the repository's", () => {
  const root = layJson({ ...empty("a.tmp.js", "b.tmp.js"), personal: "*.tmp.js", ".gitignore": "!b.tmp.js" });
  for (const args of [["init"], ["config", "core.excludesFile", join(root, "personal")]])
    execFileSync("git", args, { cwd: root, stdio: "pipe" });
  expect(listFiles(root).files.filter((path) => path.endsWith(".js"))).toEqual([join(root, "b.tmp.js")]);
});

test("a folder that cannot be read is an error among the given paths, unless it is ignored", () => {
  const root = layJson(empty("src/a.js", "data/b.js"));
  expect(listFiles(join(root, "src/a.js")).unreadable).toEqual([join(root, "src/a.js")]);
  const listing = { ...listFiles(root), unreadable: [join(root, "data")] };
  const count = (path: string, ...ignore: string[]) =>
    select(openTree(root, listing), listing, { cwd: root, paths: [path], ignore }).size;
  expect(() => count(".")).toThrow(/cannot be read/);
  expect([count("src"), count(".", "data")]).toEqual([1, 2]);
});

describe("select", () => {
  const odd = ["odd/-a b.js", 'odd/"é"\n.js', "odd/...", "odd/\u001b[31m.js"];
  const { project, names } = sample({
    ...empty("app/[id]/page.js", "app/i/page.js", "src/a.ts", "src/a.test.ts", "src/gen/b.ts", "shared/c.ts", ...odd),
    ".gitignore": "*.log",
    "src/c.ts": { link: "shared/c.ts" },
    "src/up": { link: "." },
    "src/out": { link: ".." },
    "src/self": { link: "src/self" },
    linked: { link: "src/gen" },
  });
  const select = (paths: string[], ignore: string[] = []) => names(project.select(paths, ignore));

  test("goes through links, to each real file once", () => {
    expect(select(["src", "linked"])).toEqual(["shared/c.ts", "src/a.test.ts", "src/a.ts", "src/gen/b.ts"]);
    expect(select(["linked/*.ts"])).toEqual(["src/gen/b.ts"]);
    expect(select(["."])).toEqual(names(project.files));
  });
  test("takes odd names", () => expect(select(["odd"])).toEqual(odd.toSorted()));
  test("prefers a real path to a glob", () => {
    expect(select(["app/[id]"])).toEqual(["app/[id]/page.js"]);
    expect(select(["app/[id]/*.js"])).toEqual(["app/[id]/page.js"]);
    expect(select(["app/[ij]"])).toEqual(["app/i/page.js"]);
  });
  test("leaves what is ignored", () => expect(select(["src"], ["*.test.ts", "gen", "shared"])).toEqual(["src/a.ts"]));
  test.each([
    ["lost", /no such file or folder: lost/],
    ["src/*.vue", /no file matches src\/\*\.vue/],
    ["..", /outside the project/],
    ["src/out", /outside the project/],
  ])("refuses %s", (path, message) => expect(() => select([path])).toThrow(message));
});

test.each([
  ["dist", "a/dist/x.js", "distant/x.js"],
  ["*.test.ts", "a/x.test.ts", "a/x.ts"],
  ["**/*.test.ts", "x.test.ts", "x.ts"],
  ["src/gen/", "src/gen/a/x.ts", "a/src/gen/x.ts"],
  ["./dist", "dist/x.js", "a/dist/x.js"],
  ["src/*.{js,ts}", "src/.x.ts", "src/a/x.ts"],
  ["import-*", "import-a/x.js", "x.js"],
])("the glob %s matches %s but not %s", (glob, hit, miss) => {
  const root = layJson({});
  const matches = globMatcher([glob], root);
  expect([matches(join(root, hit)), matches(join(root, miss))]).toEqual([true, false]);
});

test("a broken manifest or tsconfig matters once a file under it is asked about", () => {
  const { project, at, resolve } = sample({
    ...empty("a.js", "x/a.js", "y/a.ts"),
    "x/package.json": '{\n  "name": "x",\n}',
    "y/tsconfig.json": '{ // fine\n  "include" [] }',
    "z/tsconfig.json": { extends: "./tsconfig.json" },
  });
  expect(resolve("./a.js", "b.js")).toBe("a.js");
  const error = (path: string, line: number) =>
    expect.objectContaining({ name: "InputError", path: at(path), position: expect.objectContaining({ line }) });
  expect(() => project.settingsOf(at("x/a.js"))).toThrow(error("x/package.json", 3));
  expect(() => project.settingsOf(at("y/a.ts"))).toThrow(error("y/tsconfig.json", 2));
  expect(() => project.settingsOf(at("z/a.ts"))).toThrow(/leads back/);
});

test("CODEOWNERS follows GitHub's rules", () => {
  const lines = [
    "# all",
    "* @all",
    "*.ts @ts @two # why",
    "/docs/* @docs",
    "apps/ @apps",
    "/apps/free",
    "/a/[id]/ @id",
    "my\\ dir/ @my",
  ];
  const root = layJson({ ".github/CODEOWNERS": utf16(lines.join("\r\n")), CODEOWNERS: "* @other" });
  const owners = ownersOf(root);
  const paths = [
    "x.js",
    "s/x.ts",
    "docs/x.js",
    "docs/s/x.js",
    "s/apps/x.ts",
    "apps/free/x.js",
    "a/[id]/x.js",
    "a/i/x.js",
    "my dir/x.js",
  ];
  const expected = ["@all", "@ts,@two", "@docs", "@all", "@apps", "", "@id", "@all", "@my"];
  expect(paths.map((path) => owners(join(root, path)).join())).toEqual(expected);
  expect(() => ownersOf(layJson({}))).toThrow(/no CODEOWNERS/);
});
