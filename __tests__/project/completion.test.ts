import { COMPILED, empty, type Files, sample, workspace } from "./sample-project.ts";

/** The completed specifier, or why there is none. */
function completer({ project, importer }: ReturnType<typeof sample>) {
  return (specifier: string, from: string, loader?: "require") => {
    const completion = project.completeSpecifier(specifier, importer(from, loader));
    return completion.kind === "complete" ? completion.specifier : `(${completion.cause})`;
  };
}

describe("in JavaScript", () => {
  const app = sample({
    "package.json": { private: true, imports: { "#src/*": "./src/*", "#js/*": "./src/*.js", "#a": "./src/a.js" } },
    ...empty("index.js", "src/index.js", "src/a.js", "src/a.test.js", "src/b/index.js", "src/c.js", "src/c/index.js"),
    ...empty("src/data.json", "src/chart.js/index.js", "src/pick.ios.js", "src/pick.android.js", "src/own/lib/x.js"),
    "src/own/package.json": { main: "lib/x" },
    "node_modules/tools/package.json": { name: "tools" },
    "node_modules/tools/far/package.json": { main: "../lib/far" },
    ...empty(...["index", "get", "deep/index", "lib/far"].map((name) => `node_modules/tools/${name}.js`)),
    "node_modules/kit/package.json": { name: "kit", exports: { "./a": "./a.js", "./raw/*": "./*" } },
    ...empty("node_modules/kit/a.js"),
  });
  test.each([
    ["./a", "./a.js"],
    ["./a.js", "./a.js"],
    ["./a.test", "./a.test.js"],
    ["./b", "./b/index.js"],
    ["./c", "./c.js"],
    ["./c/", "./c/index.js"],
    [".", "./index.js"],
    ["..", "../index.js"],
    ["./chart.js", "./chart.js/index.js"],
    ["./data", "./data.json"],
    ["./own", "./own/lib/x.js"],
    ["#src/b", "#src/b/index.js"],
    ["#js/a", "#js/a"],
    ["#a", "#a"],
    ["tools", "tools"],
    ["tools/get", "tools/get.js"],
    ["tools/deep", "tools/deep/index.js"],
    ["tools/far", "tools/lib/far.js"],
    ["kit/a", "kit/a"],
    ["kit/raw/a", "kit/raw/a.js"],
    ["fs/promises", "fs/promises"],
    ["absent", "absent"],
    ["absent/deep", "(unresolved)"],
    ["./missing", "(unresolved)"],
    ["./pick", "(platform)"],
  ])("%s is completed as %s", (specifier, expected) => {
    expect(completer(app)(specifier, "src/main.js", "require")).toBe(expected);
  });

  test("JSON is told apart", () => {
    expect(app.project.completeSpecifier("./data", app.importer("src/main.js"))).toMatchObject({ isJson: true });
  });
});

describe("in TypeScript", () => {
  const under = (compilerOptions: object, files: Files = {}) =>
    completer(
      sample({
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] }, ...compilerOptions } },
        ...empty("a.ts", "b/index.tsx", "c.d.ts"),
        ...files,
      }),
    );
  test.each([
    [{}, "./a", "./a.js"],
    [{}, "@/b", "@/b/index.js"],
    [{ jsx: "preserve" }, "./b", "./b/index.jsx"],
    [{ allowImportingTsExtensions: true, noEmit: true }, "./b", "./b/index.tsx"],
    [{ allowImportingTsExtensions: true, noEmit: true }, "./c", "./c.js"],
    [{ rewriteRelativeImportExtensions: true }, "./a", "./a.ts"],
    [{ rewriteRelativeImportExtensions: true }, "@/a", "@/a.js"],
  ])("under %j, %s is completed as %s", (options, specifier, expected) => {
    expect(under(options)(specifier, "main.ts")).toBe(expected);
  });
});

test("a path into a build names the output", () => {
  expect(completer(workspace({}, COMPILED))("ui/dist/forms", "packages/app/main.js")).toBe("ui/dist/forms/index.js");
});

test("a folder that chooses a build for each tool is not completed", () => {
  const app = sample({
    "package.json": { private: true, devDependencies: { vite: "7", jest: "30" } },
    "node_modules/kit/package.json": { name: "kit" },
    "node_modules/kit/Chip/package.json": { module: "./index.js", main: "../node/Chip.js" },
    ...empty("node_modules/kit/Chip/index.js", "node_modules/kit/node/Chip.js"),
  });
  expect(completer(app)("kit/Chip", "main.js")).toBe("(resolver)");
});

test("a package's name stays a name where `paths` mirrors it", () => {
  const app = workspace({}, { "tsconfig.json": { compilerOptions: { paths: { "*": ["./packages/*/src"] } } } });
  expect(completer(app)("ui", "packages/app/main.ts")).toBe("ui");
});
