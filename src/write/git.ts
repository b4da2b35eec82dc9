import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";

function git(cwd: string, ...args: string[]): SpawnSyncReturns<string> {
  // A file-system monitor is a program that the repository's config names, and `status` would refresh the index.
  return spawnSync("git", ["-c", "core.fsmonitor=false", "--no-optional-locks", ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
    env: { ...process.env, LC_ALL: "C" },
  });
}

/** The top folder of the work tree that holds `dir`, as git sees it. */
export function repositoryOf(dir: string): string | undefined {
  const { status, stdout } = git(dir, "rev-parse", "--show-cdup");
  return status === 0 ? path.resolve(dir, stdout.trim()) : undefined;
}

/** Those of `files` whose text git could not bring back: edited, staged or untracked. */
export function uncommittedAmong(files: readonly string[], root: string): string[] {
  const tops = new Map<string, string | undefined>();
  // Asked for each folder, as a submodule's files do not show in the status of the repository around it.
  const topOf = (dir: string): string | undefined => {
    if (!tops.has(dir)) {
      const parent = path.dirname(dir);
      tops.set(dir, fs.existsSync(path.join(dir, ".git")) ? dir : parent === dir ? undefined : topOf(parent));
    }
    return tops.get(dir);
  };
  const dirty = new Map<string, Set<string>>();
  return files.filter((file) => {
    const top = topOf(path.dirname(file));
    if (!top) return false;
    if (!dirty.has(top)) dirty.set(top, uncommittedIn(top, top.length > root.length ? top : root));
    return dirty.get(top)?.has(file.normalize());
  });
}

function uncommittedIn(top: string, dir: string): Set<string> {
  const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignore-submodules=all"];
  const { status, stdout, stderr, error } = git(dir, "status", ...flags, "--", ".");
  if (status !== 0) {
    if (/not a git repository/.test(stderr ?? "")) return new Set();
    const cause = error?.message ?? stderr.trim().split("\n")[0];
    throw new InputError(`Cannot ask git for uncommitted edits (${cause}); --force goes on without asking`);
  }
  const lines = stdout.split("\0").filter(Boolean);
  // A project of which git tracks nothing, as after a bare `git init`, is not under version control yet.
  if (lines.length > 0 && lines.every((line) => line.startsWith("??")) && !git(dir, "ls-files").stdout)
    return new Set();
  // On macOS git composes the accents that the file system keeps apart.
  return new Set(lines.map((line) => path.join(top, line.slice(3)).normalize()));
}
