import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { diffLines } from "../../dist/src/report/line-diff.js";
import { displayPatch, formatPatch } from "../../dist/src/report/patch.js";
import { type Encoding, encode } from "../../dist/src/source/encoding.js";
import { lay, readFolder } from "../support/folders.ts";
import { commitAll, git } from "../support/work-tree.ts";

type Edit = [name: string, before: string, after: string | null, encoding?: Encoding];

function expectToApply(edits: Edit[], prepare: (base: string) => string = (base) => base): void {
  const side = (index: 1 | 2) =>
    Object.fromEntries(
      edits.flatMap(({ 0: name, [index]: text, 3: encoding = "utf8" }) =>
        text === null ? [] : [[name, encode({ text, encoding })]],
      ),
    );
  const base = lay(side(1));
  const cwd = prepare(base);
  const revisions = edits.map(([name, before, after, encoding = "utf8"]) => {
    return { path: path.join(base, name), before, after, encoding };
  });
  git(cwd, ["apply", "--whitespace=nowarn"], formatPatch({ revisions, base }));
  expect(readFolder(base, "latin1")).toEqual(readFolder(lay(side(2)), "latin1"));
}

test("every encoding and line end survives git apply", () => {
  const encodings: Encoding[] = ["utf8", "utf8-bom", "latin1", "utf16le-bom", "utf16be-bom"];
  const texts = [
    ["é\nb\n", "è\nb\n"],
    ["a\r\né\r\n", "b\r\né\r\n"],
    ["a\r\nb\nc\rd", "a\r\nx\nc\rd"],
    ["a\nb", "a\nc"],
    ["a", "a\n"],
    ["a\n", ""],
    ["", "a\n"],
    ["a\n", null],
  ] as const;
  expectToApply(
    encodings.flatMap((encoding) =>
      texts.map(([before, after], i): Edit => [`${encoding}${i}.js`, before, after, encoding]),
    ),
  );
});

test("odd names are quoted, also when deleted or empty", () => {
  const names = ["a b.js", '"q".js', "new\nline.js", "-dash.js", "é.js", "\x1b[31m.js", "back\\slash.js", "t\tab é.js"];
  expectToApply(
    names.flatMap((name): Edit[] => [
      [name, "a\n", "b\n"],
      [`gone/${name}`, "a\n", null],
      [`empty/${name}`, "", null],
    ]),
  );
});

test("it applies in a subfolder of a repository, and keeps modes", () => {
  let script = "";
  expectToApply(
    [
      ["a/a/run.js", "1\n", "2\n"],
      ["a/old.js", "1\n", null],
    ],
    (base) => {
      script = path.join(base, "a/a/run.js");
      for (const file of [script, path.join(base, "a/old.js")]) fs.chmodSync(file, 0o755);
      commitAll(base);
      return path.join(base, "a");
    },
  );
  expect(fs.statSync(script).mode & 0o100).toBeTruthy();
});

test("generated edits apply", () => {
  const text = fc.array(fc.constantFrom("a\n", "b\n", "c\r\n", "\n", "-- x\n", "d"), { maxLength: 40, size: "max" });
  const pairs = fc.sample(fc.tuple(text, text), { seed: 1, numRuns: 200 });
  const edits = pairs.map(([before, after], index): Edit => [`${index}.js`, before.join(""), after.join("")]);
  expectToApply(edits.filter(([, before, after]) => before !== after));
});

test("50,000 changed lines give the shortest diff, and as many moved ones a correct one", () => {
  const lines = (prefix: string) => Array.from({ length: 50_000 }, (_, i) => [`${prefix}f(${i});\n`, "}\n"]).flat();
  expect(diffLines(lines("m."), lines(""))).toHaveLength(50_000);
  expectToApply([
    ["changed.js", lines("m.").join(""), lines("").join("")],
    ["moved.js", lines("").join(""), lines("").reverse().join("")],
  ]);
});

test("on a terminal, text is decoded and escape codes are spelled out", () => {
  const revisions = [{ path: "/p/a.js", encoding: "utf16le-bom" as const, before: "\té\r\n", after: "\x1b[2J\r\n" }];
  expect(displayPatch({ revisions, base: "/p" }, false)).toContain("-\té\n+\\u001b[2J\n");
  expect(displayPatch({ revisions, base: "/p" }, true)).toContain("\x1b[31m-\té");
});

test("a file with CR line ends is one line to git, and is shown by its own lines", () => {
  const [before, after] = ["a\rb\rc\r", "a\rB\rc\r"];
  expectToApply([["a.js", before, after]]);
  const revisions = [{ path: "/a.js", before, after, encoding: "utf8" as const }];
  expect(displayPatch({ revisions, base: "/" }, false)).toContain("@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n");
});
