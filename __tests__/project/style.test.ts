import path from "node:path";
import { type Files, sample } from "./sample-project.ts";

function styleOf(files: Files, file = "src/a.ts") {
  const { project, at } = sample({ [file]: "", ...files });
  return project.houseStyleOf(at(file));
}

const installed = (name: string, text: string): Files => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0" },
  [`node_modules/${name}/index.js`]: text,
});

describe("layout", () => {
  const narrow = { printWidth: 60, singleQuote: true };

  test.each<Files>([
    { ".prettierrc": narrow },
    { ".prettierrc": "printWidth: 60\nsingleQuote: true" },
    { ".prettierrc.json5": "{printWidth: 60, /* narrow */ singleQuote: true,}" },
    { ".prettierrc.toml": "printWidth = 60\nsingleQuote = true" },
    { "package.json": { prettier: narrow } },
    { "prettier.config.ts": "const width = 60; export default { printWidth: width, singleQuote: true } satisfies C;" },
    { "package.json": { prettier: "house" }, ...installed("house", `module.exports = ${JSON.stringify(narrow)}`) },
    {
      ".prettierrc.cjs": 'module.exports = { ...require("house"), printWidth: 60 }',
      ...installed("house", "exports.printWidth = 100; exports.singleQuote = true;"),
    },
    {
      ".prettierrc": {
        overrides: [
          { files: "*.ts", options: narrow },
          { files: "*.js", options: { semi: false } },
        ],
      },
    },
    { ".prettierrc": { semi: false }, "src/.prettierrc": narrow },
    { ".prettierrc": { singleQuote: true }, ".editorconfig": "[*.{js,ts}]\nmax_line_length = 60" },
    { ".oxfmtrc.json": narrow },
    {
      "oxfmt.config.ts": 'import { make } from "./base.ts"; export default make({ printWidth: 60 });',
      "base.ts": "export function make(more = {}) { return defineConfig({ singleQuote: true, ...more }); }",
    },
    {
      "biome.json": { formatter: { lineWidth: 60 }, javascript: { formatter: { quoteStyle: "single" } } },
      "src/biome.jsonc": { extends: "//" },
    },
    { ".prettierrc": {}, ".eslintrc": { rules: { "prettier/prettier": ["error", narrow] } } },
  ])("is read from %j", (files) => {
    expect(styleOf(files).layout).toMatchObject({ width: 60, quote: "'", semicolon: true });
  });

  test.each<Files>([
    { ".prettierrc.js": 'module.exports = { ...require("absent"), semi: false }' },
    { ".prettierrc.js": "module.exports = { semi: false, printWidth: process.env.CI ? 80 : 100 }" },
    { ".prettierrc.js": "const loop = () => ({ ...loop() }); module.exports = { ...loop(), semi: false }" },
  ])("has no default for what cannot be read in %j", (files) => {
    const { semicolon, width } = styleOf(files).layout;
    expect([semicolon, width]).toEqual([false, undefined]);
  });

  test.each([".prettierrc", ".prettierrc.js", ".prettierrc.toml", "biome.json", ".editorconfig", "eslint.config.js"])(
    "a broken %s sets nothing",
    (name) => expect(styleOf({ [name]: "{ ] = [" }).layout).toEqual({}),
  );

  test("a config is not run", () => {
    const config = 'process.exit(1); throw new Error("ran"); module.exports = { tabWidth: 3 };';
    expect(styleOf({ ".prettierrc.cjs": config }).layout.tabWidth).toBe(3);
  });

  test.each<Files>([
    { ".prettierrc": {}, ".prettierignore": "src" },
    { "biome.json": { formatter: { enabled: false } } },
    { "biome.json": { files: { includes: ["**", "!src"] } } },
    { "biome.json": { formatter: { ignore: ["*.ts"] } } },
  ])("no formatter applies under %j", (files) => expect(styleOf(files).formatter).toBeUndefined());

  test("ESLint's own rules count where there is no formatter", () => {
    const rules = { "@stylistic/quotes": [2, "single"], semi: [1, "never"], "max-len": [2, { code: 99 }], indent: 0 };
    expect(styleOf({ ".eslintrc.json": { rules } }).layout).toEqual({ quote: "'", semicolon: false, width: 99 });
  });
});

