// A new specifier must be right under every tool that meets it. Node and TypeScript are compared in layouts.test.ts.
import { COMPILED, empty, type Files, sample, workspace } from "./sample-project.ts";

const APP = "packages/app/main.js";
const BUTTON = "packages/ui/src/button.tsx";
const app = (more: object): Files => ({
  "packages/app/package.json": { name: "app", type: "module", dependencies: { ui: "*" }, ...more },
});
const compiled = (compilerOptions: object): Files => ({ "tsconfig.json": { compilerOptions } });

describe("a build must be known", () => {
  const listed = { exports: { ".": "./dist/index.js", "./button": "./dist/button.js" } };
  const built = (build: string) => ({ ...listed, scripts: { build } });
  test.each([
    ["by nothing", listed, {}, undefined],
    ["by a tsconfig", listed, COMPILED, "ui/button"],
    ["by its output", listed, empty("packages/ui/dist/index.js", "packages/ui/dist/button.js"), "ui/button"],
    ["by a compiler's command", built("babel src -d dist"), {}, "ui/button"],
    ["by entries that share chunks", built("tsup src/index.ts src/button.tsx"), {}, "ui/button"],
    ["by entries that are bundled apart", built("esbuild src/index.ts src/button.tsx --bundle"), COMPILED, undefined],
    [
      "by a config that a script names",
      built("tsc -p src/tsconfig.out.json && rollup -c"),
      { "packages/ui/src/tsconfig.out.json": { compilerOptions: { outDir: "../dist" } } },
      "ui/button",
    ],
  ])("%s", (_, manifest, files, expected) =>
    expect(workspace(manifest, files).write(BUTTON, APP, "ui")).toBe(expected),
  );
});

describe("a package as it is published", () => {
  const exports = { ".": "./src/index.ts", "./button": "./src/button.tsx" };
  const main = "src/index.ts";
  test.each([
    [{ exports, publishConfig: { exports: "./dist/index.js" } }, undefined],
    [{ exports, publishConfig: { exports: { ".": "./dist/index.js", "./button": "./dist/button.js" } } }, "ui/button"],
    [{ main, publishConfig: { main: "dist/index.js" } }, undefined],
    [{ main, publishConfig: { directory: "dist" } }, undefined],
    [{ main, files: ["src/index.ts"] }, undefined],
    [{ main, files: ["src"] }, "ui/src/button.tsx"],
  ])("%j gives %s", (manifest, expected) => {
    expect(workspace(manifest).write(BUTTON, APP, "ui")).toBe(expected);
    expect(workspace(manifest, app({ private: true })).write(BUTTON, APP, "ui")).toBeDefined();
  });
});

test.each([
  [{ jest: "^27.5.0" }, undefined],
  [{ "react-native": "0.76.1" }, undefined],
  [{ webpack: "4" }, undefined],
  [{ jest: "^29.0.0", webpack: "5" }, "ui/button"],
])("with %j, a subpath that only `exports` has is %s", (devDependencies, expected) => {
  const ui = { main: "src/index.ts", exports: { ".": "./src/index.ts", "./button": "./src/button.tsx" } };
  expect(workspace(ui, app({ devDependencies })).write(BUTTON, APP, "ui")).toBe(expected);
});

describe("an installed package with two builds", () => {
  const write = (devDependencies: object, files: Files = {}) =>
    sample({
      "package.json": { private: true, dependencies: { kit: "1" }, devDependencies },
      "node_modules/kit/package.json": { name: "kit", main: "lib/index.js", module: "es/index.js" },
      ...empty(...["es/index", "es/chip", "lib/index", "lib/chip"].map((name) => `node_modules/kit/${name}.js`)),
      ...files,
    }).write("node_modules/kit/es/chip.js", "a.js", "kit");

  test("is entered in the bundler's build", () => expect(write({ vite: "7" })).toBe("kit/es/chip"));
  test("is not, if tests load the other", () => expect(write({ vite: "7", jest: "30" })).toBeUndefined());
  test("is entered by a folder that chooses for each tool", () => {
    const chooser = { "node_modules/kit/chip/package.json": { main: "../lib/chip.js", module: "../es/chip.js" } };
    expect(write({ vite: "7", jest: "30" }, chooser)).toBe("kit/chip");
  });
});

