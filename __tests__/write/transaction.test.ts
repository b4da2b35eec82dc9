import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { recover, requireNoInterruptedRun } from "../../dist/src/write/recovery.js";
import { writeRevisions } from "../../dist/src/write/transaction.js";
import { lay, readFolder } from "../support/folders.ts";
import { commitAll, writeFiles } from "../support/work-tree.ts";

const WRITER = fileURLToPath(new URL("writer.js", import.meta.url));
const JOURNAL = ".import-codemods-journal";
const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;

const OLD = { "a.js": "old a\n", "lib/b.js": "old b\n", "gone/deep/c.js": "old c\n", "lib/d.js": "old d\n" };
const NEW = { "a.js": "new a\n", "lib/b.js": "new b\n", "lib/d.js": "new d\n" };

function contentsOf(root: string): Record<string, string> {
  const { "package.json": _, ...files } = readFolder(root);
  // A journal's folder is litter even when empty.
  return fs.existsSync(path.join(root, JOURNAL)) ? { ...files, [JOURNAL]: "" } : files;
}

function revisionsFor(root: string, before: Record<string, string> = OLD, after: Record<string, string> = NEW) {
  return Object.entries(before).map(([name, text]) => ({
    path: path.join(root, name),
    encoding: "utf8" as const,
    before: text,
    after: after[name] ?? null,
  }));
}

function writeInChild(root: string, job: object, setup = ":") {
  const input = JSON.stringify({ revisions: revisionsFor(root), ...job });
  const args = ["-c", `${setup}; exec "$@"`, "sh", process.execPath, WRITER];
  return spawnSync("sh", args, { cwd: root, input, encoding: "utf8" });
}

describe("a write that succeeds", () => {
  test("replaces and deletes, and removes the folders left empty", async () => {
    const root = lay(OLD);
    await writeRevisions({ root, cwd: root, revisions: revisionsFor(root) });
    expect(contentsOf(root)).toEqual(NEW);
    expect(fs.existsSync(path.join(root, "gone"))).toBe(false);
  });

  test("keeps modes, owners and links, whatever the name", async () => {
    const long = `${"n".repeat(252)}.js`;
    const before = { "run.js": "1", [long]: "1", "-a\n'b\".js": "1", "one.js": "1", "two.js": "1" };
    const root = lay(before);
    const at = (name: string) => path.join(root, name);
    if (isRoot) fs.chownSync(at("run.js"), NOBODY, NOBODY);
    fs.chmodSync(at("run.js"), 0o777);
    fs.symlinkSync("run.js", at("link.js"));
    fs.rmSync(at("two.js"));
    fs.linkSync(at("one.js"), at("two.js"));
    const { mode, uid, gid } = fs.statSync(at("run.js"));
    const after = Object.fromEntries(Object.keys(before).map((name) => [name, "2"]));

    await writeRevisions({ root, cwd: root, revisions: revisionsFor(root, before, after) });
    expect(contentsOf(root)).toEqual(after);
    expect(fs.statSync(at("run.js"))).toMatchObject({ mode, uid, gid });
    expect(fs.readlinkSync(at("link.js"))).toBe("run.js");
    expect(fs.statSync(at("two.js")).ino).toBe(fs.statSync(at("one.js")).ino);
  });

  test("does not write outside the root through a hard link", async () => {
    const [root, outside] = [lay({}), lay({ "a.js": "1" })];
    fs.linkSync(path.join(outside, "a.js"), path.join(root, "a.js"));
    await writeRevisions({ root, cwd: root, revisions: revisionsFor(root, { "a.js": "1" }, { "a.js": "2" }) });
    expect([contentsOf(root), contentsOf(outside)]).toEqual([{ "a.js": "2" }, { "a.js": "1" }]);
  });
});

