import { basename, dirname, join } from "node:path";
import { isDeclarationFile, isScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom, isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { emittedExtensionOf } from "../packages/builds.js";
import { goesToRegistry, splitSpecifier } from "../packages/dependencies.js";
import { hasExports, manifestPathOf } from "../packages/packages.js";
import { fill, leavesOf, matchSubpath, subpathMapOf } from "../packages/subpath-map.js";
import { packedFiles } from "../public-api/published.js";
import { PLAIN_PROBING } from "../resolve/probe.js";
import { resolverLists } from "../resolve/resolvers.js";
import { strictEntry } from "../resolve/strict-entry.js";
import type { Example, NewSubpath, Package, Project, SubpathModel } from "../types.js";
import { fieldOf, type SubpathIndex } from "./subpath-index.js";
import { patternProposer, type SingleEntry } from "./subpath-pattern.js";

const extensionOf = (path: string): string => path.slice(stemOf(path).length);

/** Proposes the subpath that would expose a file, modelled on the package's main entry. */
export function subpathProposer(context: ProjectContext, subpathsOf: SubpathIndex): Project["subpathFor"] {
  const { tree, packages, entries, builds, probe } = context;
  const resolversOf = resolverLists(context);
  const enter = strictEntry(context);
  const isPackedBy = memoize((owner: Package) => packedFiles(tree, owner));

  /** The path that is to the target what `output` is to the entry. */
  function counterpart(owner: Package, output: string, entry: string, target: string): string | undefined {
    const source = entries.sourceAt(owner, output);
    if (source?.build) {
      // `index.esm.js` from `index.ts` gives `a.esm.js`; `a.mts` gives `a.mjs` whatever the entry is.
      const name = basename(stemOf(source.path));
      if (source.path !== entry || !basename(output).startsWith(`${name}.`)) return undefined;
      if (outputExtensionOf(target) !== outputExtensionOf(entry)) return undefined;
      const { build } = source;
      // A chunk of a bundle may happen to have the target's name.
      if (builds.isBundled(owner) && !builds.isEntry(owner, target, build, { isListed: true, loader: "import" }))
        return undefined;
      const ending = basename(output).slice(name.length);
      const isJsx = build.isConfigured && emittedExtensionOf(target, build.tsconfig) === ".jsx";
      return builds.outputOf(owner, target, build, ending.replace(/\.jsx?$/, isJsx ? ".jsx" : ".js"));
    }
    if (source?.path === entry) return target;
    // Files that are not built, such as declarations written by hand, must be there already.
    return tree.fileAt(stemOf(join(dirname(output), pathFrom(dirname(entry), target))) + extensionOf(output));
  }

  function modelIn(
    owner: Package,
    field: SubpathModel["field"],
    key: string,
    entry: string,
    target: string,
  ): SubpathModel | undefined {
    const paths = new Map<string, string>();
    const isPacked = (path: string) => Boolean(owner.manifest.private) || isPackedBy(owner)(pathFrom(owner.dir, path));
    for (const { path } of leavesOf(subpathMapOf(fieldOf(owner, field))[key])) {
      const output = join(owner.dir, path);
      const added = counterpart(owner, output, entry, target);
      if (!added || (isPacked(output) && !isPacked(added))) return undefined;
      paths.set(path, `./${pathFrom(owner.dir, added)}`);
    }
    return paths.size > 0 ? { field, key, paths } : undefined;
  }

  /** The sources behind the package's plain subpaths, the main one first. */
  const entriesOf = memoize((owner: Package) =>
    Object.entries(subpathMapOf(owner.manifest.exports))
      .filter(
        ([key]) => !key.includes("*") && (key === "." || !Object.hasOwn(subpathMapOf(owner.manifest.exports), ".")),
      )
      .flatMap(([key, value]) =>
        leavesOf(value).flatMap(({ path }) => {
          const source = entries.sourceAt(owner, join(owner.dir, path));
          return source && isScript(source.path) && !isDeclarationFile(source.path) ? { key, entry: source.path } : [];
        }),
      ),
  );

  function nameFor(owner: Package, base: string, target: string): string | undefined {
    const keys = Object.keys(subpathMapOf(owner.manifest.exports)).filter(
      (key) => !/^\.(?:\/package\.json)?$/.test(key),
    );
    const explicit = isScript(target) ? stemOf(target) + outputExtensionOf(target) : target;
    const short = keys.length > 0 && keys.every(isScript) ? [] : [dirname(target), stemOf(target)];
    // `a.ts` and `a/index.ts` must not both ask for `./a`.
    const names = [...short.filter((path) => path !== base && probe(path, PLAIN_PROBING) === target), explicit];
    for (const subpath of names.map((path) => `./${pathFrom(base, path)}`)) {
      const match = matchSubpath(owner.manifest.exports, subpath);
      if (!match) return subpath;
      const leaves = leavesOf(match.target);
      if (leaves.length === 0) return undefined;
      const isTaken = leaves.some(({ path }) => entries.sourceAt(owner, join(owner.dir, fill(path, match.capture))));
      if (!isTaken && match.capture !== undefined) return subpath;
    }
    return undefined;
  }

  /** Whether each tool that follows the example, and would meet the new specifier, gets there by `exports`. */
  function goesByExports({ specifier, importer }: Example, added: string): boolean {
    const { tsconfig } = context.environmentOf(importer.path);
    const { expand } = context.aliasesUnder(tsconfig, importer.path);
    const isAliased = [specifier, added].some((each) => expand(each).some(({ key }) => key !== "*"));
    if (isAliased || context.dependencies.mayBeFromRegistry(splitSpecifier(added).name, importer.path)) return false;
    return resolversOf(importer).every((each) => each.readsExports || !enter(specifier, importer, each));
  }

  /** The folder that holds all the package's entries, such as `src`. Its patterns start there. */
  const sourceFolderOf = memoize((owner: Package) => {
    const folders = entriesOf(owner).map(({ entry }) => dirname(entry));
    const [first = owner.dir] = folders;
    return [...foldersUpFrom(first, owner.dir)].find((folder) => folders.every((each) => isWithin(folder, each)));
  });

  const singleEntryFor = memoize((target: string): SingleEntry | undefined => {
    const owner = packages.of(target);
    // A first `exports` would close every path that is open today.
    if (!owner?.name || owner.installed || !hasExports(owner) || target.includes("*")) return undefined;
    // A subpath that is there already is for `specifierFor` to write, or to refuse.
    if (subpathsOf(owner, "exports", target).length > 0 || builds.recipeOf(owner).exportsWriter) return undefined;
    const fields = (["exports", "publishConfig.exports"] as const).filter((field) => fieldOf(owner, field) != null);
    for (const { key, entry } of entriesOf(owner)) {
      const folder = goesToRegistry(owner) ? dirname(entry) : (sourceFolderOf(owner) ?? owner.dir);
      const base = isWithin(folder, target) ? folder : owner.dir;
      const subpath = nameFor(owner, base, target);
      const models = fields.flatMap((field) => modelIn(owner, field, key, entry, target) ?? []);
      // Of `index.js` and `index.cjs`, both written by hand, only one is the model for `a.cjs`.
      const isDistinct = models.every(({ paths }) => new Set(paths.values()).size === paths.size);
      if (!subpath || models.length !== fields.length || !isDistinct) continue;
      const proposal = { manifest: manifestPathOf(owner), subpath, specifier: owner.name + subpath.slice(1), models };
      const areBuilt = models.flatMap(({ paths }) =>
        [...paths.values()].map((path) => join(owner.dir, path) !== target),
      );
      return { proposal, base, outputs: !areBuilt.includes(true) ? "none" : areBuilt.includes(false) ? "some" : "all" };
    }
    return undefined;
  });

  const patternFor = patternProposer(context, subpathsOf, singleEntryFor);

  const proposalFor = memoize((target: string): NewSubpath | undefined => {
    const [owner, entry] = [packages.of(target), singleEntryFor(target)];
    if (!owner || !entry) return undefined;
    // A pattern would make every file of a published package a part of its API.
    // In a bundle it would name files that are never built.
    const isBundle = builds.isBundled(owner) && entry.outputs !== "none";
    const takesPattern = !goesToRegistry(owner) && !isBundle && entry.base === sourceFolderOf(owner);
    return (takesPattern && patternFor(target, owner, entry)) || entry.proposal;
  });

  return (target, like) => {
    const proposal = proposalFor(target);
    return proposal && (!like || goesByExports(like, proposal.specifier)) ? proposal : undefined;
  };
}
