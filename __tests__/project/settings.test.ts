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

const typescript = (range: string): Files => ({ "package.json": { devDependencies: { typescript: range } } });

test.each([
  [{ composite: true, isolatedModules: true }, "7", { declaration: true, preserveConstEnums: true }],
  [{}, "^5.4.0", { strictNullChecks: false, useDefineForClassFields: false, declaration: false, checkJs: false }],
  [{}, "^6.0.0", { strictNullChecks: true, useDefineForClassFields: true, preserveConstEnums: false }],
  [{ strict: true, target: "ES2022" }, "5", { strictNullChecks: true, useDefineForClassFields: true }],
  [
    { strict: true, strictNullChecks: false, target: "es6" },
    "7",
    { strictNullChecks: false, useDefineForClassFields: false },
  ],
  [
    { module: "node16", experimentalDecorators: true },
    "5",
    { useDefineForClassFields: true, experimentalDecorators: true },
  ],
])("the options %j of TypeScript %s give %j", (options, range, expected) =>
  expect(settingsOf("a.ts", { ...compiled(options), ...typescript(range) })).toMatchObject(expected),
);

test("a tsconfig may have any kind of space, and the escapes of a string in code", () => {
  const text = '\uFEFF{\u00A0"compilerOptions":\u3000{ // it\'s "on"\n\u200B"checkJs": true, "jsxFactory": "\\h" } }';
  expect(settingsOf("a.ts", { "tsconfig.json": text })).toMatchObject({ checkJs: true, jsxFactories: ["h"] });
});

const unemitted = compiled({ noEmit: true, allowImportingTsExtensions: true });

test.each([
  ["src/a.ts", esm({ scripts: { start: "node --watch src/main.ts" } }), "yes"],
  ["src/a.ts", esm({ scripts: { test: "node --test 'src/**/*.test.ts'" } }), "yes"],
  ["src/a.ts", esm({ scripts: { start: "node --import tsx src/main.ts" }, devDependencies: { tsx: "4" } }), "no"],
  ["src/a.ts", esm({ scripts: { build: "node tools/build.ts && vite build" } }), "no"],
  ["tools/a.ts", esm({ scripts: { build: "node tools/build.ts && vite build" } }), "yes"],
  ["a.ts", { ...esm(), ...unemitted }, "yes"],
  ["a.ts", { ...esm({ devDependencies: { vite: "7" } }), ...unemitted }, "no"],
  ["a.ts", { ...esm(), ...compiled({ erasableSyntaxOnly: true }) }, "no"],
  ["a.ts", esm(), "maybe"],
])("whether Node strips the types of %s under %j: %s", (file, files, stripsTypes) => {
  expect(settingsOf(file, files)).toMatchObject({ stripsTypes, keepsImports: stripsTypes === "yes" });
});

test.each([
  [{ scripts: { start: "node src/main.js" } }, "node"],
  [{}, "unclear"],
  [{ scripts: { start: "node src/main.js" }, devDependencies: { webpack: "5" } }, "unclear"],
  [{ devDependencies: { webpack: "5" } }, undefined],
  [{ type: "commonjs" }, undefined],
])("under %j, ES syntax that Node detects has the interop %s", (manifest, expected) => {
  expect(settingsOf("src/a.js", { "package.json": manifest }).detectedInterop).toBe(expected);
});