describe("a write that fails leaves every file as it was", () => {
  const { ENOSPC, EIO } = os.constants.errno;

  test.each([
    ["a full disk while staging", { at: "writeSync", call: 4, errno: ENOSPC }, /no space left on device/],
    ["an I/O error after some renames", { at: "renameSync", call: 3, errno: EIO }, /d\.js: .*EIO/],
    ["Ctrl-C while staging", { at: "openSync", call: 3, signal: "SIGINT" }, /SIGINT/],
    ["SIGTERM between renames", { at: "renameSync", call: 2, signal: "SIGTERM" }, /SIGTERM/],
  ])("%s", (_, fault, cause) => {
    const root = lay(OLD);
    expect(writeInChild(root, { fault }).stdout).toMatch(cause);
    expect(contentsOf(root)).toEqual(OLD);
  });

  test("a file-size limit", () => {
    const root = lay(OLD);
    const revisions = revisionsFor(root, OLD, { ...NEW, "lib/d.js": "x".repeat(50_000) });
    expect(writeInChild(root, { revisions }, "ulimit -f 8").stdout).toMatch(/d\.js: .*file too large/);
    expect(contentsOf(root)).toEqual(OLD);
  });

  test.each([
    ["lib", 0o555],
    ["gone/deep", 0o555],
    ["lib/d.js", 0o444],
  ])("a read-only %s", (name, mode) => {
    const root = lay(OLD);
    if (isRoot) spawnSync("chown", ["-R", String(NOBODY), root]);
    fs.chmodSync(path.join(root, name), mode);
    const { stdout } = writeInChild(root, { uid: isRoot && NOBODY });
    fs.chmodSync(path.join(root, name), 0o755);
    expect(stdout).toMatch(new RegExp(`${name}.*permission denied`));
    expect(contentsOf(root)).toEqual(OLD);
  });

  test.each([
    ["before staging", "mkdirSync"],
    ["after staging", "renameSync"],
  ])("a file that changed %s is not overwritten", (_, at) => {
    const root = lay(OLD);
    expect(writeInChild(root, { fault: { at, call: 1, edit: "lib/d.js" } }).stdout).toMatch(/d\.js: changed on disk/);
    expect(contentsOf(root)).toEqual({ ...OLD, "lib/d.js": "old d\n// mine\n" });
  });

  test("a folder that has become a link out of the root", async () => {
    const [root, outside] = [lay({}), lay({ "b.js": "1" })];
    fs.symlinkSync(outside, path.join(root, "lib"));
    const revisions = revisionsFor(root, { "lib/b.js": "1" }, { "lib/b.js": "2" });
    await expect(writeRevisions({ root, cwd: root, revisions })).rejects.toThrow(/outside the project/);
    expect(contentsOf(outside)).toEqual({ "b.js": "1" });
  });
});

describe("after kill -9", () => {
  function killedAt(at: string, call: number): string {
    const root = lay(OLD);
    expect(writeInChild(root, { fault: { at, call, signal: "SIGKILL" } }).signal).toBe("SIGKILL");
    return root;
  }

  test.each([
    ["writeFileSync", 1],
    ["writeFileSync", 2],
    ["writeSync", 1],
    ["writeSync", 4],
    ["renameSync", 1],
    ["renameSync", 2],
    ["renameSync", 3],
    ["unlinkSync", 1],
  ])("at %s, call %i, files are whole and the next run undoes it", (at, call) => {
    const root = killedAt(at, call);
    const left = contentsOf(root);
    for (const name of Object.keys(NEW)) expect(left[name]).toMatch(/^(old|new) .\n$/);
    recover(root, root);
    expect(contentsOf(root)).toEqual(OLD);
  });

  test("a run that may not write reports it", () => {
    const root = killedAt("renameSync", 2);
    expect(() => requireNoInterruptedRun(root)).toThrow(/interrupted/);
  });

  test("an edit to a file that it had not reached is kept", () => {
    const root = killedAt("renameSync", 2);
    writeFiles(root, { "lib/d.js": "mine" });
    expect(recover(root, root)?.action).toBe("undone");
    expect(contentsOf(root)).toEqual({ ...OLD, "lib/d.js": "mine" });
  });

  test("an edit on top of a new text makes the next run finish the change", () => {
    const root = killedAt("renameSync", 2);
    writeFiles(root, { "a.js": "mine" });
    expect(recover(root, root)?.action).toBe("finished");
    expect(contentsOf(root)).toEqual({ ...NEW, "a.js": "mine" });
  });

  test("a commit of half of it makes the next run finish the change", () => {
    const root = killedAt("renameSync", 2);
    commitAll(root);
    expect(recover(root, root)?.action).toBe("finished");
    expect(contentsOf(root)).toEqual(NEW);
  });

  test("a commit of half of it stays even if the rest no longer applies", () => {
    const root = killedAt("renameSync", 2);
    writeFiles(root, { "lib/d.js": "mine" });
    commitAll(root);
    expect(() => recover(root, root)).toThrow(/was committed/);
    expect(contentsOf(root)).toEqual({ ...OLD, "a.js": NEW["a.js"], "lib/d.js": "mine" });
  });

  test("edits on both sides are kept and reported", () => {
    const root = killedAt("renameSync", 3);
    writeFiles(root, { "a.js": "mine", "lib/d.js": "mine" });
    expect(() => recover(root, root)).toThrow(/was edited after an interrupted run/);
    expect(contentsOf(root)).toEqual({ ...OLD, "a.js": "mine", "lib/d.js": "mine" });
  });
});