test.each([
  [{}, "@ui/a"],
  [{ "jest.config.js": 'module.exports = { moduleNameMapper: { "\\\\.css$": "stub" } };' }, "@ui/a"],
  [{ "jest.config.js": 'module.exports = { moduleNameMapper: { "^@ui$": "<rootDir>/ui" } };' }, "./ui/a"],
  [{ "vite.config.js": "export default { resolve: { alias: entries } };" }, "./ui/a"],
])("beside %j, another alias than the example's gives %s", (files, expected) => {
  const paths = { "@ui": ["./ui/index.ts"], "@ui/*": ["./ui/*"] };
  const { write } = sample({ ...compiled({ paths }), ...empty("ui/index.ts", "ui/a.ts"), ...files });
  expect(write("ui/a.ts", "m.ts", "@ui")).toBe(expected);
});

test("`baseUrl` is used only where the example uses it", () => {
  const { write } = sample({
    ...compiled({ baseUrl: ".", paths: { "@ui": ["ui/index.ts"] } }),
    ...empty("ui/index.ts", "ui/a.ts"),
  });
  expect(["@ui", "ui"].map((like) => write("ui/a.ts", "m.ts", like))).toEqual(["./ui/a", "ui/a"]);
});

test("an extension that the compiler rewrites is written only in a relative path", () => {
  const paths = { "@ui": ["./ui/index.ts"], "@ui/*": ["./ui/*"] };
  const { write } = sample({
    "package.json": { type: "module" },
    ...compiled({ module: "nodenext", rewriteRelativeImportExtensions: true, paths }),
    ...empty("ui/index.ts", "ui/a.ts"),
  });
  expect(["@ui", "./ui/index.ts"].map((like) => write("ui/a.ts", "m.ts", like))).toEqual(["@ui/a.js", "./ui/a.ts"]);
});

test.each([
  [{ jsx: "preserve" }, "a.tsx", "./a.jsx"],
  [{ jsx: "preserve", noEmit: true }, "a.tsx", "./a.js"],
  [{ jsx: "react-jsx" }, "a.tsx", "./a.js"],
  [{ jsx: "react-jsx", allowJs: true }, "a.jsx", "./a.js"],
])("under %j, %s is named %s", (options, target, expected) => {
  expect(sample({ ...compiled(options), ...empty("b.ts", target) }).write(target, "m.ts", "./b.js")).toBe(expected);
});

test("`rootDirs` are crossed as the example crosses them", () => {
  const { write } = sample({
    ...compiled({ rootDirs: ["src", "made"] }),
    ...empty("src/a.ts", "made/b.ts", "made/c.ts"),
  });
  const written = ["./b", "../made/b", "./a"].map((like) => write("made/c.ts", "src/m.ts", like));
  expect(written).toEqual(["./c", "../made/c", undefined]);
});

test("an extension is kept where tools would complete the path differently", () => {
  expect(sample(empty("a.js", "a.mjs", "b.js")).write("a.js", "m.js", "./b", "require")).toBe("./a.js");
});

describe("a range means the workspace member", () => {
  const ui = { version: "2.1.0", exports: { ".": "./src/index.ts", "./button": "./src/button.tsx" } };
  const asking = (range: string, files: Files = {}) =>
    workspace(ui, { ...app({ dependencies: { ui: range } }), ...files });
  test.each([
    ["^2.0.0", true],
    ["workspace:^", true],
    ["link:../ui", true],
    ["^1.0.0", false],
    ["npm:other@2", false],
    ["github:someone/ui", false],
  ])("%s: %s", (range, isMember) => expect(asking(range).resolve("ui", APP) !== undefined).toBe(isMember));

  test("under pnpm, only if it is told to link", () => {
    const write = (more: string) =>
      asking("^2.0.0", { "pnpm-workspace.yaml": `packages: [packages/*]\n${more}` }).write(BUTTON, APP, "ui");
    expect([write(""), write("linkWorkspacePackages: true")]).toEqual([undefined, "ui/button"]);
  });
});

test("no subpath is added for a type checker that does not read `exports`", () => {
  const proposed = (moduleResolution: string) => {
    const files = { "packages/app/tsconfig.json": { compilerOptions: { moduleResolution } } };
    const { project, at, importer } = workspace({ main: "src/index.ts", exports: "./src/index.ts" }, files);
    return project.subpathFor(at(BUTTON), { specifier: "ui", importer: importer("packages/app/m.ts") })?.specifier;
  };
  expect([proposed("bundler"), proposed("node")]).toEqual(["ui/button", undefined]);
});
