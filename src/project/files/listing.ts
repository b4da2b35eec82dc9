import { type Dirent, readdirSync } from "node:fs";
import { withSeparator } from "../../util/paths.js";
import type { AbsentPart } from "./git-index.js";
import { commonGitFolder, readIndex } from "./git-index.js";
import {
  type IgnoreRules,
  isIgnored,
  repositoryAround,
  rulesAround,
  rulesInside,
  withIgnoreFile,
} from "./ignore-rules.js";

export interface Listing {
  /** Sorted. */
  files: readonly string[];
  /** Symbolic links are not followed: what they lead to inside the root is listed under its real name. */
  links: readonly string[];
  /** The folders that were read. */
  folders: ReadonlySet<string>;
  /** Those of them that hold nothing at all. */
  empty: readonly string[];
  /** What those folders hold besides listed files and folders: links, and all that is ignored. */
  skipped: ReadonlySet<string>;
  /** Like git, the listing goes on past these folders, such as a database volume of another user. */
  unreadable: readonly string[];
  /** The top of the git work tree that holds the root. */
  repository: string | undefined;
  /** The repositories inside the root, submodules included. Their files are listed. */
  nested: readonly string[];
  /** Other worktrees of the same repository. They hold copies of the project, so their files are not listed. */
  worktrees: readonly string[];
  absent: readonly AbsentPart[];
}

interface Pending {
  folder: string;
  /** Undefined inside an ignored folder, where only tracked files count. */
  rules: IgnoreRules | undefined;
  tracked: readonly string[];
}

export function listFiles(root: string): Listing {
  const repository = repositoryAround(root);
  const index = readIndex(root, repository);
  const listing = {
    files: [] as string[],
    links: [] as string[],
    folders: new Set<string>(),
    empty: [] as string[],
    skipped: new Set<string>(),
    unreadable: [] as string[],
    repository,
    nested: [] as string[],
    worktrees: [] as string[],
    absent: [...index.absent],
  };
  const pending: Pending[] = [{ folder: root, rules: rulesAround(root, repository), tracked: index.tracked }];

  function addEntries({ folder, rules: outer, tracked }: Pending, entries: readonly Dirent[]): void {
    const hasIgnoreFile = entries.some(({ name }) => name === ".gitignore");
    const rules = outer && hasIgnoreFile ? withIgnoreFile(outer, folder) : outer;
    const prefix = withSeparator(folder);
    listing.folders.add(folder);
    if (entries.length === 0 && folder !== root) listing.empty.push(folder);
    for (const entry of entries) {
      const path = prefix + entry.name;
      const isFolder = entry.isDirectory();
      const isHidden = !rules || isIgnored(rules, path, isFolder);
      if (entry.name === "node_modules" || entry.name === ".git" || (isHidden && !holds(tracked, path))) {
        listing.skipped.add(path);
      } else if (isFolder) {
        pending.push({ folder: path, rules: isHidden ? undefined : rulesInside(rules, path), tracked });
      } else if (entry.isFile()) listing.files.push(path);
      else if (entry.isSymbolicLink()) {
        listing.links.push(path);
        listing.skipped.add(path);
      }
    }
  }

  function addRepository(folder: string, entries: readonly Dirent[]): void {
    if (repository && commonGitFolder(folder) === commonGitFolder(repository)) {
      listing.worktrees.push(folder);
      listing.skipped.add(folder);
      return;
    }
    const { tracked, absent } = readIndex(folder, folder);
    listing.nested.push(folder);
    listing.absent.push(...absent);
    // The ignore files of the repository around it have no say in there.
    addEntries({ folder, rules: rulesAround(folder, folder), tracked }, entries);
  }

  for (let next = pending.pop(); next; next = pending.pop()) {
    const entries = entriesOf(next.folder);
    if (!entries) listing.unreadable.push(next.folder);
    else if (next.folder !== root && entries.some(({ name }) => name === ".git")) addRepository(next.folder, entries);
    else addEntries(next, entries);
  }
  listing.files.sort();
  return listing;
}

const FORBIDDEN_OR_ABSENT = new Set(["EACCES", "EPERM", "ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"]);

/**
 * Undefined if the folder is not there, or may not be read. Any other failure, such as too many open files, is thrown:
 * going on would overlook files that are part of the project.
 */
export function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (FORBIDDEN_OR_ABSENT.has((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** Where a path is, or would be, in a sorted list. */
function positionIn(files: readonly string[], path: string): number {
  let start = 0;
  for (let end = files.length; start < end; ) {
    const middle = (start + end) >>> 1;
    if ((files[middle] as string) < path) start = middle + 1;
    else end = middle;
  }
  return start;
}

/** Whether a sorted list has this path, or one under it. */
function holds(files: readonly string[], path: string): boolean {
  const prefix = withSeparator(path);
  return files[positionIn(files, path)] === path || files[positionIn(files, prefix)]?.startsWith(prefix) === true;
}

/** The part of a sorted list of files that lies under a folder. */
export function filesUnder(files: readonly string[], folder: string): readonly string[] {
  const prefix = withSeparator(folder);
  const start = positionIn(files, prefix);
  let end = start;
  while (files[end]?.startsWith(prefix)) end++;
  return files.slice(start, end);
}