// The faults are injected on the main thread, which takes the first files of each batch.
(os.availableParallelism() > 1 ? describe : describe.skip)("a write that threads share", () => {
  const names = Array.from({ length: 1100 }, (_, index) => `d${Math.floor(index / 100)}/f${index}.js`);
  const [before, after] = ["old", "new"].map((age) =>
    Object.fromEntries(names.map((name) => [name, `${age} ${name}\n`])),
  );
  // Early in the other thread's stretch of the second batch.
  const theirs = names[700];

  function written(fault) {
    const root = lay(before);
    return { root, ...writeInChild(root, { revisions: revisionsFor(root, before, after), fault, pause: 400 }) };
  }

  test("writes every file, though this thread does not", () => {
    const { root, stdout } = written({ at: "renameSync", call: names.length, errno: os.constants.errno.EIO });
    expect(stdout).toBe("");
    expect(contentsOf(root)).toEqual(after);
  });

  test("is undone if another thread meets a changed file", () => {
    const { root, stdout } = written({ at: "writeSync", call: 2, edit: theirs });
    expect(stdout).toContain(`${theirs}: changed on disk`);
    expect(contentsOf(root)).toEqual({ ...before, [theirs]: `${before[theirs]}// mine\n` });
  });

  test.each([
    ["an I/O error while staging", { at: "writeSync", call: 530, errno: os.constants.errno.EIO }, /EIO/],
    ["an I/O error between renames", { at: "renameSync", call: 100, errno: os.constants.errno.EIO }, /EIO/],
    ["SIGTERM between renames", { at: "renameSync", call: 100, signal: "SIGTERM" }, /SIGTERM/],
  ])("is undone after %s", (_, fault, cause) => {
    const { root, stdout } = written(fault);
    expect(stdout).toMatch(cause);
    expect(contentsOf(root)).toEqual(before);
  });

  test.each([
    ["writeSync", 600],
    ["renameSync", 100],
  ])("is undone by the next run after kill -9 at %s", (at, call) => {
    const { root, signal } = written({ at, call, signal: "SIGKILL" });
    expect(signal).toBe("SIGKILL");
    const left = contentsOf(root);
    expect(names.filter((name) => left[name] !== before[name] && left[name] !== after[name])).toEqual([]);
    recover(root, root);
    expect(contentsOf(root)).toEqual(before);
  });
});

describe("a journal", () => {
  test("of a run that is still going is left alone", async () => {
    const root = lay(OLD);
    const confirm = async () => {
      expect(() => recover(root, root)).toThrow(/Another run/);
      await expect(writeRevisions({ root, cwd: root, revisions: revisionsFor(root) })).rejects.toThrow(/Another run/);
      requireNoInterruptedRun(root);
    };
    await writeRevisions({ root, cwd: root, revisions: revisionsFor(root), confirm });
    expect(contentsOf(root)).toEqual(NEW);
  });

  test.each(["../planted.js", "link/planted.js", ".git/planted.js"])("cannot write %s", (name) => {
    const journal = `${JSON.stringify({ run: 1, files: [name] })}\n420 1 -1\nx`;
    const outer = lay({ [`project/${JOURNAL}/0-0`]: journal, "project/.git/HEAD": "" });
    const root = path.join(outer, "project");
    fs.symlinkSync(outer, path.join(root, "link"));
    expect(() => recover(root, root)).toThrow(/did not write/);
    expect(fs.existsSync(path.join(root, name))).toBe(false);
  });
});