describe("restricted imports", () => {
  const rules = '{ "no-restricted-imports": ["error", "old"] }';
  const forbids = (files: Files, use = {}) =>
    styleOf(files).restrictionOn({ specifier: "old", name: "a", ...use }) !== undefined;
  const flat = (list: string): Files => ({ "eslint.config.mjs": `const rules = ${rules}; export default ${list};` });
  const older = { ".eslintrc.json": `{ "rules": ${rules} }` };

  test.each<[Files, boolean]>([
    [older, true],
    [{ ...older, "src/.eslintrc.yaml": "root: true" }, false],
    [{ ...older, "src/.eslintrc": { rules: { "no-restricted-imports": "warn" } } }, true],
    [{ ...older, "src/.eslintrc": { rules: { "no-restricted-imports": "off" } } }, false],
    [{ ...older, ".eslintignore": "src/" }, false],
    [{ ".eslintrc": { extends: "./.eslintrc" } }, false],
    [
      {
        "package.json": { eslintConfig: { extends: "@acme" } },
        ...installed("@acme/eslint-config", `module.exports = { rules: ${rules} }`),
      },
      true,
    ],
    [
      {
        ".eslintrc": { overrides: [{ files: "src/**", extends: "plugin:acme/strict" }] },
        ...installed("eslint-plugin-acme", `module.exports = { configs: { strict: { rules: ${rules} } } }`),
      },
      true,
    ],
    [{ ".oxlintrc.json": `{ "overrides": [{ "files": ["*.ts"], "rules": ${rules} }] }` }, true],
    [{ "oxlint.config.ts": `export default defineConfig(merge(unknown, { rules: ${rules} }));` }, true],
    [flat("[{ rules }]"), true],
    [flat("Promise.all([{ rules }]).then((all) => all.flat())"), true],
    [flat('[{ files: ["*.ts"], rules }]'), false],
    [flat('[{ ignores: ["src/"] }, { rules }]'), false],
    [flat('defineConfig([globalIgnores(["src"]), { rules }])'), false],
    [flat('tseslint.config(unknown, ...more, { files: ["**/*.ts"], extends: [{ rules }] })'), true],
    [flat('[{ rules }].map((each) => ({ ...each, files: ["test/**"] }))'), false],
    [flat("preset({ rules }).append({})"), true],
    [
      {
        "biome.json": {
          linter: { rules: { style: { noRestrictedImports: { level: "error", options: { paths: { old: "No" } } } } } },
        },
      },
      true,
    ],
  ])("under %j: %s", (files, expected) => expect(forbids(files)).toBe(expected));

  test.each<[object, object, boolean]>([
    [{ paths: [{ name: "old", importNames: ["b"] }] }, {}, false],
    [{ paths: [{ name: "old", importNames: ["b"] }] }, { name: "*" }, true],
    [{ paths: [{ name: "old", allowTypeImports: true }] }, { isType: true }, false],
    [{ patterns: ["old/*", "!old/kept"] }, { specifier: "old/kept" }, false],
    [{ patterns: ["old/*", "!old/kept"] }, { specifier: "old/deep/er" }, true],
    [{ patterns: [{ group: ["../*"] }] }, { specifier: "../up.js" }, true],
    [{ patterns: [{ regex: "^OLD$", importNamePattern: "^a" }] }, {}, true],
    [{ patterns: [{ regex: "(" }] }, {}, false],
  ])("%j and %j: %s", (options, use, expected) => {
    expect(forbids({ ".eslintrc": { rules: { "no-restricted-imports": [2, options] } } }, use)).toBe(expected);
  });

  test("a zone forbids files, however they are spelled", () => {
    const zones = [{ target: "./src/cart", from: "./src", except: ["./cart"] }];
    const { project, at } = sample({ ".eslintrc": { rules: { "import/no-restricted-paths": [2, { zones }] } } });
    const { restrictionOn } = project.houseStyleOf(at("src/cart/a.ts"));
    const configFor = (target: string) => restrictionOn({ specifier: "#x", target: at(target) })?.path;
    expect(path.basename(configFor("src/user/b.ts") ?? "")).toBe(".eslintrc");
    expect(configFor("src/cart/b.ts")).toBeUndefined();
  });
});
