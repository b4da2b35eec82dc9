// What a path can mean that does not resolve from the file that holds it.
import { basename, dirname, resolve } from "node:path";
import type { Project } from "../../project/types.js";
import { isWithin, stemOf } from "../../util/paths.js";

/** The paths in these files always start at the file's own folder. */
const SELF_RELATIVE = /^(?:jsr|deno)\.jsonc?$/;

/**
 * The files whose path ends like `ending`. A tool may read a relative path from another folder of the holder's package,
 * or from the root, but not from some folder of another package: a missing `./index.ts` is not every index file.
 */
export function candidatesFrom(project: Project, holder: string, written: string, ending = written): readonly string[] {
  const candidates = project.candidatesFor(ending);
  if (!/^\.\.?\//.test(written)) return candidates;
  if (SELF_RELATIVE.test(basename(holder))) return [];
  const home = project.packageOf(holder)?.dir ?? project.root;
  if (!isWithin(home, resolve(dirname(holder), written))) return candidates;
  const fromRoot = stemOf(resolve(project.root, written));
  return candidates.filter((file) => isWithin(home, file) || [stemOf(file), dirname(file)].includes(fromRoot));
}
