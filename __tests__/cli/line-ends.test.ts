import path from "node:path";
import { readFolder } from "../support/folders.ts";
import { git } from "../support/work-tree.ts";
import { appWith, cli, TRANSFORM } from "./app.ts";

test.each(["\r", "\r\n", "\n"])("positions count a line at %j", (end) => {
  const lines = ["// head", 'import * as path from "node:path";', "// note", "  path[process.argv[2]];", ""];
  const app = appWith({ "src/main.js": lines.join(end), "src/broken.js": `1;${end}${end}let (;` });
  const { findings, errors } = JSON.parse(cli(app, TRANSFORM, "--reporter", "json").stdout);
  expect(findings).toMatchObject([{ line: 2, cause: { line: 4, column: 3 } }]);
  expect(errors).toMatchObject([{ line: 3 }]);
});

describe("CR line ends", () => {
  const withCr = (text: string) => text.replaceAll("\n", "\r");
  const FILES = {
    "src/lib/a.js": "export const a = `one\ntwo`;\n",
    "src/lib/b.js": "export const b = 2;\nexport const c = 3;\n",
    "src/lib/index.js": 'export * from "./a.js"; // first\nexport * from "./b.js";\n',
    "src/main.js":
      '// head\nimport {\n  a, // about a\n  b,\n} from "./lib/index.js";\nimport * as all from "./lib/b.js"; // whole\n\nconsole.log(a, b, all.c);\n',
  };
  const inCr = (files: Record<string, string>) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, withCr(text)]));
  const sourcesOf = (app: string) => readFolder(path.join(app, "src"));

  test("get the same edits as LFs do, written or as a patch", () => {
    const [plain, written, patched] = [appWith(FILES), appWith(inCr(FILES)), appWith(inCr(FILES))];
    for (const app of [plain, written]) expect(cli(app, "all").status).toBe(0);
    git(patched, ["apply"], cli(patched, "all", "--dry-run").stdout);
    expect(sourcesOf(plain)["main.js"]).toContain("./lib/a.js");
    expect(sourcesOf(written)).toEqual(inCr(sourcesOf(plain)));
    expect(sourcesOf(patched)).toEqual(sourcesOf(written));
  });

  test("stay where they are in a file that mixes them with others", () => {
    const rest = "// cr\rconsole.log(a);\r\nconsole.log(b);\n";
    const app = appWith({ ...FILES, "src/main.js": `// lf\nimport { a, b } from "./lib/index.js";\r${rest}` });
    cli(app, "flatten-reexports");
    const imports = 'import { a } from "./lib/a.js";\rimport { b } from "./lib/b.js";\r';
    expect(sourcesOf(app)["main.js"]).toBe(`// lf\n${imports}${rest}`);
  });

  test("survive a custom transform", () => {
    const transform =
      "module.exports = ({ source }, { j }) => j(source).find(j.Literal).replaceWith(j.literal(2)).toSource();";
    const app = appWith({ "two.cjs": transform, "src/main.js": "// head\rlet a = 1;\rlet b;\r" });
    cli(app, "run", "./two.cjs", "src");
    expect(sourcesOf(app)["main.js"]).toBe("// head\rlet a = 2;\rlet b;\r");
  });
});
