// Renamed and created files in the write transaction.
import fs from "node:fs";
import path from "node:path";
import { jest } from "@jest/globals";
import { recover } from "../../dist/src/write/recovery.js";
import { writeRevisions } from "../../dist/src/write/transaction.js";
import { lay, readFolder, snapshotOf } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";

const JOURNAL = ".import-codemods-journal";

/** Each file holds its own name. */
const NAMES = ["main.js", "a.js", "b.js", "gone.js", "old/deep/run.sh", "leaf", "Ui/x.js"];

const STRAIGHT = { "a.js": "lib/new/a.js", "old/deep/run.sh": "run.sh", link: "lib/link" };
/** A swap, a file that becomes a folder, and a folder whose name changes only in case. */
const TANGLED = { "a.js": "b.js", "b.js": "a.js", leaf: "leaf/index", "Ui/x.js": "ui/x.js", link: "Link" };
const BOTH = [
  ["straight", STRAIGHT],
  ["tangled", TANGLED],
];

function project(): string {
  const root = lay(Object.fromEntries(NAMES.map((name) => [name, name])));
  fs.chmodSync(path.join(root, "old/deep/run.sh"), 0o755);
  fs.chmodSync(path.join(root, "old"), 0o700);
  fs.symlinkSync("main.js", path.join(root, "link"));
  return root;
}

function write(root: string, moves: Record<string, string>, more = {}): Promise<void> {
  const at = (name: string) => path.join(root, name);
  const revision = (name: string, after: string | null) => ({ path: at(name), encoding: "utf8", before: name, after });
  const revisions = [
    revision("main.js", "new main"),
    revision("a.js", "new a"),
    revision("gone.js", null),
    { ...revision("made/c.js", "new c"), before: "", isNew: true },
  ];
  const renames = Object.entries(moves).map(([from, to]) => ({ from: at(from), to: at(to) }));
  return writeRevisions({ root, cwd: root, revisions, renames, ...more });
}

const failing = async () => {
  throw new Error("verification failed");
};

/** Calls `before` ahead of each call that changes the disk. The calls that it makes itself go straight through. */
function watchingWrites(before: (name: string, args: unknown[]) => void): void {
  let isInside = false;
  for (const name of ["linkSync", "unlinkSync", "renameSync", "mkdirSync", "rmdirSync", "writeSync", "writeFileSync"]) {
    const original = fs[name];
    jest.spyOn(fs, name).mockImplementation((...args) => {
      if (isInside) return original(...args);
      isInside = true;
      try {
        before(name, args);
        return original(...args);
      } finally {
        isInside = false;
      }
    });
  }
}

/** The project as a kill would leave it now. The copy is made of hard links, which keep each file's identity and time. */
function asIfKilled(root: string): string {
  const copy = lay({});
  fs.unlinkSync(path.join(copy, "package.json"));
  const copyFolder = (folder: string) => {
    for (const name of fs.readdirSync(path.join(root, folder))) {
      const from = path.join(root, folder, name);
      const to = path.join(copy, folder, folder === JOURNAL && name !== ".gitignore" ? "0-0" : name);
      const stats = fs.lstatSync(from);
      if (stats.isDirectory()) {
        fs.mkdirSync(to, stats.mode);
        copyFolder(path.join(folder, name));
      } else if (folder === JOURNAL) fs.copyFileSync(from, to);
      else fs.linkSync(from, to);
    }
  };
  copyFolder("");
  return copy;
}

afterEach(() => jest.restoreAllMocks());

test("files move with their modes and identities, links stay links, and folders come and go", async () => {
  const root = project();
  const { ino } = fs.statSync(path.join(root, "old/deep/run.sh"));
  await write(root, STRAIGHT);
  const after = snapshotOf(root);
  expect(after).toMatchObject({ "run.sh": "755 old/deep/run.sh", "lib/link": "-> main.js" });
  expect(readFolder(root)).toMatchObject({ "lib/new/a.js": "new a", "made/c.js": "new c", "main.js": "new main" });
  expect(["a.js", "old/", "link", `${JOURNAL}/`].filter((name) => name in after)).toEqual([]);
  expect(fs.statSync(path.join(root, "run.sh")).ino).toBe(ino);
});

