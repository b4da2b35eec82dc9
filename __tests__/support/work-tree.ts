import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Edits a laid project, as its user would. */
export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

export function git(cwd: string, args: string[], input?: Buffer | string): string {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  return execFileSync("git", [...identity, ...args], { cwd, input, encoding: "utf8", stdio: "pipe" });
}

export function commitAll(folder: string): void {
  for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Start"]]) git(folder, args);
}
