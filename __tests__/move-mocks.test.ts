import { spawnSync } from "node:child_process";
import path from "node:path";
import { migrate } from "../dist/src/index.js";
import { lay, readFolder, repository } from "./support/folders.ts";

const babelPlugin = path.join(repository, "node_modules/@babel/plugin-transform-modules-commonjs");
const testOf = (mock, body) => `import { run } from "./app.js";\n${mock}\ntest("run", () => { ${body} });\n`;

const project = {
  "package.json": JSON.stringify({
    private: true,
    devDependencies: { jest: "*" },
    jest: {},
    babel: { plugins: [babelPlugin] },
  }),
  "src/net/get.js": 'export default () => "real get";\n',
  "src/net/put.js": 'export const put = () => "real put";\nexport const LIMIT = 3;\n',
  "src/net/unused.js": "export const unused = 1;\n",
  "src/net/index.js":
    'export { default as get } from "./get.js";\nexport * from "./put.js";\nexport * from "./unused.js";\n',
  "src/app.js": 'import { get, LIMIT, put } from "./net/index.js";\nexport const run = () => [get(), put(), LIMIT];\n',
  "src/factory.test.js": testOf(
    'import { put } from "./net/index.js";\njest.mock("./net/index.js", () => ({ get: () => "fake get", put: jest.fn(() => "fake put") }));',
    'expect(run()).toEqual(["fake get", "fake put", undefined]); expect(put).toHaveBeenCalledTimes(1);',
  ),
  "src/partial.test.js": testOf(
    'jest.mock("./net/index.js", () => ({ ...jest.requireActual("./net/index.js"), put: () => "fake put" }));',
    'expect(run()).toEqual(["real get", "fake put", 3]);',
  ),
  "src/automatic.test.js": testOf(
    'import * as net from "./net/index.js";\njest.mock("./net/index.js");',
    'net.get.mockReturnValue("auto"); expect(run()).toEqual(["auto", undefined, 3]);',
  ),
};

function passedUnderJest(cwd) {
  const jest = path.join(repository, "node_modules/jest/bin/jest.js");
  const { stdout } = spawnSync(process.execPath, [jest, "--json", "--runInBand", "--no-cache"], {
    cwd,
    encoding: "utf8",
  });
  return JSON.parse(stdout).numPassedTests;
}

test("moved mocks pass under a real jest run, and the barrel is no longer used", async () => {
  const cwd = lay(project);
  expect(passedUnderJest(cwd)).toBe(3);

  const { findings } = await migrate({ transforms: ["flatten-reexports"], cwd, moveMocks: true });

  expect(findings).toEqual([]);
  expect(Object.values(readFolder(cwd)).join()).not.toContain("net/index.js");
  expect(passedUnderJest(cwd)).toBe(3);
});

test("a moved mock shares its shard with the imports that it must catch", async () => {
  const changed = [];
  for (const shard of ["1/3", "2/3", "3/3"]) {
    const cwd = lay(project);
    const { files } = await migrate({ transforms: ["flatten-reexports"], cwd, moveMocks: true, shard });
    changed.push(...files.map(({ file }) => file));
    if (files.length > 0) expect(passedUnderJest(cwd)).toBe(3);
  }
  expect(changed.sort()).toEqual(["src/app.js", "src/automatic.test.js", "src/factory.test.js", "src/partial.test.js"]);
});

test.each([
  ["a mock that would move", 'jest.mock("./net/index.js");', "--move-mocks"],
  ["a factory that cannot be read", 'jest.mock("./net/index.js", () => fakes());', undefined],
  ["a mock that comes after the barrel has loaded", 'jest.doMock("./net/index.js");', undefined],
  ["a spy", 'import * as net from "./net/index.js";\njest.spyOn(net, "put");', undefined],
])("the flag is offered only where it would work: %s", async (_name, mock, flag) => {
  const sources = Object.entries(project).filter(([file]) => !file.endsWith(".test.js"));
  const cwd = lay({ ...Object.fromEntries(sources), "src/app.test.js": testOf(mock, "run();") });

  const { findings } = await migrate({ transforms: ["flatten-reexports"], cwd, dryRun: true });

  const held = findings.filter(({ file, reason }) => file === "src/app.js" && reason === "mocked");
  expect(held.map((finding) => finding.flag)).toEqual([flag]);
});
