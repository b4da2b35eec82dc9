import { migrate, prepare } from "../../dist/src/index.js";
import { lay } from "../support/folders.ts";

// The first line goes, as its import joins the second.
const files = {
  "src/main.js": [
    'import * as path from "node:path";',
    'import { sep } from "node:path";',
    'import * as os from "node:os";',
    "console.log(path.join(sep), os);",
  ].join("\n"),
};

test("findings point into the text that is on disk", async () => {
  const options = { cwd: lay(files), transforms: "namespace-to-named" };
  const linesOf = ({ findings }) => findings.map(({ line }) => line);
  expect(linesOf((await prepare(options)).result)).toEqual([3]);
  expect(linesOf(await migrate({ ...options, verify: "exit 1" }))).toEqual([3]);
  expect(linesOf(await migrate({ ...options, shard: "1/1" }))).toEqual([2]);
});
