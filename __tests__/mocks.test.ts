import { migrate } from "../dist/src/index.js";
import { lay } from "./support/folders.ts";

const project = {
  "package.json": '{ "private": true }',
  "src/mail/send.js": "exports.send = () => 1;\n",
  "src/mail/index.js": 'const { send } = require("./send");\nmodule.exports = { send };\n',
  "src/order.js": 'const { send } = require("./mail");\nexports.order = () => send();\n',
  "src/text/pad.js": "exports.pad = () => 1;\n",
  "src/text/index.js": 'const { pad } = require("./pad");\nmodule.exports = { pad };\n',
  "src/label.js": 'const { pad } = require("./text");\nexports.label = () => pad();\n',
};

async function changedWith(files: Record<string, string>): Promise<string[]> {
  const result = await migrate({ transforms: ["flatten-reexports"], cwd: lay({ ...project, ...files }), dryRun: true });
  return result.files.map(({ file }) => file);
}

const testOf = (code: string) => ({ "test/order.test.js": `${code}\nrequire("../src/order");\n` });

test("without a mock, both barrels are skipped", async () => {
  expect(await changedWith(testOf(""))).toEqual(["src/label.js", "src/order.js"]);
});

test.each([
  'jest.resetModules().mock("fs").doMock("../src/mail");',
  'const { jest: runner } = require("@jest/globals"); runner.setMock("../src/mail", {});',
  'import { vi as v } from "vitest"; v.mock(import("../src/mail"));',
  'const MAIL = "../src/mail"; jest.mock(MAIL);',
  'jest.mock(require.resolve("../src/mail"));',
  'jest.mock("~/mail");',
  'jest.mock(root + "/src/mail");',
  'it("a", function (context) { context.mock.module("../src/mail"); });',
  'import { mock as fake } from "bun:test"; fake.module("../src/mail", () => ({}));',
  't.mockRequire("../src/order", { "../src/mail": {} });',
  't.mock("../src/order", { "../src/mail": {} });',
  'const load = require("proxyquire").noCallThru(); load("../src/order", { "./mail": {} });',
  'let pq; before(() => { pq = require("proxyquire"); }); pq.noPreserveCache().load("../src/order", { "./mail": {} });',
  'const stubs = {}; stubs["./mail"] = {}; require("proxyquire")("../src/order", stubs);',
  'proxyquire("../src/order", makeStubs());',
  'import load from "esmock"; load.strict("../src/order.js", { "../src/mail/index.js": {} });',
  'import load from "esmock"; load("../src/order.js", {}, { "../src/mail/index.js": {} });',
  'const fake = require("mock-require"); fake("../src/mail", {});',
  'require("mockery").registerMock("./mail", {});',
  'const { replace } = require("testdouble"); replace("../src/mail");',
  'require("quibble")("../src/mail", {});',
  'require.cache[require.resolve("../src/mail")].exports = {};',
  'const { cache } = require; cache[path.join(__dirname, "../src/mail/index.js")] = {};',
  'const M = require("node:module"), real = M._load; M._load = (id, ...rest) => { if (id === "./mail") return {}; return real(id, ...rest); };',
])("the barrel stays under %s", async (code) => {
  expect(await changedWith(testOf(code))).toEqual(["src/label.js"]);
});

test.each([
  "jest.enableAutomock();",
  "for (const name of names) jest.doMock(name);",
  "const stub = (id, exports) => { require.cache[id] = { exports }; };",
  'sinon.stub(require("module"), "_load");',
])("%s may replace all that its test loads, and nothing else", async (code) => {
  expect(await changedWith(testOf(code))).toEqual(["src/label.js"]);
});

test.each([
  { "package.json": '{ "private": true, "jest": { "automock": true } }' },
  { "jest.config.js": "module.exports = { automock: true };\n" },
  { "jest.config.json": '{ "projects": [{ "automock": true }] }' },
])("automock in %j holds every barrel", async (config) => {
  expect(await changedWith(config)).toEqual([]);
});

test("a function that loads any module with any stubs counts only once a test loads it", async () => {
  const helper = { "load.js": 'module.exports = (path, stubs) => require("proxyquire")(path, stubs);\n' };
  expect(await changedWith(helper)).toEqual(["src/label.js", "src/order.js"]);
  expect(await changedWith({ ...helper, ...testOf('require("../load");') })).not.toContain("src/order.js");
});

test.each([
  'const td = require("testdouble"); td.replace(console, "log");',
  "context.mock(console);",
  'delete require.cache[require.resolve("../src/order")];',
  'proxyquire("../src/order", { fs: {} });',
])("%s replaces no barrel", async (code) => {
  expect(await changedWith(testOf(code))).toEqual(["src/label.js", "src/order.js"]);
});
