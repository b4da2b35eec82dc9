import fs from "node:fs";
import path from "node:path";
import { readFolder } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";
import { AFTER, appWith, BEFORE, cli, TRANSFORM } from "./app.ts";

const FORMAT = ["--format", `sh -c 'for file; do echo // formatted >> "$file"; done' sh`];
const KILL = ["--verify", "kill -9 $PPID"];
const FORMATTED = `${AFTER}// formatted\n`;

/** A repository with two files to convert, in which a run was killed. */
function killed(...args: string[]): string {
  const app = appWith({ "src/other.js": BEFORE });
  commitAll(app);
  expect(cli(app, TRANSFORM, ...args).signal).toBe("SIGKILL");
  return app;
}

const sourcesOf = (app: string) => Object.values(readFolder(path.join(app, "src")));

describe("after a kill during --verify", () => {
  test("the formatter's edits are undone too, and the retry verifies", () => {
    const app = killed(...FORMAT, ...KILL);
    expect(sourcesOf(app)).toEqual([FORMATTED, FORMATTED]);
    const retry = cli(app, TRANSFORM, ...FORMAT, "--verify", "exit 7");
    expect(retry).toMatchObject({ status: 2, stdout: expect.stringContaining("has been undone") });
    expect(git(app, ["status", "--porcelain", "--ignored"])).toBe("");
  });

  test("an edit on top of the formatter's is kept, and the retry still verifies", () => {
    const app = killed(...FORMAT, ...KILL);
    writeFiles(app, { "src/main.js": `${FORMATTED}// mine\n` });
    const retry = cli(app, TRANSFORM, "--verify", "exit 7");
    expect(retry).toMatchObject({ status: 2, stderr: expect.stringContaining("exit code 7") });
    expect(sourcesOf(app)).toEqual([`${FORMATTED}// mine\n`, FORMATTED]);
  });

  test.each([
    ["all files", "src"],
    ["one file", "src/other.js"],
  ])("nothing is put back once %s went into a commit", (_, committed) => {
    const app = killed(...FORMAT, ...KILL);
    git(app, ["commit", "-m", "Migrate", committed]);
    expect(cli(app, "remove-globals")).toMatchObject({ status: 0, stdout: expect.stringContaining("finished") });
    expect(sourcesOf(app)).toEqual([FORMATTED, FORMATTED]);
  });

  test("a file that the user reverted before committing the rest stays reverted", () => {
    const app = killed(...KILL);
    git(app, ["checkout", "src/main.js"]);
    git(app, ["commit", "-am", "Migrate"]);
    expect(cli(app, "remove-globals").status).toBe(0);
    expect(sourcesOf(app)).toEqual([BEFORE, AFTER]);
  });

  test("a commit of other files does not keep the change", () => {
    const app = killed(...KILL);
    git(app, ["commit", "--allow-empty", "-m", "Something else"]);
    expect(cli(app, "remove-globals").status).toBe(0);
    expect(sourcesOf(app)).toEqual([BEFORE, BEFORE]);
  });
});

test("after a kill during --format, the retry does not pass unverified", () => {
  const app = killed("--format", `sh -c 'echo // formatted >> "$0"; kill -9 '$PPID`);
  expect(cli(app, TRANSFORM, "--verify", "exit 7")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/code 7/),
  });
});

describe("a journal that ends after the new texts, as those of version 1 do,", () => {
  const JOURNAL = ".import-codemods-journal/0-0";
  const journal =
    `{"run":1,"files":["src/main.js","src/gone.js"]}\n` +
    `33188 ${BEFORE.length} ${AFTER.length}\n${BEFORE}${AFTER}33188 3 -1\n1;\n`;

  test.each([
    ["is undone", ""],
    ["is undone if a later record was cut short", "swapped\nformatted 0 900\nimp"],
  ])("%s", (_, rest) => {
    const app = appWith({ "src/main.js": AFTER, [JOURNAL]: journal + rest });
    expect(cli(app, "remove-globals")).toMatchObject({ status: 0, stdout: expect.stringContaining("undone") });
    expect(sourcesOf(app)).toEqual(["1;\n", BEFORE]);
    expect(readFolder(app)[JOURNAL]).toBeUndefined();
  });

  test("does not bring back a file whose deletion was committed", () => {
    const app = appWith({ "src/gone.js": "1;\n" });
    commitAll(app);
    fs.rmSync(path.join(app, "src/gone.js"));
    git(app, ["commit", "-am", "Delete"]);
    writeFiles(app, { "src/main.js": AFTER, [JOURNAL]: journal });
    expect(cli(app, "remove-globals").status).toBe(0);
    expect(sourcesOf(app)).toEqual([AFTER]);
  });
});

test("a journal that version 0.1.0 left, when it was killed after an edit and a deletion, is undone", () => {
  const app = appWith({
    "src/main.js": 'import { a } from "./a.js";\nconsole.log(a);\n',
    ".import-codemods-journal/0-0": fs.readFileSync(new URL("journal-of-0.1.0.txt", import.meta.url)),
  });
  expect(cli(app, "remove-globals")).toMatchObject({ status: 0, stdout: expect.stringContaining("undone") });
  expect(readFolder(path.join(app, "src"))).toEqual({
    "main.js": 'import { a } from "./ui/index.js";\nconsole.log(a);\n',
    "ui/index.js": 'export * from "../a.js";\nexport * from "../b.js";\n',
  });
});
