import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import { transform } from "../../dist/src/run/migrate.js";
import { resolveRequest } from "../../dist/src/run/options/request.js";
import { lay, repository } from "../support/folders.ts";

test("the transform in docs/architecture.md works as printed", async () => {
  const [, printed] = /^```ts\n([\s\S]*?)^```$/m.exec(
    fs.readFileSync(path.join(repository, "docs/architecture.md"), "utf8"),
  );
  const home = lay({ "transforms/drop-unused/index.mjs": transformSync(printed, { loader: "ts" }).code });
  fs.symlinkSync(path.join(repository, "dist/src"), path.join(home, "src"));
  const step = (await import(path.join(home, "transforms/drop-unused/index.mjs"))).default;
  const cwd = lay({
    "view.jsx": '/** @jsxRuntime classic */\nimport React, { memo } from "react";\nexport const view = <p />;\n',
    "calc.js": 'import { a, b } from "./lib.js";\nconsole.log(a, eval("b"));\n',
    "idle.js": 'import { a } from "./lib.js";\n',
    "lib.js": "export const a = 1, b = 2;\n",
  });

  const { revisions, result } = await transform({ ...resolveRequest({ transforms: "all", cwd }), steps: [step] });

  expect(revisions.map(({ after }) => after)).toEqual([
    '/** @jsxRuntime classic */\nimport React from "react";\nexport const view = <p />;\n',
  ]);
  expect(result.findings).toMatchObject([{ file: "idle.js", reason: "all-unused" }]);
});
