import { empty, type Files, workspace } from "./sample-project.ts";

const BUTTON = "packages/ui/src/button.tsx";
const SOURCE = { exports: "./src/index.ts" };
const built = (build: string) => ({ exports: "./dist/index.js", scripts: { build } });
const checkedBy = (compilerOptions: object) => ({ "packages/app/tsconfig.json": { compilerOptions } });

function ask(manifest: object, files: Files, specifier = "ui") {
  const { project, at, importer } = workspace(manifest, files);
  const like = { specifier, importer: importer("packages/app/main.ts") };
  expect(project.specifierFor(at(BUTTON), like.importer, like)).toBeUndefined();
  const why = project.whyUnreachable({ specifier: "./button", importer: importer("packages/ui/src/index.ts") }, like);
  return { ...why, isAddable: project.subpathFor(at(BUTTON), like) !== undefined };
}

test("only a missing entry can be added", () => {
  expect(ask(SOURCE, {})).toEqual({ cause: "no-export", package: "ui", isAddable: true });
});

test.each<[object, object, Files]>([
  [{ cause: "bundle", tool: "tsup" }, built("tsup src/index.ts"), {}],
  [{ cause: "bundle", tool: "vite" }, { main: "dist/ui.js", scripts: { build: "vite build" } }, {}],
  [
    { cause: "bundle", tool: "tsdown" },
    { ...built("tsdown"), exports: { development: "./src/index.ts", default: "./dist/index.js" } },
    {},
  ],
  [{ cause: "bundle" }, { ...built("tsdown"), ...SOURCE, publishConfig: { exports: "./dist/index.js" } }, {}],
  [{ cause: "unknown-build" }, built("make"), {}],
  [{ cause: "generated-exports", exportsWriter: "tsdown" }, built("tsdown --unbundle --exports"), {}],
  [{ cause: "not-published" }, { ...SOURCE, files: ["src/index.ts"] }, {}],
  [
    { cause: "resolver", tool: expect.stringContaining("node10") },
    { ...SOURCE, main: "src/index.ts" },
    checkedBy({ moduleResolution: "node" }),
  ],
  [{ cause: "alias" }, SOURCE, checkedBy({ moduleResolution: "bundler", paths: { ui: ["../ui/src/index.ts"] } })],
  [
    { cause: "alias" },
    { ...built("tsc -p tsconfig.types.json && webpack"), exports: { ".": "./dist/index.js", "./*": "./dist/*.js" } },
    {
      ...checkedBy({ moduleResolution: "node", paths: { ui: ["../ui/dist/types"] } }),
      "packages/ui/tsconfig.types.json": { compilerOptions: { emitDeclarationOnly: true, outDir: "dist/types" } },
    },
  ],
  [
    { cause: "conditions" },
    { exports: { ".": "./src/index.ts", "./button": { browser: "./src/web.ts", default: "./src/button.tsx" } } },
    empty("packages/ui/src/web.ts"),
  ],
])("the cause is %j", (cause, manifest, files) => {
  expect(ask(manifest, files)).toMatchObject({ ...cause, package: "ui", isAddable: false });
});

test("a package behind another one must be a dependency", () => {
  const files = { "packages/app/package.json": { name: "app", dependencies: { kit: "*" } } };
  expect(ask(SOURCE, files, "kit").cause).toBe("not-a-dependency");
});

test.each([
  ["tsdown", "tsdown.config.ts", "{ unbundle: true }"],
  ["tsup", "tsup.config.ts", '{ entry: ["src/**/*"], bundle: false }'],
  ["rollup -c", "rollup.config.js", "{ output: { preserveModules: true } }"],
  ["vite build", "vite.config.ts", "{ build: { rollupOptions: { output: { preserveModules: true } } } }"],
  ["unbuild", "build.config.ts", '{ entries: [{ builder: "mkdist", input: "./src" }] }'],
])("the setting that is named for %s lets a subpath be added", (command, name, config) => {
  const files = { [`packages/ui/${name}`]: `export default ${config};` };
  expect(ask(built(command), files)).toMatchObject({ cause: "no-export", isAddable: true });
});
