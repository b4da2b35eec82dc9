import fs from "node:fs";
import { Choices } from "../choices.js";
import { writeCode } from "../code.js";
import { addImport } from "../imports.js";
import { chooseImports, closureOf, entriesOf, libraryOf, mixOf, textsOf } from "../outline.js";
import { fillFiles, layOutJavaScript } from "../program.js";
import { SourceFile } from "../source-file.js";
import { replaceMember, replaceModule } from "./replacements.js";

const JEST = {
  "node_modules/@jest/globals/package.json": '{"name":"@jest/globals","version":"30.0.0"}\n',
  "node_modules/@jest/globals/index.js": fs.readFileSync(new URL("./jest-globals.cjs", import.meta.url), "utf8"),
};

/** A test that replaces parts of the program, and then prints what the rest of it gives. */
function writeTest(choose, app, modules, mix) {
  const { isCommonJs } = app;
  const test = new SourceFile(`${choose.pick(["", "test/"])}app.test.${isCommonJs ? "cjs" : "js"}`, false);
  Object.assign(test, { isMain: true, rank: app.rank });
  const load = (file) => (isCommonJs ? `require(${test.from(file)})` : `(await import(${test.from(file)}))`);
  chooseImports(choose, test, modules, mix, (target) => addImport(choose, test, target, mix, []));

  const used = closureOf(app).slice(1);
  const first = [];
  for (const target of choose.shuffle(used).slice(0, choose.between(1, 2))) {
    if (isCommonJs && choose.chance(55)) first.push(...replaceModule(choose, test, target));
    else test.body.push(...[replaceMember(choose, test, target) ?? []].flat());
  }
  test.head.unshift(...first);
  const calls = (name) => [...test.head, ...test.body].some((line) => line.startsWith(`${name}.`));
  if (calls("jest")) test.head.unshift('const { jest } = require("@jest/globals");');
  if (calls("mock"))
    test.head.unshift(isCommonJs ? 'const { mock } = require("node:test");' : 'import { mock } from "node:test";');

  writeCode(choose, test, mix);
  test.tail.push(`${load(app)};`);
  for (const file of used)
    if (file.text.includes(file.probe) && choose.chance(60))
      test.tail.push(`console.log(${load(file)}.${file.probe}?.());`);
  return test;
}

/** A JavaScript project whose main file is a test with mocks. `emphasis` overrides parts of its mix. */
export function generateMocks(seed, emphasis) {
  const choose = new Choices(seed);
  // Only CommonJS modules can be replaced whole without a loader.
  const commonJs = emphasis?.commonJs ?? choose.pick([100, 100, 100, 50, 0]);
  const mix = { ...mixOf(choose, emphasis), commonJs, injections: 0, mistakes: 0 };
  const files = layOutJavaScript(choose, mix);
  fillFiles(choose, files, mix);
  const test = writeTest(choose, files.at(-1), files.slice(0, -1), mix);
  return {
    files: {
      "package.json": `${JSON.stringify({ private: true, type: "module" })}\n`,
      ...textsOf([...files, test]),
      ...(test.text.includes("@jest/globals") && JEST),
    },
    main: test.name,
    entries: entriesOf([...files, test]),
    library: libraryOf(test),
  };
}
