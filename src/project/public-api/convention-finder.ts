import { basename, dirname, join } from "node:path";
import { memoize, once } from "../../util/memoize.js";
import { foldersUpFrom, pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { matchGlobs } from "../files/glob.js";
import { DEPENDENCY_FIELDS } from "../packages/packages.js";
import type { Package } from "../types.js";
import type { Convention } from "./conventions.js";
import { APP_MARKER, CONVENTIONS } from "./conventions.js";

const matcherOf = memoize(({ globs }: Convention) => matchGlobs(globs));

/** Finds the convention by which a file is loaded. It may start in the file's package, or in an app inside that. */
export function conventionFinder({ tree, packages, tooling }: ProjectContext) {
  const appFolders = once(() => new Set(tree.files.filter((file) => APP_MARKER.test(basename(file))).map(dirname)));

  const conventionsIn = memoize((folder: string) => {
    const manifests = [packages.of(join(folder, "package.json")), packages.at(tree.root)];
    // The config files in an app's folder tell of its tools too.
    const app: Package = { dir: folder, name: undefined, installed: false, manifest: {} };
    const users = [app, ...manifests.filter((user) => user !== undefined)];
    const isUsed = (tool: string) => users.some((user) => tooling(user).has(tool));
    const isUnknown = !users.some(({ manifest }) => DEPENDENCY_FIELDS.some((field) => field in manifest));
    return CONVENTIONS.filter(({ tools, isPresumed }) => !tools || tools.some(isUsed) || (isPresumed && isUnknown));
  });

  return (path: string, owner: Package | undefined): Convention | undefined => {
    const top = owner?.dir ?? tree.root;
    for (const folder of foldersUpFrom(dirname(path), top)) {
      if (folder !== top && !appFolders().has(folder)) continue;
      const name = pathFrom(folder, path);
      const convention = conventionsIn(folder).find((each) => matcherOf(each)(name));
      if (convention) return convention;
    }
    return undefined;
  };
}
