import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type Files = Record<string, string | Buffer>;

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with these files. It goes when the test file ends. */
export function folderWith(files: Files): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-codemods-")));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** Every file's bytes, one character each, and every empty folder, outside `.git`. */
export function contentsOf(folder: string): Record<string, string> {
  const contents: Record<string, string> = {};
  for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = path.join(entry.parentPath, entry.name);
    const name = path.relative(folder, file);
    if (name.split(path.sep).includes(".git")) continue;
    if (entry.isFile()) contents[name] = fs.readFileSync(file, "latin1");
    else if (entry.isDirectory() && fs.readdirSync(file).length === 0) contents[`${name}/`] = "";
  }
  return contents;
}

export function git(cwd: string, args: string[], input?: Buffer | string): string {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  return execFileSync("git", [...identity, ...args], { cwd, input, encoding: "utf8", stdio: "pipe" });
}

export function commitAll(folder: string): void {
  for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Start"]]) git(folder, args);
}
