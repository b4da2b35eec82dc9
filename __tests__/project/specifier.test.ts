import { openProject } from "../../dist/src/project/project.js";
import { lay } from "../support/folders.ts";
import { COMPILED, empty, sample, workspace } from "./sample-project.ts";

const APP = "packages/app/main.js";
const BUTTON = "packages/ui/src/button.tsx";

describe("within a package", () => {
  const { write } = sample(
    {
      "package.json": {
        name: "me",
        exports: { ".": "./src/lib/index.ts", "./a": "./src/lib/a.ts" },
        imports: { "#lib/*": "./src/lib/*.ts" },
      },
      "tsconfig.json": {
        compilerOptions: { baseUrl: "src", paths: { "@/*": ["*"], "@lib": ["lib/index.ts"], "=/*": ["lib/*.ts"] } },
      },
      ...empty("src/lib/index.ts", "src/lib/a.ts", "src/lib/b/index.ts", "src/lib/c.ts", "src/lib/c/index.ts"),
      ...empty("src/lib/d.mts", "src/lib/e.vue", "src/lib/f.d.ts", "outside.ts"),
    },
    { alias: ["$=src/lib"] },
  );
  test.each([
    ["./lib", "a.ts", "./lib/a"],
    ["./lib/index.js", "a.ts", "./lib/a.js"],
    ["./lib/index.ts", "a.ts", "./lib/a.ts"],
    ["./lib", "b/index.ts", "./lib/b"],
    ["./lib/index", "b/index.ts", "./lib/b/index"],
    ["./lib/a.js", "b/index.ts", "./lib/b/index.js"],
    ["./lib", "c/index.ts", "./lib/c/index"],
    ["./lib", "d.mts", "./lib/d.mjs"],
    ["./lib", "e.vue", "./lib/e.vue"],
    ["./lib/index.js", "f.d.ts", "./lib/f.js"],
    ["@/lib", "a.ts", "@/lib/a"],
    ["@/lib/index.js", "a.ts", "@/lib/a.js"],
    ["lib", "a.ts", "lib/a"],
    ["=/index", "a.ts", "=/a"],
    ["$/c", "a.ts", "$/a"],
    ["#lib/index", "a.ts", "#lib/a"],
    ["me", "a.ts", "me/a"],
    ["me", "c.ts", "./lib/c"],
    ["@/lib", "../../outside.ts", "../outside"],
    [undefined, "a.ts", "./lib/a"],
  ])("like %s, %s is %s", (like, target, expected) =>
    expect(write(`src/lib/${target}`, "src/m.ts", like)).toBe(expected),
  );
});

test("native ES modules get extensions and URL escapes", () => {
  const { write } = sample({ "package.json": { type: "module" }, ...empty("a/index.js", "b#.js") });
  expect([write("a/index.js", "m.js"), write("a/index.js", "m.js", "node:fs/promises")]).toEqual([
    "./a/index.js",
    "./a/index.js",
  ]);
  expect([write("b#.js", "m.js"), write("a/index.js", "m.cjs", undefined, "require")]).toEqual(["./b%23.js", "./a"]);
});

describe("into a workspace package", () => {
  const main = { ".": "./dist/index.js" };
  test.each([
    ["the shortest subpath", { exports: { ...main, "./parts/*": "./dist/*.js", "./b": "./dist/button.js" } }, "ui/b"],
    ["a pattern", { exports: { ...main, "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" } } }, "ui/button"],
    ["a pattern that takes the extension", { exports: { ...main, "./*": "./dist/*" } }, "ui/button.js"],
    ["the same build, without `exports`", { main: "dist/index.js", scripts: { build: "tsc" } }, "ui/dist/button.js"],
    ["no closed file", { exports: main }, undefined],
    ["no excluded file", { exports: { ...main, "./*": "./dist/*.js", "./button": null } }, undefined],
    ["no other build", { exports: { ...main, "./src/*": "./src/*" } }, undefined],
    ["no part of a bundle", { main: "dist/index.js", scripts: { build: "tsup" } }, undefined],
    [
      "no conditional source",
      { exports: { ...main, "./b": { browser: "./dist/index.js", default: "./dist/button.js" } } },
      undefined,
    ],
  ])("takes %s", (_, manifest, expected) =>
    expect(workspace(manifest, COMPILED).write(BUTTON, APP, "ui")).toBe(expected),
  );

  test("needs a dependency or a precedent", () => {
    const { write } = workspace({ exports: "./src/button.tsx" }, { "packages/other/package.json": { name: "other" } });
    expect(write(BUTTON, APP)).toBe("ui");
    expect(write(BUTTON, "packages/other/m.ts")).toBeUndefined();
    expect(write(BUTTON, "packages/other/m.ts", "ui")).toBe("ui");
    expect(write(BUTTON, "packages/other/m.ts", "../ui/src")).toBe("../ui/src/button");
  });
});

describe("into an installed package", () => {
  const { write, project, importer } = sample({
    "package.json": { type: "module", dependencies: { icons: "1", old: "1" } },
    "inner/package.json": { name: "inner", dependencies: { old: "2" } },
    "node_modules/icons/package.json": { name: "icons", exports: { ".": "./index.js", "./*": "./*/index.js" } },
    "node_modules/old/package.json": { name: "renamed" },
    "inner/node_modules/old/package.json": { name: "old" },
    ...empty("node_modules/icons/index.js", "node_modules/icons/Star/index.js", "node_modules/icons/Star/draw.js"),
    ...empty("node_modules/old/index.js", "node_modules/old/pad.js", "inner/node_modules/old/index.js"),
  });

  test("goes through `exports`, or by path", () => {
    expect(write("node_modules/icons/Star/index.js", "m.js", "icons")).toBe("icons/Star");
    expect(write("node_modules/icons/Star/draw.js", "m.js", "icons")).toBeUndefined();
    expect(write("node_modules/old/pad.js", "m.js")).toBe("old/pad.js");
  });

  test("needs the same copy", () => {
    expect(write("node_modules/old/pad.js", "inner/m.js", "old")).toBeUndefined();
    const shares = (specifier: string, other: string) =>
      project.sharesDependency(specifier, importer("m.js"), importer(other));
    expect(["old", "icons", "fs"].map((each) => shares(each, "inner/m.js"))).toEqual([false, false, true]);
    expect(shares("old", "src/m.js")).toBe(true);
  });
});

test("an exported subpath does not show that an ES module gets by without extensions", () => {
  const manifest = {
    name: "kit",
    type: "module",
    exports: { "./rules": "./src/rules.js" },
    devDependencies: { rollup: "4" },
  };
  const cwd = lay({
    "package.json": JSON.stringify(manifest),
    "src/rules.js": "",
    "src/inner.js": "",
    "src/main.js": "",
  });
  const importer = { path: `${cwd}/src/main.js`, loader: "import" };
  const like = { specifier: "kit/rules", importer };
  expect(openProject({ cwd }).specifierFor(`${cwd}/src/inner.js`, importer, like)).toBe("./inner.js");
});
