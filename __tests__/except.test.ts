import { migrate } from "../dist/src/index.js";
import { lay, readFolder } from "./support/folders.ts";

const files = { "left.js": "export const a = 1, b = 2;\n", "index.js": 'export * from "./left.js";\n' };

test.each([
  ["left.js", /expected FILE:NAME/],
  [":a", /expected FILE:NAME/],
  ["right.js:a", /right\.js is neither a module of the project nor a package/],
  ["left.js:c", /left\.js does not export `c`/],
  ["left.js:default", /never passes on `default`/],
])("--except %s is refused, and nothing is written", async (except, message) => {
  const cwd = lay(files);
  await expect(migrate({ transforms: ["expand-reexports"], cwd, paths: ["."], except: [except] })).rejects.toThrow(
    message,
  );
  expect(readFolder(cwd)).toMatchObject(files);
});

test("--except takes a specifier with a colon, also on a second run", async () => {
  const cwd = lay({ "index.js": 'export * from "node:querystring";\n' });
  const run = () =>
    migrate({ transforms: ["expand-reexports"], cwd, paths: ["."], except: ["node:querystring:decode"] });
  await run();
  expect(readFolder(cwd)["index.js"]).toMatch(/\bencode\b/);
  expect(readFolder(cwd)["index.js"]).not.toMatch(/\bdecode\b/);
  expect((await run()).files).toEqual([]);
});