test("a new path may be one that another file gives up", async () => {
  const root = project();
  await write(root, TANGLED);
  expect(readFolder(root)).toMatchObject({
    "b.js": "new a",
    "a.js": "b.js",
    "leaf/index": "leaf",
    "ui/x.js": "Ui/x.js",
  });
  expect(
    fs
      .readdirSync(root)
      .filter((name) => /^(?:ui|link|\.)/i.test(name))
      .sort(),
  ).toEqual(["Link", "ui"]);
});

describe.each(BOTH)("with %s renames", (_, moves) => {
  test("a failed verification puts back every file, link, folder and mode", async () => {
    const root = project();
    const before = snapshotOf(root);
    await expect(write(root, moves, { confirm: failing })).rejects.toThrow("verification failed");
    expect(snapshotOf(root)).toEqual(before);
  });

  test("a failure of the disk at any step changes nothing, at the latest once the next run has started", async () => {
    for (let failingCall = 1; ; failingCall++) {
      const root = project();
      const before = snapshotOf(root);
      let calls = 0;
      let isVerified = false;
      watchingWrites((name) => {
        // Without hard links, a plain rename takes over.
        if (!isVerified && name !== "linkSync" && ++calls === failingCall)
          throw Object.assign(new Error("EIO"), { errno: -5 });
      });
      const confirm = async () => {
        isVerified = true;
      };
      await write(root, moves, { confirm }).catch((error) => expect(error.message).toMatch(/EIO/));
      jest.restoreAllMocks();
      if (isVerified) return expect(failingCall).toBeGreaterThan(20);
      recover(root, root);
      expect(snapshotOf(root)).toEqual(before);
    }
  });

  test("the next run undoes a kill at any step of the write, of its rollback, or of a recovery", async () => {
    const root = project();
    const before = snapshotOf(root);
    const killed: string[] = [];
    let watched = root;
    watchingWrites(() => killed.push(asIfKilled(watched)));
    await write(root, moves, {
      async confirm() {
        const confirming = killed.length;
        watched = asIfKilled(root);
        killed.length = confirming;
        recover(watched, watched);
        watched = root;
        await failing();
      },
    }).catch((error) => expect(error.message).toBe("verification failed"));
    jest.restoreAllMocks();
    expect(killed.length).toBeGreaterThan(80);
    for (const copy of killed) {
      recover(copy, copy);
      expect(snapshotOf(copy)).toEqual(before);
    }
  });
});

describe("nothing is overwritten", () => {
  test.each(["lib/new/a.js", "lib/link", "made/c.js"])("that appears at %s once the write has begun", async (name) => {
    const root = project();
    const before = readFolder(root);
    watchingWrites(
      (each) => each === "linkSync" && !fs.existsSync(path.join(root, name)) && writeFiles(root, { [name]: "mine" }),
    );
    await expect(write(root, STRAIGHT)).rejects.toMatchObject({
      path: path.join(root, name),
      message: expect.stringMatching(/never overwritten/),
    });
    jest.restoreAllMocks();
    expect(readFolder(root)).toEqual({ ...before, [name]: "mine" });
  });

  test("that appeared after planning, even if it is empty", async () => {
    const root = project();
    writeFiles(root, { "made/c.js": "" });
    const before = snapshotOf(root);
    await expect(write(root, STRAIGHT)).rejects.toThrow(/already exists/);
    expect(snapshotOf(root)).toEqual(before);
  });

  test("by a rollback: a file that has taken an old path stays, and so does the one that moved", async () => {
    const root = project();
    const before = readFolder(root);
    const confirm = () => failing(writeFiles(root, { "a.js": "mine" }));
    await expect(write(root, STRAIGHT, { confirm })).rejects.toThrow(/was not moved back/);
    expect(readFolder(root)).toEqual({ ...before, "a.js": "mine", "lib/new/a.js": "a.js" });
  });
});

test("a rollback says so if a moved file has been deleted", async () => {
  const root = project();
  const confirm = () => failing(fs.rmSync(path.join(root, "run.sh")));
  await expect(write(root, STRAIGHT, { confirm })).rejects.toThrow(/was deleted after/);
});

