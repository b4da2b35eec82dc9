import fc from "fast-check";
import { Tree } from "../dist/src/facts/scope/tree.js";
import { differencesIn } from "./support/scope-oracle.mjs";
import { programs } from "./support/scope-programs.ts";

const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };

test.each(["js", "ts"])("names in generated %s resolve as in @typescript-eslint/scope-manager", (extension) => {
  const agrees = (text) => expect(differencesIn(`a.${extension}`, text)).toEqual([]);
  fc.assert(fc.property(programs(extension), agrees), runs);
});

// The library does not know this rule of sloppy mode, so the engine is the oracle.
test.each([
  "{ function a() {} }",
  '"use strict"; { function a() {} }',
  "{ function* a() {} }",
  "{ async function a() {} }",
  "if (true) { { function a() {} } }",
])("a function in a block is visible outside it only where it is at run time: %s", (statements) => {
  const body = `${statements} return typeof a;`;
  const isVisible = new Function(body)() === "function";
  expect(Tree.of("a.cjs", `function f() { ${body} }`).free.has("a")).toBe(!isVisible);
});
