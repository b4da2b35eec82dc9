import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { AFTER, BEFORE } from "../cli/app.ts";
import { lay, repository } from "../support/folders.ts";

const require = createRequire(import.meta.url);
const { defineInlineTest, defineTest } = require("jscodeshift/dist/testUtils.js");

for (const file of fs.readdirSync(path.join(repository, "__testfixtures__"), { recursive: true, encoding: "utf8" })) {
  if (!file.endsWith(".input.js")) continue;
  const entry = `transforms/${path.dirname(file)}.cjs`;
  // The parser's name only picks the fixtures' extension.
  defineTest(path.join(repository, "__tests__"), entry, {}, file.replace(".input.js", ""), { parser: "babel" });
}

const entry = path.join(repository, "transforms/namespace-to-named.cjs");

defineInlineTest(require(entry), {}, BEFORE, AFTER, "without a path");
defineInlineTest(require(entry), { skip: "node:*" }, BEFORE, BEFORE, "with an option");

test("in plain Node, a sample does not read the project around it", () => {
  const script = `
    const fs = require("node:fs");
    const { openSync, readFileSync } = fs;
    const spy = (real) => (file, ...rest) => (String(file).endsWith("unrelated.js") && process.exit(3), real(file, ...rest));
    Object.assign(fs, { openSync: spy(openSync), readFileSync: spy(readFileSync) });
    const { applyTransform } = require(${JSON.stringify(require.resolve("jscodeshift/dist/testUtils.js"))});
    for (const path of [undefined, "src/sample.js"]) {
      applyTransform(require(${JSON.stringify(entry)}), {}, { path, source: ${JSON.stringify(BEFORE)} }).then(console.log);
    }`;
  const cwd = lay({ "src/unrelated.js": "export {};\n", "try.cjs": script });
  expect(execFileSync(process.execPath, ["try.cjs"], { cwd, encoding: "utf8" })).toBe(AFTER + AFTER);
});
