// What the rounds make of `Change.files`.
import fs from "node:fs";
import path from "node:path";
import { change, createFile, editJson, leave, renameFile, repoint, spliceFile } from "../../dist/src/sdk/index.js";
import { lay, readFolder, snapshotOf } from "../support/folders.ts";
import { planWith, scripted } from "../support/scripted.ts";
import { commitAll, git } from "../support/work-tree.ts";

const APP = {
  "main.js": 'import { a } from "./a.js";\nconsole.log(a);\n',
  "a.js": 'import { b } from "./b.js";\nexport const a = b;\n',
  "b.js": "export const b = 1;\n",
};

const withFiles = (file, files, edits = []) => change({ path: file, start: 0 }, "Changed", edits, { files });

const renames = (pairs) => (_, at) =>
  withFiles(
    at(pairs[0][0]),
    pairs.map(([from, to]) => renameFile(at(from), at(to))),
  );

function pointing({ graph }, file, specifier, target) {
  const module = graph.modules.get(file);
  return repoint(module, module.facts.requests[0], { specifier, target });
}

const moveA = (context, at, own = "../b.js") =>
  withFiles(
    at("a.js"),
    [renameFile(at("a.js"), at("lib/a.js"))],
    [pointing(context, at("main.js"), "./lib/a.js", at("lib/a.js")), pointing(context, at("a.js"), own, at("b.js"))],
  );

const reasonsOf = ({ result }) => result.findings.map(({ reason, message }) => `${reason}: ${message}`);

describe("the round after a change with files", () => {
  test("sees a moved module at its new path, which it may edit, and places findings in both versions", async () => {
    const seen = (context, at) => {
      const { graph } = context;
      const [main, moved] = [graph.modules.get(at("main.js")), graph.modules.get(at("lib/a.js"))];
      expect(graph.targetOf(main, main.facts.requests[0])).toBe(moved);
      expect([...graph.modules.keys()]).toEqual(["b.js", "lib/a.js", "main.js"].map(at));
      expect(context.canEdit(moved)).toBe(true);
      return leave(moved.at(moved.text.indexOf(";")), { reason: "seen" });
    };
    const { result, findingsAfter } = await planWith(lay(APP), scripted(moveA, seen));
    expect(result.files).toMatchObject([
      { file: "a.js", status: "modified", renamedTo: "lib/a.js" },
      { file: "main.js" },
    ]);
    expect(result.findings).toMatchObject([{ file: "a.js", line: 1, column: 27 }]);
    expect(findingsAfter).toMatchObject([{ file: "lib/a.js", line: 1, column: 28 }]);
  });

  test("resolves an unedited module's specifiers anew, and knows how it now runs", async () => {
    const cwd = lay({ "package.json": "{}", "main.js": 'require("./a");\n', "a.js": "", "b.js": "" });
    const views = [];
    const look = ({ graph }, at) => {
      const main = graph.modules.get(at("main.js"));
      views.push([main.runtime.format, path.relative(cwd, graph.targetOf(main, main.facts.requests[0]).path)]);
    };
    const alter = (context, at) => {
      look(context, at);
      return withFiles(at("a.js"), [
        renameFile(at("a.js"), at("a/index.js")),
        editJson(at("package.json"), ["type"], "module"),
      ]);
    };
    await planWith(cwd, scripted(alter, look));
    expect(views).toEqual([
      ["commonjs", "a.js"],
      ["esm", "a/index.js"],
    ]);
  });

  test("reads a new file, one with a new extension and a program without any as modules", async () => {
    const cwd = lay({
      "a.js": "",
      "notes.txt": "let n: number;",
      "bin/cli": "#!/usr/bin/env node\n",
      "bin/sh": "#!/bin/sh\n",
    });
    const alter = (_, at) =>
      withFiles(at("a.js"), [
        createFile(at("new.js"), "1;\n"),
        renameFile(at("a.js"), at("a.ts")),
        renameFile(at("notes.txt"), at("notes.ts")),
      ]);
    let languages: string[] = [];
    const look = ({ graph }) => {
      languages = [...graph.modules.values()].map((each) => `${path.relative(cwd, each.path)} ${each.facts.language}`);
    };
    await planWith(cwd, scripted(alter, look));
    expect(languages).toEqual(["a.ts ts", "bin/cli js", "new.js js", "notes.ts ts"]);
  });

  test("sums the rounds up: a file that moves twice has one rename, and one that comes back has none", async () => {
    const rounds = [
      renames([
        ["a.js", "x.js"],
        ["b.js", "y.js"],
      ]),
      renames([
        ["x.js", "z.js"],
        ["y.js", "b.js"],
      ]),
    ];
    const { result } = await planWith(lay(APP), scripted(...rounds));
    expect(result.files).toMatchObject([{ file: "a.js", renamedTo: "z.js", changes: { length: 2 } }]);
  });
});

describe("a change is withdrawn whole", () => {
  test.each([
    ["a specifier that was right only at the old path", (context, at) => moveA(context, at, "./b.js"), /another file/],
    ["a new module that does not parse", (_, at) => withFiles(at("a.js"), [createFile(at("c.js"), "(")]), /not parse/],
    [
      "a splice that breaks JSON",
      (_, at) => withFiles(at("a.js"), [spliceFile(at("package.json"), { start: 0, end: 1 }, "")]),
      /not be JSON/,
    ],
    [
      "an edit that changes nothing",
      (_, at) => withFiles(at("a.js"), [editJson(at("package.json"), ["type"], "module")]),
      /nothing/,
    ],
  ])("for %s", async (_, round, problem) => {
    const planned = await planWith(lay(APP), scripted(round));
    expect(reasonsOf(planned)).toEqual([expect.stringMatching(problem)]);
    expect(planned.result.files).toEqual([]);
  });

  test.each([[{ paths: ["b.js"] }], [{ ignore: ["a.js"] }], [{ ignore: ["lib"] }]])("under %j", async (options) => {
    const planned = await planWith(lay(APP), scripted(renames([["a.js", "lib/a.js"]])), options);
    expect(reasonsOf(planned)).toEqual([expect.stringMatching(/^outside-paths/)]);
  });
});

