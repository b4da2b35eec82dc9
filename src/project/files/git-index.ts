// What git knows of a repository's files: which it tracks, and which of those are not on disk.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { withSeparator } from "../../util/paths.js";
import { isInert } from "./inert.js";
import { readText } from "./text-file.js";

/** A part of the project that is not checked out. */
export interface AbsentPart {
  kind: "sparse" | "submodule";
  path: string;
}

export interface GitIndex {
  /** Absolute and sorted. */
  tracked: readonly string[];
  absent: readonly AbsentPart[];
}

const SUBMODULE_MODE = "160000";
const SKIP_WORKTREE_TAG = "S";

/** In a worktree or submodule, `.git` is a file that points elsewhere. */
function ownGitFolder(repository: string): string {
  const pointer = readText(join(repository, ".git"));
  return resolve(repository, pointer?.replace(/^gitdir:/, "").trim() ?? ".git");
}

/** The git folder that all worktrees of a repository share. */
export function commonGitFolder(repository: string): string {
  const own = ownGitFolder(repository);
  return resolve(own, readText(join(own, "commondir"))?.trim() ?? ".");
}

/** Lines such as `H 100644 <hash> 0\tsrc/a.js`. None if git is missing or refuses. */
function indexLinesIn(folder: string): string[] {
  // A hook sets these for its own repository, which need not be the one that is asked about.
  const { GIT_DIR, GIT_INDEX_FILE, GIT_WORK_TREE, ...env } = process.env;
  // A file-system monitor is a program that the repository's config names.
  const command = ["-c", "core.fsmonitor=false", "ls-files", "-z", "-t", "--stage"];
  const run = (...flags: string[]) =>
    spawnSync("git", [...command, ...flags], { cwd: folder, env, encoding: "utf8", maxBuffer: Infinity });
  // `--sparse` keeps a partial clone from fetching the folders that it left out. Git before 2.35 exits with 129 on it.
  const first = run("--sparse");
  const { status, stdout } = first.status === 129 ? run() : first;
  return status === 0 ? stdout.split("\0").slice(0, -1) : [];
}

function isEmpty(folder: string): boolean {
  try {
    return readdirSync(folder).every((name) => name === ".git");
  } catch {
    return true;
  }
}

/** What the repository's own files say, for when git does not answer. */
function absentWithoutGit(folder: string, repository: string | undefined): AbsentPart[] {
  const declared = (readText(join(folder, ".gitmodules")) ?? "").matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm);
  const submodules = [...declared].map(([, name = ""]) => resolve(folder, name));
  const absent = submodules.filter(isEmpty).map((path): AbsentPart => ({ kind: "submodule", path }));
  if (!repository) return absent;
  const own = ownGitFolder(repository);
  const configs = [join(commonGitFolder(repository), "config"), join(own, "config.worktree")];
  const settings = configs.flatMap((file) => readText(file)?.match(/^\s*sparseCheckout\s*=.*/gim) ?? []);
  if (/true/i.test(settings.at(-1) ?? "")) absent.push({ kind: "sparse", path: join(own, "info", "sparse-checkout") });
  return absent;
}

/** The part of the index that lies under `folder`. `repository` is the top of the work tree, if there is one. */
export function readIndex(folder: string, repository: string | undefined): GitIndex {
  const lines = repository ? indexLinesIn(folder) : [];
  if (lines.length === 0) return { tracked: [], absent: absentWithoutGit(folder, repository) };
  const tracked: string[] = [];
  const absent: AbsentPart[] = [];
  const prefix = withSeparator(folder);
  let isSparse = false;
  for (const line of lines) {
    const name = line.slice(line.indexOf("\t") + 1);
    const path = prefix + (sep === "/" ? name : name.replaceAll("/", sep));
    tracked.push(path);
    if (line.startsWith(SUBMODULE_MODE, 2)) {
      if (isEmpty(path)) absent.push({ kind: "submodule", path });
    } else if (!isSparse && line.startsWith(SKIP_WORKTREE_TAG) && !isInert(path) && !existsSync(path)) {
      // One missing file says it all, and a sparse checkout may lack millions.
      isSparse = true;
      absent.push({ kind: "sparse", path });
    }
  }
  return { tracked: tracked.sort(), absent };
}