describe("on a disk that ignores case", () => {
  /** Has `fs` find each existing name in any case, as macOS and Windows do. */
  function ignoreCase(root: string): void {
    const { readdirSync, existsSync } = fs;
    const spelled = (file: string): string => {
      if (!file.startsWith(`${root}/`)) return file;
      const [folder, name] = [spelled(path.dirname(file)), path.basename(file)];
      const names = existsSync(`${folder}/.`) ? readdirSync(folder) : [];
      return path.join(folder, names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
    };
    const pathCounts = {
      lstatSync: 1,
      openSync: 1,
      mkdirSync: 1,
      rmdirSync: 1,
      unlinkSync: 1,
      writeFileSync: 1,
      linkSync: 2,
      renameSync: 2,
    };
    for (const [name, count] of Object.entries(pathCounts)) {
      const original = fs[name];
      jest
        .spyOn(fs, name)
        .mockImplementation((...args) =>
          original(...args.map((arg, index) => (index < count && typeof arg === "string" ? spelled(arg) : arg))),
        );
    }
  }

  test("a file and a folder can change only their case", async () => {
    const root = project();
    ignoreCase(root);
    await write(root, { "a.js": "A.js", "Ui/x.js": "ui/x.js" });
    jest.restoreAllMocks();
    expect(readFolder(root)).toMatchObject({ "A.js": "new a", "ui/x.js": "Ui/x.js" });
  });

  test.each([[{ "a.js": "B.js" }], [{ "a.js": "x.js", "b.js": "X.js" }]])("%j is refused", async (moves) => {
    const root = project();
    const before = snapshotOf(root);
    ignoreCase(root);
    await expect(write(root, moves)).rejects.toThrow(/never overwritten/);
    jest.restoreAllMocks();
    expect(snapshotOf(root)).toEqual(before);
  });
});

describe.each(BOTH)("after a kill during the verification of %s renames", (_, moves) => {
  /** The project is committed, and its journal is left behind. */
  async function killed(): Promise<{ root: string; before: object }> {
    const root = project();
    commitAll(root);
    const before = readFolder(root);
    const confirm = async () => {
      const [own] = fs.readdirSync(path.join(root, JOURNAL)).filter((name) => name !== ".gitignore");
      fs.copyFileSync(path.join(root, JOURNAL, own), path.join(root, JOURNAL, "0-0"));
    };
    await write(root, moves, { confirm });
    return { root, before };
  }

  test("a commit keeps them", async () => {
    const { root } = await killed();
    commitAll(root);
    expect(recover(root, root)?.action).toBe("finished");
    expect(git(root, ["status", "--porcelain", "--ignored"])).toBe("");
  });

  test("an edit of a file that had only moved keeps them", async () => {
    const { root } = await killed();
    const edited = moves.leaf ?? moves["old/deep/run.sh"];
    writeFiles(root, { [edited]: "mine" });
    fs.utimesSync(path.join(root, edited), 1, 1);
    expect(recover(root, root)?.action).toBe("finished");
    expect(readFolder(root)).toMatchObject({ [edited]: "mine", "main.js": "new main" });
  });

  test.each([
    [[["checkout", "."]]],
    [
      [
        ["checkout", "."],
        ["clean", "-fd"],
      ],
    ],
  ])("git %j and the next run leave the old project", async (commands) => {
    const { root, before } = await killed();
    for (const args of commands) git(root, args);
    recover(root, root);
    expect(readFolder(root)).toMatchObject(before);
    if (moves === STRAIGHT) expect(git(root, ["status", "--porcelain", "--ignored"])).toBe("");
  });
});

test.each([
  [{ kind: "move", from: "../planted.js", path: "a.js" }],
  [{ kind: "move", from: "out/planted.js", path: "a.js" }],
  [{ kind: "move", from: ".git/planted.js", path: "a.js" }],
  [{ kind: "remove-folder", path: "../planted.js", mode: 0o755 }],
])("a journal from elsewhere cannot have %j undone", (step) => {
  const journal = `${JSON.stringify({ run: 1, files: [], steps: [step] })}\nstep 000000001\n`;
  const outer = lay({ [`project/${JOURNAL}/0-0`]: journal, "project/.git/HEAD": "", "project/a.js": "" });
  const root = path.join(outer, "project");
  fs.symlinkSync(outer, path.join(root, "out"));
  expect(() => recover(root, root)).toThrow(/outside the project/);
  expect(fs.existsSync(path.join(root, step.from ?? step.path))).toBe(false);
});
