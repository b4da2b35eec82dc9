import { migrate } from "../../dist/src/index.js";
import { layJson } from "./sample-project.ts";

const barrelIn = (folder: string) => ({
  [`${folder}/index.js`]: 'export { value } from "./value.js";\n',
  [`${folder}/value.js`]: "export const value = 1;\n",
});
const importOf = (specifier: string) => `import { value } from "${specifier}";\nconsole.log(value);\n`;

const APP = { name: "app", private: true, dependencies: { "@acme/ui": "*", vite: "7" } };

/** An app with three barrels: one behind an alias, one behind a path, and a workspace package. */
const WORKSPACE = {
  "package.json": { private: true, workspaces: ["app", "ui"] },
  "ui/package.json": { name: "@acme/ui", exports: { ".": "./src/index.js", "./value": "./src/value.js" } },
  "app/package.json": APP,
  "app/jsconfig.json": { compilerOptions: { moduleResolution: "bundler", paths: { "@/*": ["./src/*"] } } },
  ...barrelIn("ui/src"),
  ...barrelIn("app/src/flags"),
  ...barrelIn("app/src/env"),
  "app/stub.js": "export const value = 2;\n",
  "app/src/by-alias.js": importOf("@/flags"),
  "app/src/by-path.js": importOf("./env"),
  "app/src/by-name.js": importOf("@acme/ui"),
};

/** The imports that stay because of these files. */
async function heldBy(files: object, options = {}): Promise<string> {
  const cwd = layJson({ ...WORKSPACE, ...files });
  const result = await migrate({
    transforms: ["flatten-reexports"],
    cwd,
    paths: ["app/src"],
    dryRun: true,
    ...options,
  });
  expect(result.findings.filter(({ reason }) => reason !== "configured")).toEqual([]);
  expect(result.findings.length + result.files.length).toBe(3);
  return result.findings.map(({ file }) => /by-(\w+)/.exec(file)?.[1]).join();
}

const inScript = (body: string) => heldBy({ "app/tool.config.js": `module.exports = { ${body} };` });

test.each([
  ["alias", 'alias: { "@/flags": "./stub.js" }'],
  ["alias", 'alias: { "@/flags$": path.resolve(__dirname, "stub.js") }'],
  ["alias", 'alias: { "@/flags": isTest ? "./stub.js" : "./src/flags" }'],
  ["alias", 'alias: { "@/flags": false }'],
  ["alias", 'alias: [{ find: /^@\\/flags$/, replacement: fromRoot("stub.js") }]'],
  ["alias", 'plugins: [["module-resolver", { alias: { "^@/(fl.*)": "./mocks/\\\\1" } }]]'],
  ["alias", 'chain(config) { config.resolve.alias.set("@/flags", stub); }'],
  ["alias", 'resolveRequest(context, name) { if (name === "@/flags") return stub; }'],
  ["alias", 'moduleNameMapper: { "^@/flags/value": "<rootDir>/stub.js", "^@/(.*)$": "<rootDir>/src/$1" }'],
  ["path", 'moduleNameMapper: { env: "<rootDir>/stub.js" }'],
  ["path", 'moduleNameMapper: { "env/value(\\\\.js)?$": "<rootDir>/stub.js" }'],
  ["path", 'alias: { [path.join(__dirname, "src/env/index.js")]: "./stub.js" }'],
  ["path", 'plugins: [new webpack.NormalModuleReplacementPlugin(/src\\/env\\/index\\.js/, "./stub.js")]'],
  ["path", 'external: [path.resolve("src/env/index.js")]'],
  ["name", 'shared: ["@acme/ui"]'],
  ["name", 'shared: { ...require("./package.json").dependencies }'],
  ["name", "external: Object.keys(manifest.peerDependencies)"],
  ["name", 'externals: { "@acme/ui": "AcmeUi" }'],
  ["name", 'optimizeDeps: { include: ["@acme/ui"] }'],
  ["name", 'moduleNameMapper: { "^@acme/ui$": "<rootDir>/../ui/src/index.js" }'],
  ["name", 'alias: { "@acme/ui": path.resolve(__dirname, "../ui/src/index.js") }'],
])("the import by %s stays under %s", async (held, body) => {
  expect(await inScript(body)).toBe(held);
});

test.each([
  'moduleNameMapper: { "^@/(.*)$": "<rootDir>/src/$1", "^(\\\\.{1,2}/.*)\\\\.js$": "$1", "\\\\.css$": "styles" }',
  'moduleNameMapper: { "^@acme/ui$": "<rootDir>/../ui/src", "^@acme/ui/(.*)$": "<rootDir>/../ui/src/$1" }',
  'alias: { "@": fileURLToPath(new URL("./src", import.meta.url)), "@acme/ui": fromRoot("ui/src") }',
  'alias: { "@": paths.source }',
  'alias: { "@/": __dirname + "/src/" }',
  'alias: [{ find: /^@\\//, replacement: "/src/" }]',
  'transpilePackages: ["@acme/ui"], name: "@acme/ui", entry: "./src/env/index.js", setupFiles: ["./src/env"]',
  'rules: [{ test: /\\.js$/, include: /env/ }], transform: { "^.+\\\\.js$": "babel-jest" }',
  "external: [/^@acme\\//]",
  'moduleNameMapper: { "(": "<rootDir>/stub.js" }',
])("nothing stays under %s", async (body) => {
  expect(await inScript(body)).toBe("");
});

test.each([
  ["alias", { "app/package.json": { ...APP, jest: { moduleNameMapper: { "^@/flags$": "<rootDir>/stub.js" } } } }],
  ["alias", { "app/.babelrc": '// Tests\n{ "plugins": [["module-resolver", { "alias": { "@/flags": "./stub" } }]] }' }],
  ["path", { "app/project.json": { fileReplacements: [{ replace: "app/src/env/index.js", with: "app/stub.js" }] } }],
  ["name", { "app/module-federation.config.js": 'export default { name: "app" };' }],
  ["name", { "app/build.js": 'require("esbuild").build({ external: ["@acme/ui"] });' }],
  ["name", { "app/vite.config.js": 'import "./shared.js";', "app/shared.js": 'export const shared = ["@acme/ui"];' }],
  ["", { "ui/vite.config.js": 'export default { alias: { "@": "./src" } };' }],
  ["", { "app/package.json": { ...APP, resolutions: { "@acme/ui": "1.0.0" } }, "app/.swcrc": "not: json" }],
])("the import by %j stays beside %j", async (held, files) => {
  expect(await heldBy(files)).toBe(held);
});

test("--add-exports gives no subpath that gets past a config", async () => {
  const files = {
    "ui/package.json": { name: "@acme/ui", exports: { ".": "./src/index.js" } },
    "app/webpack.prod.js": 'module.exports = { shared: ["@acme/ui"] };',
  };
  expect(await heldBy(files, { addExports: true, paths: ["."] })).toBe("name");
});
