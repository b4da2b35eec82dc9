import { readFileSync } from "node:fs";
import { addExports } from "../../dist/src/project/packages/add-export.js";
import { COMPILED, empty, type Files, workspace } from "./sample-project.ts";

const MANIFEST = "packages/ui/package.json";

/** The manifest's new text, once each new specifier is seen to resolve to its file. */
function expose(text: string, sources: string[], files: Files = {}): string {
  const { project, at, importer } = workspace({}, { ...COMPILED, ...files, [MANIFEST]: text });
  const targets = sources.map((source) => at(`packages/ui/src/${source}`));
  const subpaths = targets.flatMap((target) => project.subpathFor(target) ?? []);
  const result = addExports(readFileSync(at(MANIFEST), "utf8"), subpaths);
  const edited = project.withEdits(new Map([[at(MANIFEST), result]]));
  const written = targets.map((target) => edited.specifierFor(target, importer("packages/app/main.js"), undefined));
  expect(written).toEqual(subpaths.map(({ specifier }) => specifier));
  return result;
}

test("a string becomes a map", () => {
  expect(expose('{"name":"ui","exports":"./src/index.ts"}', ["forms/index.ts", "button.tsx"])).toBe(
    '{"name":"ui","exports":{".":"./src/index.ts","./button":"./src/button.tsx","./forms":"./src/forms/index.ts"}}',
  );
});

test("conditions, layout, indentation and line ends carry over", () => {
  const entry = (name: string) => ({ types: `./dist/types/${name}.d.ts`, import: `./dist/esm/${name}.mjs` });
  const print = (exports: object) =>
    `${JSON.stringify({ name: "ui", exports, z: [1] }, null, "\t")}\n`.replaceAll("\n", "\r\n");
  const expected = print({ ".": entry("index"), "./button": entry("button") });
  const compilerOptions = { outDir: "dist/esm", declarationDir: "dist/types" };
  const files = { "packages/ui/tsconfig.json": { compilerOptions } };
  expect(expose(print(entry("index")), ["button.tsx"], files)).toBe(expected);
  expect(expose(print({ ".": entry("index") }), ["button.tsx"], files)).toBe(expected);
});

test("publishConfig gains the subpath too", () => {
  const text = JSON.stringify({ name: "ui", exports: "./src/index.ts", publishConfig: { exports: "./dist/index.js" } });
  expect(JSON.parse(expose(text, ["button.tsx"])).publishConfig.exports["./button"]).toBe("./dist/button.js");
});

test("a file and a folder of one name get two subpaths", () => {
  const result = expose(
    '{"name":"ui","exports":"./src/index.ts"}',
    ["forms.ts", "forms/index.ts"],
    empty("packages/ui/src/forms.ts"),
  );
  expect(Object.keys(JSON.parse(result).exports)).toEqual([".", "./forms", "./forms/index"]);
});

test.each([
  ["a bundler builds it", { exports: "./dist/index.js", scripts: { build: "tsup src/index.ts" } }, {}],
  ["the build holds one file", { exports: "./dist/index.js" }, empty("packages/ui/dist/index.js")],
  ["it is there already", { exports: { ".": "./src/index.ts", "./*": "./src/*.tsx" } }, {}],
  ["nothing says how it is built", { exports: "./dist/index.js" }, {}],
  ["the bundle has another name", { exports: "./dist/ui.js" }, {}],
  ["the subpath is excluded", { exports: { ".": "./src/index.ts", "./b*": null } }, {}],
  ["the file is not published", { exports: "./src/index.ts", files: ["src/index.ts"] }, {}],
  [
    "its declarations are missing",
    { exports: { types: "./t/index.d.ts", default: "./src/index.ts" } },
    empty("packages/ui/t/index.d.ts"),
  ],
  ["there are no `exports`", { main: "src/index.ts" }, {}],
])("no subpath is proposed where %s", (_, manifest, files) => {
  const { project, at } = workspace(manifest, files);
  expect(project.subpathFor(at("packages/ui/src/button.tsx"))).toBeUndefined();
});

test("conditions that all lead to one file are left out", () => {
  const exports = { types: "./src/index.ts", default: "./src/index.ts" };
  expect(JSON.parse(expose(JSON.stringify({ name: "ui", exports }), ["button.tsx"])).exports["./button"]).toBe(
    "./src/button.tsx",
  );
});

describe("a private package", () => {
  const sources = (...names: string[]) => empty(...names.map((name) => `packages/ui/src/${name}`));
  const added = (exports: object, targets: string[], files: Files = {}) => {
    const result = expose(JSON.stringify({ name: "ui", private: true, exports }), targets, files);
    return Object.fromEntries(Object.entries(JSON.parse(result).exports).filter(([key]) => !(key in exports)));
  };

  test("gains a pattern for each kind of file, and the commonest needs no extension", () => {
    const targets = ["button.tsx", "forms/index.ts", "card.vue"];
    expect(added({ ".": "./src/index.ts" }, targets, sources("card.vue"))).toEqual({
      "./*": "./src/*.tsx",
      "./*.js": "./src/*.ts",
      "./*.vue": "./src/*.vue",
    });
  });

  test("gains one pattern for all that is built", () => {
    expect(added({ ".": "./dist/index.js" }, ["button.tsx", "forms/index.ts"])).toEqual({ "./*": "./dist/*.js" });
  });

  test("keeps the conditions that choose between source and build", () => {
    const entry = (name: string, extension: string) => ({
      types: `./dist/${name}.d.ts`,
      development: `./src/${name}.${extension}`,
      default: `./dist/${name}.js`,
    });
    expect(added({ ".": entry("index", "ts") }, ["button.tsx"])).toEqual({ "./*": entry("*", "tsx") });
  });

  test("gains a single entry where the pattern would take over a subpath", () => {
    const exports = { ".": "./src/index.ts", "./*": "./src/*.ts" };
    expect(added(exports, ["card.vue"], sources("card.vue", "old.vue.ts"))).toEqual({ "./card.vue": "./src/card.vue" });
  });

  test("does not make its other files public by that", () => {
    const { project, at } = workspace({ private: true, exports: "./src/index.ts" });
    const text = JSON.stringify({ name: "ui", private: true, exports: { ".": "./src/index.ts", "./*": "./src/*.ts" } });
    const edited = project.withEdits(new Map([[at(MANIFEST), text]]));
    const kinds = ["index.ts", "forms/index.ts"].map((name) => edited.exposureOf(at(`packages/ui/src/${name}`))?.kind);
    expect(kinds).toEqual(["manifest", undefined]);
  });
});
