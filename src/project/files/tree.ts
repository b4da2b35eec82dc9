import { realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { readSource } from "../../source/read.js";
import { memoize } from "../../util/memoize.js";
import { entriesOf, type Listing } from "./listing.js";
import { readText } from "./text-file.js";

/** The file system as the project sees it: the listing, pending edits, and the disk for everything else. */
export interface FileTree {
  root: string;
  files: readonly string[];
  isListed(path: string): boolean;
  /** The real path, if there is a file. */
  fileAt(path: string): string | undefined;
  /** The real path, if there is a folder. */
  folderAt(path: string): string | undefined;
  namesIn(folder: string): readonly string[];
  read(path: string): string | undefined;
  /** The same without remembering the text. Throws `Unreadable`. */
  readOnce(path: string): string;
  unlisted: readonly Unlisted[];
}

/** What a listed folder holds besides listed files and folders. An ignored folder is one entry, and git ignores an empty one too. */
export interface Unlisted {
  path: string;
  kind: "link" | "ignored";
}

export interface FolderEntry {
  path: string;
  isFolder: boolean;
}

/** What a path leads to. Undefined for a dangling link or a link loop too. */
export function entryAt(path: string): FolderEntry | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && { path: realpathSync.native(path), isFolder: stats.isDirectory() };
  } catch {
    return undefined;
  }
}

export function openTree(root: string, { files, folders, skipped, links, empty }: Listing): FileTree {
  // Answering with the listing's own string makes each later lookup of that path a comparison of pointers.
  const listed = new Map(files.map((path) => [path, path]));
  const linked = new Set(links);
  const onDisk = memoize(entryAt);

  /** The listing rules out a path without a system call, unless it passes through something that was skipped. */
  function unlistedEntry(path: string): FolderEntry | undefined {
    for (let child = path, parent = dirname(child); child !== parent; child = parent, parent = dirname(child)) {
      if (folders.has(parent)) return skipped.has(child) ? onDisk(path) : undefined;
    }
    return onDisk(path);
  }

  return {
    root,
    files,
    isListed: (path) => listed.has(path),
    fileAt(path) {
      const known = listed.get(path);
      if (known) return known;
      const entry = unlistedEntry(path);
      return entry?.isFolder === false ? entry.path : undefined;
    },
    folderAt(path) {
      if (folders.has(path)) return path;
      const entry = unlistedEntry(path);
      return entry?.isFolder ? entry.path : undefined;
    },
    namesIn: memoize((folder) => entriesOf(folder)?.map(({ name }) => name) ?? []),
    read: memoize(readText),
    readOnce: (path) => readSource(path).text,
    unlisted: [...skipped, ...empty].sort().map((path) => ({ path, kind: linked.has(path) ? "link" : "ignored" })),
  };
}
