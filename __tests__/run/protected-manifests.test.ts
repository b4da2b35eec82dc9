import { execFileSync } from "node:child_process";
import path from "node:path";
import { migrate } from "../../dist/src/index.js";
import { lay, readFolder } from "../support/folders.ts";

const library = (name: string) => ({
  [`libs/${name}/package.json`]: JSON.stringify({ name, type: "module", exports: { ".": "./index.js" } }),
  [`libs/${name}/index.js`]: 'export * from "./used.js";\nexport * from "./spare.js";\n',
  [`libs/${name}/used.js`]: "export const used = 1;\n",
  [`libs/${name}/spare.js`]: "export const spare = 2;\n",
  [`app/${name}.js`]: `import { used } from "${name}";\nconsole.log(used);\n`,
});

const FILES = {
  "package.json": '{"private":true,"type":"module","workspaces":["app","libs/*"]}',
  "app/package.json": '{"name":"app","private":true,"type":"module","dependencies":{"ours":"*","theirs":"*"}}',
  ...library("ours"),
  ...library("theirs"),
};

function layNested(): string {
  const cwd = lay(FILES);
  for (const folder of [".", "libs/theirs"]) execFileSync("git", ["init", "-q"], { cwd: path.join(cwd, folder) });
  return cwd;
}

const run = (cwd: string, options: object) =>
  migrate({ transforms: ["flatten-reexports"], cwd, paths: ["app"], addExports: true, force: true, ...options });

test.each([
  ["is ignored", () => lay(FILES), { ignore: ["libs/theirs"] }],
  ["is in a nested repository", layNested, {}],
  ["is in a nested repository under the paths", layNested, { paths: ["."] }],
])("a manifest that %s gains no subpath", async (_name, layOut, options) => {
  const cwd = layOut();
  const { files, findings } = await run(cwd, options);

  expect(files.map(({ file }) => file)).toEqual(["app/ours.js", "libs/ours/package.json"]);
  expect(readFolder(cwd)["libs/theirs/package.json"]).toBe(FILES["libs/theirs/package.json"]);
  expect(findings.filter(({ file }) => file === "app/theirs.js")).toMatchObject([
    { reason: "outside-paths", message: expect.stringContaining("libs/theirs/package.json") },
  ]);
});

test("a nested repository that the paths name gains its subpath", async () => {
  const { files } = await run(layNested(), { paths: ["app", "libs/theirs"] });
  expect(files.map(({ file }) => file)).toContain("libs/theirs/package.json");
});
