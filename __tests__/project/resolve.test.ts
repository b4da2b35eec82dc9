import { empty, sample, utf16, workspace } from "./sample-project.ts";

const APP = "packages/app/main.js";

describe("relative specifiers", () => {
  const { resolve, resolution } = sample({
    ".gitignore": "built.js",
    ...empty("a.ts", "b.tsx", "c.d.ts", "d.mts", "e.js", "e.d.ts", "e/index.js", "f/index.ts", "g.css", "h.json"),
    ...empty("built.js", "built.ts", "both.js", "both.ts", "i j.js", "k.ios.js", "k.android.js", "l.js", "l.web.js"),
    ...empty("m/lib/start.js", "n.service.ts"),
    "m/package.json": { main: "lib/start" },
    "link.js": { link: "e.js" },
  });
  test.each([
    ["./a.js", "a.ts"],
    ["./a", "a.ts"],
    ["./a.ts", "a.ts"],
    ["./b.js", "b.tsx"],
    ["./c.js", "c.d.ts"],
    ["./d.mjs", "d.mts"],
    ["./e", "e.js"],
    ["./e/", "e/index.js"],
    ["./f", "f/index.ts"],
    ["./g.css", "g.css"],
    ["./h", "h.json"],
    ["./built.js", "built.ts"],
    ["./both.js", "both.js"],
    ["./i%20j.js", "i j.js"],
    ["./m", "m/lib/start.js"],
    ["./n.service", "n.service.ts"],
    ["./link.js", "e.js"],
    ["fs", "node:fs"],
    ["node:test", "node:test"],
    ["./e.js?raw", undefined],
    ["raw-loader!./e.js", undefined],
    ["./lost.js", undefined],
    ["", undefined],
  ])("%s is %s", (specifier, path) => expect(resolve(specifier, "main.js")).toBe(path));

  test("TypeScript prefers its own files", () => expect(resolve("./both.js", "main.ts")).toBe("both.ts"));
  test("declarations stand beside", () => expect(resolution("./e.js", "main.js").declarations).toBe("e.d.ts"));
  test("platform suffixes are variants", () => {
    expect(resolution("./k", "main.js")).toEqual({ path: "k.ios.js", variants: ["k.android.js"] });
    expect(resolution("./l", "main.js")).toEqual({ path: "l.js", variants: ["l.web.js"] });
    expect(resolution("./k.ios", "main.js").variants).toBeUndefined();
  });
});

describe("tsconfig", () => {
  test("paths come through a list of bases, for files outside `include` too", () => {
    const { resolve } = sample({
      "tsconfig.json": utf16('{"extends":["absent/base","./conf/base","shared"], /* c */ "include":["src"],}'),
      "conf/base.json": { compilerOptions: { paths: { "@/*": ["../no/*", "../src/*"], "@/x/*": ["../x/*"] } } },
      "node_modules/shared/tsconfig.json": { compilerOptions: { moduleSuffixes: [".tv", ""] } },
      ...empty("src/a.ts", "src/x/b.ts", "x/b.ts", "src/c.ts", "src/c.tv.ts"),
    });
    expect(["@/a", "@/x/b", "@/c"].map((each) => resolve(each, "test/t.ts"))).toEqual([
      "src/a.ts",
      "x/b.ts",
      "src/c.tv.ts",
    ]);
  });

  test("a solution hands each file to the reference that includes it", () => {
    const config = (folder: string) => ({
      include: [folder],
      compilerOptions: { paths: { "~/*": [`./${folder}/*`] } },
    });
    const { resolve } = sample({
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }] },
      "tsconfig.app.json": config("src"),
      "tsconfig.node.json": config("tools"),
      ...empty("src/a.ts", "tools/a.ts"),
    });
    const found = ["src/m.ts", "tools/m.ts", "test/m.ts"].map((from) => resolve("~/a", from));
    expect(found).toEqual(["src/a.ts", "tools/a.ts", "src/a.ts"]);
  });

  test("a jsconfig's baseUrl does not hide built-ins", () => {
    const { resolve } = sample({
      "jsconfig.json": { compilerOptions: { baseUrl: "s" } },
      ...empty("s/a.js", "s/os.js"),
    });
    expect([resolve("a", "m.js"), resolve("os", "m.js")]).toEqual(["s/a.js", "node:os"]);
  });

  test("custom conditions apply to a self-reference", () => {
    const { resolve } = sample({
      "package.json": { name: "me", exports: { mine: "./code/start.ts", default: "./start.js" } },
      "tsconfig.json": { compilerOptions: { customConditions: ["mine"] } },
      ...empty("code/start.ts", "start.js"),
    });
    expect(resolve("me", "m.ts")).toBe("code/start.ts");
  });
});

