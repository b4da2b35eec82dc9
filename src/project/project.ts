import { memoize } from "../util/memoize.js";
import { openContext, type ProjectContext, type Shared } from "./context.js";
import { keepingAnswers, onlyDeletesModules } from "./deletions.js";
import { editTree, moveTree } from "./files/edited-tree.js";
import { movesOf, textsAfter } from "./files/file-edits.js";
import { listFiles } from "./files/listing.js";
import { findRoot } from "./files/root.js";
import { type FileTree, openTree } from "./files/tree.js";
import { openFormats } from "./formats/formats.js";
import { inventoryOf } from "./inventory.js";
import { declaredPurity } from "./packages/side-effects.js";
import { candidateFinder } from "./resolve/candidates.js";
import { installedResolver } from "./resolve/installed.js";
import { pathLookup } from "./resolve/path-lookup.js";
import { router } from "./resolve/resolve.js";
import { specifierCompleter } from "./specifiers/completion.js";
import { subpathProposer } from "./specifiers/new-subpath.js";
import { commonSpecifierWriter } from "./specifiers/platform-files.js";
import { replacementNeeds } from "./specifiers/replacing.js";
import { respeller } from "./specifiers/respelling.js";
import { dependencySharing } from "./specifiers/shared-dependency.js";
import { specifierWriter } from "./specifiers/specifier.js";
import { subpathIndex } from "./specifiers/subpath-index.js";
import { withoutNewPatterns } from "./specifiers/subpath-pattern.js";
import { unreachableExplainer } from "./specifiers/unreachable.js";
import { parseAliases } from "./tool-configs/aliases.js";
import { toolLimits } from "./tool-configs/limits/index.js";
import { styleLookup } from "./tool-configs/style/house-style.js";
import { includer } from "./tsconfig/lookup.js";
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

  const onDisk = openTree(root, listing);
  // No edit changes a formatter's or a linter's config, so all views share what is read of them.
  const style = styleLookup(onDisk, (specifier, path) => {
    const loaders = ["import", "require"] as const;
    const resolutions = loaders.map((loader) => unedited.resolve(specifier, { path, loader }));
    return resolutions.find((resolution) => resolution.kind === "file")?.path;
  });

  function viewOf(tree: FileTree, original?: ProjectContext, adapt = (view: Project) => view): Project {
    const context = openContext(tree, shared);
    const route = router(context);
    const subpathsOf = subpathIndex(context);
    const specifierFor = specifierWriter(context, route, subpathsOf);
    const completeSpecifier = specifierCompleter(context, route);
    const includerOf = memoize(includer);
    const project: Project = adapt({
      root,
      ...inventoryOf(context, listing, original ? withoutNewPatterns(subpathsOf, original) : subpathsOf, options),
      ...style,
      formats: openFormats(context, subpathsOf),
      resolve: (specifier, importer) => route(specifier, importer).resolution,
      paths: pathLookup(context, route, subpathsOf),
      specifierFor,
      commonSpecifierFor: commonSpecifierWriter(context, route, specifierFor),
      completeSpecifier,
      respell: respeller(context, route, subpathsOf),
      limits: toolLimits(context),
      ...replacementNeeds(context, route, completeSpecifier),
      whyUnreachable: unreachableExplainer(context, route, subpathsOf),
      sharesDependency: dependencySharing(context, route),
      candidatesFor: candidateFinder(tree),
      packageOf: context.packages.of,
      settingsOf: (path) => context.environmentOf(path).settings,
      inclusionOf(path) {
        const { tsconfig } = context.environmentOf(path);
        return tsconfig && includerOf(tsconfig);
      },

      isDeclaredPure: declaredPurity(context),
      subpathFor: subpathProposer(context, subpathsOf),
      withEdits(edits) {
        if (edits.size === 0) return project;
        const keep = (after: Project) => keepingAnswers(project, after, (path) => edits.has(path));
        return viewOf(editTree(tree, edits), original ?? context, onlyDeletesModules(edits) ? keep : undefined);
      },
      withMoves: (moves) => (moves.size > 0 ? viewOf(moveTree(tree, moves), original ?? context) : project),
      withFileEdits: (edits) => project.withMoves(movesOf(edits)).withEdits(textsAfter(edits, tree.readOnce)),
    });
    return project;
  }

  const unedited = viewOf(onDisk);
  return unedited;
}
