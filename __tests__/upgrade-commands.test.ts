import fs from "node:fs";
import path from "node:path";
import { migrate } from "../dist/src/index.js";
import { lay, readFolder, repository } from "./support/folders.ts";

const KIT = {
  "package.json": '{"private":true,"type":"module"}',
  "node_modules/kit/index.js": "export const A = 1, B = 2, C = 3;\n",
  "node_modules/kit/v2/index.js": "export const A = 1;\n",
  "node_modules/kit2/index.js": "export const A = 1, B = 2;\n",
  "src/a.js": 'import { A } from "kit";\n',
};

const replacing = (cwd: string, options: object) => migrate({ transforms: "replace-imports", cwd, ...options });

describe("replace-imports refuses", () => {
  const cwd = lay({
    ...KIT,
    "broken.json": '{"a":',
    "number.json": '{"a":1}',
    "list.json": "[]",
    "rule.json": '{"a":"b:c"}',
  });
  test.each([
    [{}, "needs --replace FROM=TO or --map FILE"],
    [{ replace: ["kit"] }, "--replace kit: a rule is FROM=TO"],
    [{ replace: ["a=b=c"] }, "a rule is FROM=TO"],
    [{ replace: ["kit="] }, "one side names no module"],
    [{ replace: ["kit:A=:B"] }, '":B" names no module'],
    [{ replace: ["kit:=kit2"] }, '"" is not the name of an export'],
    [{ replace: ["kit:A:B=kit2"] }, "more than one name"],
    [{ replace: ['kit=a"b'] }, "is not a specifier"],
    [{ replace: ["kit=/src/a.js"] }, "must start with ./"],
    [{ replace: ["kit=kit2:A"] }, "the left side needs a name too"],
    [{ replace: ["kit/*:*=kit2"] }, "only one *"],
    [{ replace: ["kit:A=kit/*"] }, "needs one on the left"],
    [{ replace: ["kit:*=kit2:A"] }, "every name would become the same export"],
    [{ replace: ["kit:A=kit"] }, "both sides are the same"],
    [{ replace: ["kit=a", "kit=b"] }, "contradicts kit=a"],
    [{ replace: ["kit:A=kit:B", "kit:B=kit:C"] }, "would replace its result again"],
    [{ map: "absent.json" }, "no such file"],
    [{ map: "broken.json" }, "not valid JSON"],
    [{ map: "list.json" }, "expected a JSON object"],
    [{ map: "number.json" }, 'The value of "a" must be a string'],
    [{ map: "rule.json" }, "The rule a=b:c: the left side needs a name too"],
  ])("%j", async (options, message) => {
    await expect(replacing(cwd, options)).rejects.toThrow(message);
  });
});

test.each([
  [["kit=kit/v2"], 'import { A } from "kit/v2/index.js";\n'],
  [["kit=kit/"], 'import { A } from "kit/index.js";\n'],
  [["kit=absent", "absent=kit2"], 'import { A } from "kit2";\n'],
  [["kit=absent", "kit:A=kit2:B"], 'import { B as A } from "kit2";\n'],
])("the rules %j reach their end in one run", async (replace, expected) => {
  const cwd = lay(KIT);
  await replacing(cwd, { replace });
  expect(readFolder(cwd)["src/a.js"]).toBe(expected);
  expect((await replacing(cwd, { replace })).files).toEqual([]);
});

test("the example in the map's schema is a map", async () => {
  const { examples } = JSON.parse(fs.readFileSync(path.join(repository, "schemas/replace-map.schema.json"), "utf8"));
  const cwd = lay({ ...KIT, "map.json": JSON.stringify(examples[0]) });
  expect((await replacing(cwd, { map: "map.json" })).summary.converted).toBe(1);
});

test("a rule's path in a config starts at the config", async () => {
  const config = JSON.stringify({ replace: ["kit:A=./lib/own.js"] });
  const cwd = lay({ ...KIT, "import-codemods.config.json": config, "lib/own.js": "export const A = 1;\n" });
  await replacing(path.join(cwd, "src"), {});
  expect(readFolder(cwd)["src/a.js"]).toBe('import { A } from "../lib/own.js";\n');
});

describe("a mock and the import that sees it", () => {
  const files = {
    ...KIT,
    "src/b.js": 'import { B } from "kit";\n',
    "test/a.test.js": 'import "../src/a.js";\nvi.mock("kit");\n',
  };

  test("are in one shard", async () => {
    const changed = [];
    for (const shard of ["1/3", "2/3", "3/3"]) {
      const result = await replacing(lay(files), { replace: ["kit=kit2"], shard, dryRun: true });
      changed.push(result.files.map(({ file }) => file).join(" "));
    }
    expect(changed.filter(Boolean).sort()).toEqual(["src/a.js test/a.test.js", "src/b.js"]);
  });

  test("stay if the test is outside the paths", async () => {
    const result = await replacing(lay(files), { replace: ["kit=kit2"], paths: ["src"] });
    expect(result.files.map(({ file }) => file)).toEqual(["src/b.js"]);
    expect(result.findings).toMatchObject([{ file: "src/a.js", reason: "outside-paths" }]);
  });
});
