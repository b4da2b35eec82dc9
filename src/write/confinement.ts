import fs from "node:fs";
import path from "node:path";

export const isOrdinaryName = (entry: string): boolean =>
  !/^(?:\.git[. ]*|git~1|\.\.?)$|\0/i.test(path.basename(entry));

/**
 * Tells whether a path may be written: under the root, through no symbolic link, and not into `.git`,
 * whose hooks would run what we put there. Each folder is looked at once.
 */
export function confinedTo(root: string): (file: string) => boolean {
  const safe = new Set([root]);
  return (file) => {
    const unseen: string[] = [];
    for (let dir = path.dirname(file); !safe.has(dir); dir = path.dirname(dir)) {
      if (dir === path.dirname(dir)) return false;
      unseen.push(dir);
    }
    for (const dir of unseen.reverse()) {
      if (!isOrdinaryName(dir) || fs.lstatSync(dir, { throwIfNoEntry: false })?.isDirectory() === false) return false;
      safe.add(dir);
    }
    return isOrdinaryName(file);
  };
}
