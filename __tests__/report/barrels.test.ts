import { migrate } from "../../dist/src/index.js";
import { formatSummary } from "../../dist/src/report/summary.js";
import { lay } from "../support/folders.ts";

test("the summary of remove-barrels is by barrel, with cost, root cause and a flag that works", async () => {
  const files = {
    "kit/audit.js": 'console.log("audit");\nexport const audit = 1;\n',
    "kit/pad.js": "export const pad = 1;\n",
    "kit/index.js": 'export * from "./audit.js";\nexport * from "./pad.js";\n',
    "plain.js": 'export * from "./kit/pad.js";\n',
    "one.js": 'import { pad } from "./kit/index.js";\nconsole.log(pad);\n',
    "two.js": 'import { pad } from "./kit/index.js";\nconsole.log(pad);\n',
    "three.js": 'import { pad } from "./plain.js";\nconsole.log(pad);\n',
  };
  const run = (options) => migrate({ transforms: "remove-barrels", cwd: lay(files), ...options });

  const summary = formatSummary(await run({}), { color: false, width: 200 });

  expect(summary).toContain("1 barrel still loaded:\n  kit/index.js  2 imports, each loading 3 modules [load-effects]");
  expect(summary).toContain("(see kit/audit.js:1:1)\n    → Pass --bare-imports 1\n");
  expect(summary).toContain("1 barrel removed:\n  plain.js\n");
  expect(summary).not.toContain("one.js");
  expect((await run({ bareImports: 1 })).barrels).toEqual([]);
});
