import { type Files, sample } from "./sample-project.ts";

/** The limits of an application with these tools, and one of its files. */
function around(manifest: object, files: Files = {}, file = "src/a.ts", loader?: "require") {
  const app = sample({ "package.json": { private: true, ...manifest }, ...files });
  return { limits: app.project.limits, importer: app.importer(file, loader) };
}

const using = (...tools: string[]) => ({ devDependencies: Object.fromEntries(tools.map((tool) => [tool, "99"])) });
const MAPPER = String.raw`module.exports = { moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^@/(.*)$": "src/$1" } };`;

test.each([
  [["vite"], {}, "./b.js", undefined],
  [["webpack"], {}, "./b.js", "webpack"],
  [["webpack"], { "webpack.config.js": "exports.resolve = { extensionAlias: {} };" }, "./b.js", undefined],
  [["jest"], { "jest.config.js": MAPPER }, "./b.js", undefined],
  [["jest"], { "jest.config.js": MAPPER }, "@/b.js", "jest"],
])("with %j and %j, the output name %s is refused by %s", (tools, files, specifier, expected) => {
  const { limits, importer } = around(using(...tools), files);
  expect(limits.againstOutputName(specifier, importer)).toBe(expected);
});

test.each([
  [["next"], {}, undefined],
  [["next", "jest"], {}, "jest"],
  [["next", "jest"], { "jest.config.js": MAPPER }, undefined],
  [["vite"], {}, "vite"],
  [["vite"], { "vite.config.js": 'export default { resolve: { alias: { "@": "/src" } } };' }, undefined],
  [["vite"], { "vite.config.js": 'import paths from "vite-tsconfig-paths";' }, undefined],
  [["react-scripts"], {}, "react-scripts"],
])("with %j and %j, an alias is refused by %s", (tools, files, expected) => {
  const { limits, importer } = around(using(...tools), files);
  expect(limits.againstAlias("@/*", importer)).toBe(expected);
});

test.each([
  [">=14", "a.mjs", true],
  ["^12.20 || >=14.14", "a.mjs", false],
  ["^12.20 || >=14.14", "a.cjs", true],
  [">=16", "a.cjs", false],
  ["*", "a.cjs", false],
])("under engines %s, the prefix in %s is refused: %s", (node, file, isRefused) => {
  const { limits, importer } = around({ engines: { node } }, {}, file);
  expect(limits.againstPrefix(importer) !== undefined).toBe(isRefused);
});

test.each([
  [{ engines: { node: ">=22.12" } }, false],
  [{ engines: { node: ">=20.19" } }, true],
  [{ name: "published", private: false }, true],
  [using("webpack"), false],
  [using("webpack", "jest"), true],
  [{ ...using("webpack"), jest: { transformIgnorePatterns: ["node_modules/(?!kit)"] } }, false],
])("with %j, requiring an ES module is refused: %s", (manifest, isRefused) => {
  const { limits, importer } = around(manifest, {}, "a.js", "require");
  expect(limits.againstEsm("kit/a", importer) !== undefined).toBe(isRefused);
});
