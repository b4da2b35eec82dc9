import { type Files, sample } from "./sample-project.ts";

const esm = (more = {}): Files => ({ "package.json": { type: "module", ...more } });
const compiled = (compilerOptions: object): Files => ({ "tsconfig.json": { compilerOptions } });

function settingsOf(file: string, files: Files) {
  const { project, at } = sample(files);
  return project.settingsOf(at(file));
}

test.each([
  ["a.js", esm(), "node", "esm"],
  ["a.mjs", {}, "node", "esm"],
  ["a.ts", { ...esm(), ...compiled({ module: "NodeNext" }) }, "node", "esm"],
  ["a.ts", compiled({ module: "nodenext" }), "bundler", "commonjs"],
  ["a.ts", { ...esm(), ...compiled({ module: "commonjs" }) }, "bundler", "commonjs"],
  ["a.ts", { ...esm(), ...compiled({ module: "esnext", moduleResolution: "bundler" }) }, "bundler", "esm"],
  ["a.js", esm({ devDependencies: { vite: "*" } }), "bundler", "esm"],
  ["a.js", { ...esm(), ".babelrc": "{}" }, "bundler", "esm"],
  ["a.mjs", esm({ scripts: { build: "webpack" } }), "unclear", "esm"],
  ["p/a.js", { "vite.config.js": "", "p/package.json": { name: "p", type: "module" } }, "unclear", "esm"],
  ["a.cjs", esm(), "bundler", "commonjs"],
  ["old/a.js", { ...esm(), "old/package.json": { type: "commonjs" } }, "bundler", "commonjs"],
])("%s under %j has %s interop and is %s", (file, files, interop, format) => {
  expect(settingsOf(file, files)).toMatchObject({ interop, format });
});

test("--interop overrides, and equal settings are one object", () => {
  const { project, at } = sample(esm(), { interop: "bundler" });
  expect(project.settingsOf(at("a.js")).interop).toBe("bundler");
  expect(project.settingsOf(at("x/b.mjs"))).toBe(project.settingsOf(at("a.js")));
});

test.each([
  [{}, { markImportedTypes: false, keepsImports: false, isolatedModules: false, jsxFactories: ["React"] }],
  [{ verbatimModuleSyntax: true }, { markImportedTypes: true, keepsImports: true, isolatedModules: true }],
  [{ importsNotUsedAsValues: "preserve" }, { markImportedTypes: false, keepsImports: true }],
  [{ emitDecoratorMetadata: true }, { emitDecoratorMetadata: true }],
  [{ jsx: "react-jsx" }, { jsxFactories: [] }],
  [{ jsx: "react", jsxFactory: "preact.h", jsxFragmentFactory: "Fragment" }, { jsxFactories: ["preact", "Fragment"] }],
  [{ reactNamespace: "Inferno" }, { jsxFactories: ["Inferno"] }],
])("the options %j give %j", (options, expected) =>
  expect(settingsOf("a.ts", compiled(options))).toMatchObject(expected),
);

test.each([{}, { "tsconfig.json": { extends: "absent" } }])(
  "types are marked where options are unknown: %j",
  (files) => {
    expect(settingsOf("a.ts", files).markImportedTypes).toBe(true);
  },
);
