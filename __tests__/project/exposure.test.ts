import type { ProjectOptions } from "../../dist/src/project/types.js";
import { empty, sample } from "./sample-project.ts";

function kinds(manifest: object, files: string[], options: Partial<ProjectOptions> = {}) {
  const { project, at } = sample({ "package.json": manifest, ...empty(...files) }, options);
  return files.map((file) => project.exposureOf(at(file))?.kind);
}

test("`exports` reaches sources through the build, its patterns and conditions", () => {
  const exports = {
    ".": { browser: "./dist/web.js", default: "./dist/index.js" },
    "./p/*": "./dist/p/*.js",
    "./p/own/*": null,
  };
  const files = ["src/index.ts", "src/web.ts", "src/p/a/b.tsx", "src/p/own/c.ts", "src/d.ts"];
  expect(kinds({ name: "x", exports }, files)).toEqual(["manifest", "manifest", "manifest", undefined, undefined]);
});

test("the other entry fields count too", () => {
  const manifest = {
    private: true,
    main: "a",
    bin: { x: "dist/cli.js" },
    types: "t.d.ts",
    browser: { "./n.js": "./b.js" },
  };
  const files = ["a.js", "src/cli.ts", "t.d.ts", "n.js", "b.js"];
  expect(kinds(manifest, [...files, "c.js"])).toEqual([...files.map(() => "manifest"), undefined]);
});

test("a package without `exports` publishes what `files` names, built or not", () => {
  const manifest = { name: "x", main: "dist/index.js", files: ["dist", "extra", "!extra/no.js"] };
  const files = ["src/index.ts", "src/a.ts", "extra/b.js", "extra/no.js", "test/c.js"];
  expect(kinds(manifest, files)).toEqual(["manifest", "published", "published", undefined, undefined]);
  expect(kinds({ name: "x" }, ["a.js"])).toEqual(["published"]);
  expect(kinds({ name: "x", private: true }, ["a.js"])).toEqual([undefined]);
});

test.each([
  ["src/app/[id]/page.tsx", "next", "convention"],
  ["src/app/[id]/card.tsx", "next", undefined],
  ["middleware.ts", "next", "convention"],
  ["src/pages/a.tsx", "astro", "convention"],
  ["src/pages/a.tsx", "react", undefined],
  ["app/routes/a.tsx", "@remix-run/dev", "convention"],
  ["composables/a.ts", "nuxt", "convention"],
  ["src/routes/+page.server.ts", "svelte", "convention"],
  ["src/routes/users.js", "express", undefined],
  ["src/a.stories.tsx", "react", "convention"],
  ["eslint.config.js", "react", "convention"],
  [".prettierrc.cjs", "react", "convention"],
  ["src/__mocks__/a.js", "react", "convention"],
  ["db/migrations/1.js", "knex", "convention"],
])("%s beside %s is exposed by %s", (file, tool, kind) => {
  expect(kinds({ private: true, dependencies: { [tool]: "*" } }, [file])).toEqual([kind]);
});

test("a private package with `publishConfig` is published", () => {
  expect(kinds({ name: "x", private: true, publishConfig: {} }, ["a.js"])).toEqual(["published"]);
});

test.each([
  ["apps/shop/project.json", "apps/shop/pages/a.tsx", "convention"],
  ["site/astro.config.mjs", "site/src/pages/a.ts", "convention"],
  ["web/nuxt.config.ts", "web/composables/a.ts", "convention"],
  ["web/nuxt.config.ts", "composables/a.ts", undefined],
  ["src/app.config.ts", "src/pages/a.ts", undefined],
  ["src/a.ts", "src/jsx/jsx-dev-runtime/index.ts", "convention"],
])("beside %s, %s is exposed by %s", (marker, file, kind) => {
  expect(kinds({ private: true, dependencies: {} }, [file, marker])[0]).toBe(kind);
});

test("--breaking lifts the manifest and published files only", () => {
  const manifest = { name: "x", main: "a.js", scripts: { go: "node --import=./run.js && eslint lib" } };
  const files = ["a.js", "lib/index.js", "run.js", "api/b.js"];
  expect(kinds(manifest, files, { breaking: true, public: ["api"] })).toEqual([
    undefined,
    undefined,
    "convention",
    "flag",
  ]);
});

test.each([
  [false, [true, true, true]],
  [undefined, [false, false, false]],
  [["*.css"], [true, true, false]],
  [["./dist/setup.js"], [true, false, true]],
])("sideEffects: %j", (sideEffects, expected) => {
  const files = ["src/a.ts", "src/setup.ts", "src/a.css"];
  const { project, at } = sample({ "package.json": { sideEffects }, ...empty(...files) });
  expect(files.map((file) => project.isDeclaredPure(at(file)))).toEqual(expected);
});
