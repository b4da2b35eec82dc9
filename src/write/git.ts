import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { memoize } from "../util/memoize.js";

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

/** Finds the work tree of each file, as a submodule's files do not show in the status of the repository around it. */
function workTreeFinder(): (file: string) => string | undefined {
  const topOf: (dir: string) => string | undefined = memoize((dir: string) => {
    if (fs.existsSync(path.join(dir, ".git"))) return dir;
    return path.dirname(dir) === dir ? undefined : topOf(path.dirname(dir));
  });
  return (file) => topOf(path.dirname(file));
}

/** Those of `files` whose text git could not bring back: edited, staged or untracked. */
export function uncommittedAmong(files: readonly string[], root: string): string[] {
  const workTreeOf = workTreeFinder();
  const dirtyIn = memoize((top: string) => uncommittedIn(top, top.length > root.length ? top : root));
  return files.filter((file) => {
    const top = workTreeOf(file);
    return top !== undefined && dirtyIn(top).has(file.normalize());
  });
}

/** One of `files` that the last commit has as it is now. For a missing file, that means that a commit deleted it. */
export function committedAmong(files: readonly string[], root: string): string | undefined {
  const workTreeOf = workTreeFinder();
  const trackedIn = memoize((top: string) => {
    const names = git(top, "ls-files", "-z").stdout?.split("\0") ?? [];
    return new Set(names.map((name) => path.join(top, name).normalize()));
  });
  const uncommitted = new Set(uncommittedAmong(files, root));
  return files.find((file) => {
    const top = workTreeOf(file);
    if (top === undefined || uncommitted.has(file)) return false;
    // The status is silent about ignored files too, and about an untracked one that is gone.
    if (fs.existsSync(file)) return trackedIn(top).has(file.normalize());
    return Boolean(git(top, "--literal-pathspecs", "rev-list", "-1", "HEAD", "--", file).stdout);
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
