import path from "node:path";
import { SingleFileRun } from "../../dist/src/run/single-file.js";
import { ast, change, code, defineTransform, NAMESPACE, replace, repoint } from "../../dist/src/sdk/index.js";
import { lay } from "../support/folders.ts";

/** Makes one round of the edits that `editsFor` gives for `main.js`, beside which are `a.js` and `b.js`. */
function edit(source: string, editsFor) {
  const cwd = lay({ "package.json": "{}", "a.js": "", "b.js": "", "main.js": source });
  const main = path.join(cwd, "main.js");
  const transform = defineTransform({
    name: "sample",
    summary: "",
    options: {},
    reasons: {},
    *plan(module) {
      if (module.path === main) yield change(module.at(0), "", editsFor(module, path.join(cwd, "b.js")));
    },
  });
  return new SingleFileRun(transform, cwd, {}, () => "").edit(main, source);
}

function spanOf(module, text: string) {
  const start = module.text.indexOf(text);
  return { start, end: start + text.length };
}

describe("new code", () => {
  const settings = (module) => {
    const members = [
      code.property("a-b", ast.stringLiteral("it's")),
      code.property("__proto__", code.member("x", "c d")),
    ];
    return [replace(module, spanOf(module, "HERE"), code.constant("y", code.object(members)))];
  };

  test.each([
    ['import { x } from "./a.js";\n', `const y = { "a-b": "it's", ["__proto__"]: x["c d"] };`],
    ["import {x} from './a.js'\n", `const y = {'a-b': 'it\\'s', ['__proto__']: x['c d']}`],
  ])("follows the style of %j", async (head, expected) => {
    expect((await edit(`${head}HERE\n`, settings)).text).toBe(`${head}${expected}\n`);
  });

  test("takes the file's indentation and line ends where it needs several lines", async () => {
    const names = ["first", "second", "third"].map((name) => name.repeat(4));
    const { text } = await edit("if (x) {\r\n\tHERE;\r\n}\r\n", (module) => {
      const result = ast.returnStatement(code.object(names.map((name) => code.property(name, "x"))));
      const made = ast.functionDeclaration(code.name("f"), [], ast.blockStatement([result]));
      return [replace(module, spanOf(module, "HERE;"), made)];
    });
    const members = names.map((name) => `\t\t\t${name}: x,`);
    const lines = ["if (x) {", "\tfunction f() {", "\t\treturn {", ...members, "\t\t};", "\t}", "}", ""];
    expect(text).toBe(lines.join("\r\n"));
  });

  test("names a binding inside a node so that nothing hides it, and keeps existing text", async () => {
    const { text } = await edit('import "./a.js";\n(b) => old( 1,\t2 );\n', (module, target) => {
      const binding = { imported: NAMESPACE, candidates: ["b"] };
      const call = spanOf(module, "old( 1,\t2 )");
      return [
        { kind: "insert", module, add: [{ kind: "import", specifier: "./b.js", target, bindings: [binding] }] },
        replace(module, call, ast.callExpression(code.member(binding, "wrap"), [code.verbatim(module, call)])),
      ];
    });
    expect(text).toBe('import "./a.js";\nimport * as b2 from "./b.js";\n(b) => b2.wrap(old( 1,\t2 ));\n');
  });
});

describe("a new specifier", () => {
  const SOURCE = "use(require('./a.js').x);\n";
  const CALL = "require('./a.js')";
  const pointAt = (module, specifier: string, target: string) =>
    repoint(module, module.facts.requests[0], { specifier, target });

  test("is written by repoint, in the quotes of the old one", async () => {
    const result = await edit(SOURCE, (module, target) => [pointAt(module, "./b.js", target)]);
    expect(result).toEqual({ text: "use(require('./b.js').x);\n", findings: [] });
  });

  test("is not needed to move a request", async () => {
    const { text } = await edit(SOURCE, (module) => {
      const call = spanOf(module, CALL);
      return [replace(module, call, code.member(code.verbatim(module, call), "default"))];
    });
    expect(text).toBe("use(require('./a.js').default.x);\n");
  });

  const inCopy = (module, inner) =>
    replace(module, spanOf(module, CALL), code.verbatim(module, spanOf(module, CALL), [inner]));

  test.each([
    ["leads elsewhere", (module, target) => pointAt(module, "./c.js", target), "another file"],
    [
      "leads elsewhere in a copy",
      (module, target) => inCopy(module, pointAt(module, "./c.js", target)),
      "another file",
    ],
    ["replaces the literal", (module) => replace(module, spanOf(module, "'./a.js'"), "'./b.js'"), "repoint"],
    ["replaces a part of the literal", (module) => replace(module, spanOf(module, "a.js"), "b.js"), "repoint"],
    ["replaces the whole call", (module) => replace(module, spanOf(module, CALL), "require('./b.js')"), "repoint"],
    ["replaces it in a copy", (module) => inCopy(module, replace(module, spanOf(module, "a.js"), "b.js")), "repoint"],
  ])("is refused if an edit %s", async (_, editOf, problem) => {
    const { text, findings } = await edit(SOURCE, (module, target) => [editOf(module, target)]);
    expect(text).toBeUndefined();
    expect(findings).toMatchObject([{ reason: "failed-check", message: expect.stringContaining(problem) }]);
  });
});