test("--alias stands for a folder or a file", () => {
  const { resolve } = sample(empty("src/a.js", "src/index.js", "db.js"), { alias: ["@=src", "db=db.js"] });
  expect(["@/a", "@", "db", "@a"].map((each) => resolve(each, "m.js"))).toEqual([
    "src/a.js",
    "src/index.js",
    "db.js",
    undefined,
  ]);
  expect(() => sample({}, { alias: ["@"] })).toThrow(/FROM=TO/);
});

test("`imports` and `browser` give variants", () => {
  const { resolution } = sample({
    "package.json": {
      imports: { "#env": { browser: "./b.js", default: "./n.js" }, "#lib/*": "./lib/*.js", "#os": "os" },
      browser: { "./io.js": "./b.js" },
    },
    ...empty("b.js", "n.js", "io.js", "lib/a.js"),
  });
  expect(["#env", "#lib/a", "#os", "./io"].map((each) => resolution(each, "m.js"))).toEqual([
    { path: "n.js", variants: ["b.js"] },
    { path: "lib/a.js" },
    { path: "node:os" },
    { path: "io.js", variants: ["b.js"] },
  ]);
});

describe("a workspace that is not built", () => {
  const dual = { types: "./dist/types/index.d.ts", import: "./dist/esm/index.mjs", require: "./dist/cjs/index.cjs" };
  test.each([
    ["two builds", { exports: dual }, {}],
    [
      "a stale build and a link",
      { exports: dual },
      { "packages/ui/dist/esm/index.mjs": "", "node_modules/ui": { link: "packages/ui" } },
    ],
    ["a bundle", { main: "dist/ui.umd.js" }, {}],
    ["a source condition", { exports: { development: "./src/index.ts", default: "./dist/index.js" } }, {}],
    ["pnpm", { main: "lib" }, { "package.json": {}, "pnpm-workspace.yaml": "packages: ['packages/**']" }],
    ["a broken neighbour", { main: "dist/index.js" }, { "packages/other/package.json": "{" }],
  ])("leads to the source: %s", (_, manifest, files) => {
    expect(workspace(manifest, files).resolution("ui", APP)).toEqual({ path: "packages/ui/src/index.ts" });
  });

  test("follows outDir and rootDir, patterns and exclusions", () => {
    const { resolve } = workspace(
      { exports: { "./*": "./made/*.js", "./secret": null } },
      {
        "packages/ui/tsconfig.build.json": { compilerOptions: { outDir: "made", rootDir: "code" } },
        ...empty("packages/ui/code/a.ts", "packages/ui/code/secret.ts"),
      },
    );
    expect([resolve("ui/a", APP), resolve("ui/secret", APP)]).toEqual(["packages/ui/code/a.ts", undefined]);
  });

  test("has variants where conditions pick different sources", () => {
    const { resolution } = workspace({ exports: { "react-server": "./dist/button.js", default: "./dist/index.js" } });
    expect(resolution("ui", APP).variants).toEqual(["packages/ui/src/button.tsx"]);
  });
});

describe("installed packages", () => {
  const installed = {
    "node_modules/dual/package.json": { main: "cjs.js", module: "esm.js", types: "t.d.ts" },
    "node_modules/mapped/package.json": { exports: { types: "./t.d.ts", import: "./i.mjs", require: "./r.js" } },
    "node_modules/wide/package.json": utf16('{"main":"w.js"}'),
    "node_modules/@s/plain/package.json": {},
    "node_modules/@types/s__plain/package.json": {},
    "node_modules/@types/ghost/package.json": {},
    ...empty(
      ...["dual/cjs.js", "dual/esm.js", "dual/t.d.ts", "mapped/t.d.ts", "mapped/i.mjs", "mapped/r.js", "wide/w.js"].map(
        (name) => `node_modules/${name}`,
      ),
    ),
    ...empty(
      ...["@s/plain/index.js", "@types/s__plain/index.d.ts", "@types/ghost/index.d.ts"].map(
        (name) => `node_modules/${name}`,
      ),
    ),
  };
  const manifest = '{"type":"module"}';
  test.each([
    ["UTF-8", manifest],
    ["UTF-8 with a BOM", `\uFEFF${manifest}`],
    ["UTF-16", utf16(manifest)],
  ])("resolve under a manifest in %s", (_, text) => {
    const { resolve, resolution } = sample({ ...installed, "package.json": text });
    expect(
      ["dual", "mapped", "wide", "@s/plain", "ghost", "mapped/r.js"].map((each) => resolution(each, "m.js")),
    ).toEqual([
      { path: "node_modules/dual/cjs.js", declarations: "node_modules/dual/t.d.ts" },
      { path: "node_modules/mapped/i.mjs", declarations: "node_modules/mapped/t.d.ts" },
      { path: "node_modules/wide/w.js" },
      { path: "node_modules/@s/plain/index.js", declarations: "node_modules/@types/s__plain/index.d.ts" },
      { path: "node_modules/@types/ghost/index.d.ts" },
      { path: undefined },
    ]);
    expect(resolve("mapped", "m.js", "require")).toBe("node_modules/mapped/r.js");
  });

  test("a bundler prefers `module`", () => {
    const { resolve } = sample({ ...installed, "vite.config.js": "" });
    expect([resolve("dual", "m.js"), resolve("dual", "m.js", "require")]).toEqual([
      "node_modules/dual/esm.js",
      "node_modules/dual/cjs.js",
    ]);
  });
});

