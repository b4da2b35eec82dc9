import { basename, dirname } from "node:path";
import type { Project } from "../../project/types.js";

/** Each name by which a path can reach a file or folder: `a.test.js` is also `a.test` and `a`. */
function namesIn({ files, root }: Project): Set<string> {
  const names = new Set<string>();
  const folders = new Set([root]);
  for (const file of files) {
    const name = basename(file);
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) names.add(name.slice(0, end));
    for (let folder = dirname(file); !folders.has(folder); folder = dirname(folder)) {
      folders.add(folder);
      names.add(basename(folder));
    }
  }
  return names;
}

const known = new WeakMap<Project, Set<string>>();

/**
 * Whether any part of a text is the name of one of the project's files or folders. Most strings in data, such as the
 * key `cart.title` of a translation, are not. Resolving one as a path would try every extension and platform suffix.
 */
export function hasProjectName(project: Project, text: string): boolean {
  const names = known.get(project) ?? namesIn(project);
  known.set(project, names);
  return text.split("/").some((segment) => names.has(segment));
}
