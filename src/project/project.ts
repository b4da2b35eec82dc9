import { memoize } from "../source/memoize.js";
import { parseAliases } from "./aliases.js";
import { candidateFinder } from "./candidates.js";
import { type Context, openContext, type Shared } from "./context.js";
import { splitSpecifier } from "./dependencies.js";
import { exposures } from "./exposure.js";
import { installedResolver } from "./installed.js";
import { listFiles } from "./listing.js";
import { subpathProposer } from "./new-subpath.js";
import { rangeOf } from "./packages.js";
import { type Router, router } from "./resolve.js";
import { findRoot } from "./root.js";
import { select } from "./select.js";
import { declaredPurity } from "./side-effects.js";
import { specifierWriter } from "./specifier.js";
import { subpathIndex } from "./subpath-index.js";
import { editTree, openTree, type Tree } from "./tree.js";
import { includer } from "./tsconfig-lookup.js";
import type { Project, ProjectOptions } from "./types.js";

export function openProject(options: ProjectOptions): Project {
  const { cwd } = options;
  const root = findRoot(cwd);
  const listing = listFiles(root);
  const shared: Shared = {
    aliases: parseAliases(options.alias ?? [], cwd),
    interop: options.interop,
    installed: installedResolver(),
    manifests: new Map(),
  };

  function viewOf(tree: Tree): Project {
    const context = openContext(tree, shared);
    const route = router(context);
    const subpathsOf = subpathIndex(context);
    const includerOf = memoize(includer);
    const project: Project = {
      root,
      files: tree.files,
      select: (paths, ignore) => select(tree, listing, { cwd, paths, ignore }),
      resolve: (specifier, importer) => route(specifier, importer).resolution,
      specifierFor: specifierWriter(context, route, subpathsOf),
      sharesDependency: dependencySharing(context, route),
      candidatesFor: candidateFinder(tree),
      packageOf: context.packages.of,
      settingsOf: (path) => context.environmentOf(path).settings,
      inclusionOf(path) {
        const { tsconfig } = context.environmentOf(path);
        return tsconfig && includerOf(tsconfig);
      },
      exposureOf: exposures(context, subpathsOf, options),
      isDeclaredPure: declaredPurity(context),
      subpathFor: subpathProposer(context, subpathsOf),
      withEdits(edits) {
        // New text in a source file changes no answer, so that view keeps every cache.
        const relevant = new Map([...edits].filter(([path, text]) => text === null || path.endsWith(".json")));
        return relevant.size === 0 ? project : viewOf(editTree(tree, relevant));
      },
    };
    return project;
  }

  return viewOf(openTree(root, listing));
}

function dependencySharing({ packages, dependencies }: Context, route: Router): Project["sharesDependency"] {
  return (specifier, from, importer) => {
    const theirs = route(specifier, from).resolution;
    const ours = route(specifier, importer).resolution;
    if (theirs.kind !== ours.kind) return false;
    if (theirs.kind === "builtin") return true;
    // Another loader or interop may pick another build.
    if (theirs.kind === "file" && ours.kind === "file" && theirs.path !== ours.path) return false;
    const [giver, taker] = [packages.of(from.path), packages.of(importer.path)];
    if (giver === taker) return true;
    const { name } = splitSpecifier(specifier);
    if (!dependencies.isDeclared(name, importer.path)) return false;
    // With nothing installed, equal ranges are what makes one copy.
    return theirs.kind === "file" || (!!giver && !!taker && rangeOf(giver, name) === rangeOf(taker, name));
  };
}