test.each([
  ["@/lib/a", ["src/lib/a.ts", "x/lib/a/index.js"]],
  ["$lib", ["src/lib/index.ts"]],
  ["./lib/a.js?worker", ["src/lib/a.ts", "x/lib/a/index.js"]],
  ["!!raw-loader?x!../other/a", ["other/a.ts"]],
  ["~/Card", ["Card.vue"]],
  ["left-pad", []],
])("%s may mean %j", (specifier, expected) => {
  const { project, names } = sample(
    empty("src/lib/a.ts", "src/lib/index.ts", "x/lib/a/index.js", "other/a.ts", "Card.vue"),
  );
  expect(names(project.candidatesFor(specifier))).toEqual(expected);
});

test("a view with edits leaves the project as it was", () => {
  const { project, at, importer, resolve } = sample(empty("a.js", "a/index.js"));
  const edited = project.withEdits(new Map([[at("a.js"), null]]));
  expect(edited.resolve("./a", importer("m.js"))).toEqual({ kind: "file", path: at("a/index.js") });
  expect(edited.files).not.toContain(at("a.js"));
  expect(resolve("./a", "m.js")).toBe("a.js");
});

test.each([
  ["@sveltejs/kit", "$lib/a", "src/lib/a.ts", {}],
  ["@sveltejs/kit", "$lib/a", undefined, { "svelte.config.js": 'export default { kit: { files: { lib: "x" } } };' }],
  ["nuxt", "~/a", "a.ts", {}],
  ["nuxt", "@/a", "app/a.ts", empty("app/app.vue")],
  ["nuxt", "~~/a", "a.ts", empty("app/app.vue")],
  ["nuxt", "~/a", undefined, { "nuxt.config.ts": 'export default { srcDir: "client" };' }],
  ["vite", "~/a", undefined, {}],
])("before %s has generated its tsconfig, %s means %s", (framework, specifier, expected, files) => {
  const { resolve } = sample({
    "package.json": { devDependencies: { [framework]: "*" } },
    "tsconfig.json": { extends: "./.generated/tsconfig.json" },
    ...empty("a.ts", "app/a.ts", "src/lib/a.ts"),
    ...files,
  });
  expect(resolve(specifier, "src/main.ts")).toBe(expected);
});

test("Node takes `module-sync` for both loaders", () => {
  const { resolve } = sample({
    "package.json": { type: "module" },
    "node_modules/p/package.json": { exports: { "module-sync": "./a.mjs", default: "./a.cjs" } },
    ...empty("node_modules/p/a.mjs", "node_modules/p/a.cjs"),
  });
  expect([resolve("p", "m.js"), resolve("p", "m.cjs", "require")]).toEqual(Array(2).fill("node_modules/p/a.mjs"));
});

test.each([
  ["react-scripts", "s/m.js", { path: "s/os.js" }],
  ["react-scripts", "tools/m.js", { path: "node:os" }],
  ["webpack", "s/m.js", { path: "s/os.js", variants: ["package.json"] }],
])("under %s, `os` in %s is %j", (tool, importer, expected) => {
  const { resolution } = sample({
    "package.json": { devDependencies: { [tool]: "5" } },
    "jsconfig.json": { compilerOptions: { baseUrl: "s" } },
    ...empty("s/os.js"),
  });
  expect(resolution("os", importer)).toEqual(expected);
});

test("a subpath without declarations does not get those of the main entry", () => {
  const { resolution } = sample({
    "node_modules/kit/package.json": { name: "kit" },
    "node_modules/@types/kit/package.json": { name: "@types/kit", types: "index.d.ts" },
    ...empty("node_modules/kit/index.js", "node_modules/kit/untyped.js", "node_modules/@types/kit/index.d.ts"),
  });
  expect(resolution("kit/missing", "a.ts").path).toBeUndefined();
  expect(resolution("kit/untyped", "a.ts").declarations).toBeUndefined();
  expect(resolution("kit/index", "a.ts").declarations).toBe("node_modules/@types/kit/index.d.ts");
});