describe("of two changes", () => {
  const setting = (at, keys) => withFiles(at("package.json"), [editJson(at("package.json"), keys, 1)]);

  test("both edit one manifest, unless they are about the same value", async () => {
    const round = (_, at) => [setting(at, ["a", "x"]), setting(at, ["b"]), setting(at, ["a"])];
    const { revisions } = await planWith(lay({ "package.json": '{"name":"app"}' }), scripted(round));
    expect(revisions[0].after).toBe('{"name":"app","a":{"x":1},"b":1}');
  });

  test("the second waits if the first moves what it points at", async () => {
    const round = (context, at) => [
      renames([["b.js", "c.js"]])(context, at),
      change({ path: at("main.js"), start: 0 }, "", [pointing(context, at("main.js"), "./b.js", at("b.js"))]),
    ];
    const { result } = await planWith(lay(APP), scripted(round));
    expect(result.files.map(({ file }) => file)).toEqual(["b.js"]);
  });
});

describe("the run is refused for a rename", () => {
  const FILES = {
    ...APP,
    ".gitignore": "ignored*\n",
    "ignored.js": "",
    "dir/x.js": "",
    link: { link: "dir" },
    dangling: { link: "none" },
  };

  test.each([
    ["b.js", "b.js", /already exists/],
    ["ignored.js", "ignored.js", /already exists/],
    ["dangling", "dangling", /already exists/],
    ["dir", "dir", /already exists/],
    ["b.js/a.js", "b.js", /is a file/],
    ["link/a.js", "link", /is a symbolic link/],
    [".git/hooks/a.js", ".git/hooks/a.js", /git's own/],
    ["../a.js", "../a.js", /outside the project/],
  ])("to %s", async (to, named, message) => {
    const cwd = lay(FILES);
    const error = { name: "InputError", path: path.join(cwd, named), message: expect.stringMatching(message) };
    await expect(planWith(cwd, scripted(renames([["a.js", to]])))).rejects.toMatchObject(error);
  });

  test("of two files to one path", async () => {
    await expect(
      planWith(
        lay(APP),
        scripted(
          renames([
            ["a.js", "c.js"],
            ["b.js", "c.js"],
          ]),
        ),
      ),
    ).rejects.toThrow(/two files/);
  });
});

test("a component's markup and its imports are edited together", async () => {
  const view = '<script setup>\nimport "./a.js";\n</script>\n<style src="./a.css"></style>\n';
  const start = view.indexOf("a.css");
  const round = (context, at) =>
    withFiles(
      at("View.vue"),
      [spliceFile(at("View.vue"), { start, end: start + 1 }, "b")],
      [pointing(context, at("View.vue"), "./b.js", at("b.js"))],
    );
  const { revisions } = await planWith(lay({ ...APP, "View.vue": view }), scripted(round));
  expect(revisions[0].after).toBe(view.replaceAll("./a.", "./b."));
});

test("`git apply` of the patch does what the run does", async () => {
  const ODD = 'we ird\t"é".txt';
  const prepared = () => {
    const cwd = lay({
      ...APP,
      "img/logo.png": Buffer.from([0x89, 0, 0xff, 0xfe, 13, 10]),
      "page.html": Buffer.from("\uFEFF<p>a</p>\r\n", "utf16le"),
      ...Object.fromEntries(
        ["one", "two", "first", "second", "case", "leaf", "deep/er/only", "run.sh", ODD].map((name) => [
          name,
          `${name}\n`,
        ]),
      ),
    });
    fs.chmodSync(path.join(cwd, "run.sh"), 0o755);
    fs.symlinkSync("b.js", path.join(cwd, "link"));
    commitAll(cwd);
    return cwd;
  };
  const pairs = [
    ...[
      ["one", "two"],
      ["two", "one"],
    ],
    ...[
      ["first", "second"],
      ["second", "third"],
    ],
    ...[
      ["case", "Case"],
      ["leaf", "leaf/index"],
      ["deep/er/only", "deep"],
    ],
    ...[
      ["img/logo.png", "assets/my logo.png"],
      ["run.sh", "bin/run.sh"],
      ["link", "link2"],
      [ODD, `odd/${ODD}`],
      ["page.html", "new page.html"],
    ],
  ];
  const others = (_, at) =>
    withFiles(at("first"), [
      createFile(at("first"), "new\n"),
      createFile(at("made/empty"), ""),
      spliceFile(at("new page.html"), { start: 3, end: 4 }, "b"),
      spliceFile(at("one"), { start: 0, end: 0 }, "was "),
      spliceFile(at("bin/run.sh"), { start: 0, end: 0 }, "# "),
    ]);
  const [written, patched] = [prepared(), prepared()];
  const planned = await planWith(written, scripted(moveA, renames(pairs), others));
  git(patched, ["apply"], planned.patch());
  await planned.write();

  expect(snapshotOf(written)).toEqual(snapshotOf(patched));
  expect(readFolder(written)).toMatchObject({
    one: "was two\n",
    two: "one\n",
    first: "new\n",
    third: "second\n",
    deep: "deep/er/only\n",
  });
  expect(snapshotOf(written)).toMatchObject({ "bin/run.sh": "755 # run.sh\n", link2: "-> b.js" });
  expect(fs.existsSync(path.join(written, "img"))).toBe(false);
});
