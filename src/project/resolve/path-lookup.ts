import { dirname, join } from "node:path";
import { foldersUpFrom, pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import type { PathLookup } from "../path-types.js";
import type { SubpathIndex } from "../specifiers/subpath-index.js";
import { writtenPaths } from "../specifiers/written-path.js";
import type { Router } from "./resolve.js";

export function pathLookup(context: ProjectContext, routeOf: Router, subpathsOf: SubpathIndex): PathLookup {
  const { tree, packages, dependencies, builds, entries, environmentOf } = context;
  return {
    routeOf,
    writtenPathOf: writtenPaths(context, routeOf),
    moduleAt: (path) => entries.sourceAt(packages.of(path), path),
    buildsOf(output) {
      const owner = packages.of(output);
      return owner ? builds.candidatesFor(owner, output) : [];
    },
    mirrorsEach(build) {
      const owner = packages.of(`${build.outDir}/_`);
      return owner !== undefined && builds.mirrorsEach(owner, build);
    },
    aliasesOf: (importer) => context.aliasesUnder(environmentOf(importer).tsconfig, importer),
    subpathsOf,
    isDeclared: dependencies.isDeclared,
    realPathOf: (path) => tree.fileAt(path) ?? tree.folderAt(path),
    withRealFolders(path) {
      const folder = [...foldersUpFrom(dirname(path))].find((each) => tree.folderAt(each)) ?? path;
      return join(tree.folderAt(folder) ?? folder, pathFrom(folder, path));
    },
  };
}
