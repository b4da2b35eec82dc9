import { type Dirent, readdirSync } from "node:fs";
import { withSeparator } from "../../util/paths.js";
import { type IgnoreRules, isIgnored, rulesAround, rulesInside, withIgnoreFile } from "./ignore-rules.js";

export interface Listing {
  /** Sorted. */
  files: readonly string[];
  /** Symbolic links are not followed: what they lead to inside the root is listed under its real name. */
  links: readonly string[];
  /** The folders that were read. */
  folders: ReadonlySet<string>;
  /** What those folders hold besides listed files and folders: links, and all that is ignored. */
  skipped: ReadonlySet<string>;
  /** Like git, the listing goes on past these folders, such as a database volume of another user. */
  unreadable: readonly string[];
}

export function listFiles(root: string): Listing {
  const files: string[] = [];
  const links: string[] = [];
  const folders = new Set<string>();
  const skipped = new Set<string>();
  const unreadable: string[] = [];
  const pending: [string, IgnoreRules][] = [[root, rulesAround(root)]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [folder, outer] = next;
    const entries = entriesOf(folder);
    if (!entries) {
      unreadable.push(folder);
      continue;
    }
    const rules = entries.some(({ name }) => name === ".gitignore") ? withIgnoreFile(outer, folder) : outer;
    const prefix = withSeparator(folder);
    folders.add(folder);
    for (const entry of entries) {
      const path = prefix + entry.name;
      const isFolder = entry.isDirectory();
      if (entry.name === "node_modules" || entry.name === ".git" || isIgnored(rules, path, isFolder)) skipped.add(path);
      else if (isFolder) pending.push([path, rulesInside(rules, path)]);
      else if (entry.isFile()) files.push(path);
      else if (entry.isSymbolicLink()) {
        links.push(path);
        skipped.add(path);
      }
    }
  }
  return { files: files.sort(), links, folders, skipped, unreadable };
}

/** Undefined if the folder cannot be read. */
export function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}

/** The part of a sorted list of files that lies under a folder. */
export function filesUnder(files: readonly string[], folder: string): readonly string[] {
  const prefix = withSeparator(folder);
  let start = 0;
  for (let end = files.length; start < end; ) {
    const middle = (start + end) >>> 1;
    if ((files[middle] as string) < prefix) start = middle + 1;
    else end = middle;
  }
  let end = start;
  while (files[end]?.startsWith(prefix)) end++;
  return files.slice(start, end);
}
