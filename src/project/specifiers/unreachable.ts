// Why no specifier leads to a module. Of several causes, the one that would have to be removed first is given.
import { join } from "node:path";
import { isScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import type { Build } from "../packages/builds.js";
import { goesToRegistry, splitSpecifier } from "../packages/dependencies.js";
import { hasExports, installedNameOf } from "../packages/packages.js";
import { leavesOf } from "../packages/subpath-map.js";
import { packedFiles } from "../public-api/published.js";
import { fileOf, isRelative, type Router } from "../resolve/resolve.js";
import { resolverLists } from "../resolve/resolvers.js";
import { strictEntry } from "../resolve/strict-entry.js";
import type { Example, Package, Project, Unreachable } from "../types.js";
import { fieldOf, type SubpathIndex } from "./subpath-index.js";

type Cause = Omit<Unreachable, "package">;

export function unreachableExplainer(
  context: ProjectContext,
  route: Router,
  subpathsOf: SubpathIndex,
): Project["whyUnreachable"] {
  const { tree, packages, dependencies, entries, builds } = context;
  const resolversOf = resolverLists(context);
  const enter = strictEntry(context);
  const isPackedBy = memoize((owner: Package) => packedFiles(tree, owner));

  /** The builds behind the scripts that a package's `exports` name, under any condition and once it is published. */
  const exportedBuildsOf = memoize((owner: Package): Build[] =>
    leavesOf([fieldOf(owner, "exports"), fieldOf(owner, "publishConfig.exports")])
      .filter(({ path }) => isScript(path) && !path.includes("*"))
      .flatMap(({ path }) => entries.sourceAt(owner, join(owner.dir, path))?.build ?? []),
  );

  function byDependency(name: string, owner: Package | undefined, { specifier, importer }: Example): Cause | undefined {
    const isImported = splitSpecifier(specifier).name === name;
    if (!isImported && !dependencies.isDeclared(name, importer.path)) return { cause: "not-a-dependency" };
    const isSameCopy =
      owner &&
      dependencies.locate(name, importer.path) === owner.dir &&
      !dependencies.mayBeFromRegistry(name, importer.path);
    return isSameCopy ? undefined : { cause: "other-copy" };
  }

  function byBuild(target: string, owner: Package, entrance: Build | undefined, like: Example): Cause | undefined {
    const isListed = subpathsOf(owner, "exports", target).some((key) =>
      Object.hasOwn(Object(owner.manifest.exports), key),
    );
    const use = { isListed, loader: like.importer.loader };
    const used = entrance ? [entrance] : exportedBuildsOf(owner);
    if (used.length === 0 || used.some((build) => builds.isEntry(owner, target, build, use))) return undefined;
    const { kind, bundler, exportsWriter, tsconfigs } = builds.recipeOf(owner);
    // The compiler writes a declaration file for each source, even beside a bundle.
    if (entrance?.tsconfig && tsconfigs.includes(entrance.tsconfig.path)) return undefined;
    return kind === "bundle" ? { cause: "bundle", tool: bundler, exportsWriter } : { cause: "unknown-build" };
  }

  function byManifest(target: string, owner: Package, name: string, like: Example): Cause | undefined {
    const { specifier, importer } = like;
    const [subpath] = subpathsOf(owner, "exports", target);
    if (subpath && route(name + subpath.slice(1), importer).isConditional) return { cause: "conditions" };
    const isAliased = route(specifier, importer).alias !== undefined;
    if (isAliased && splitSpecifier(specifier).name === name) {
      const { expand } = context.aliasesUnder(context.environmentOf(importer.path).tsconfig, importer.path);
      const deep = name + (subpath?.slice(1) ?? `/${pathFrom(owner.dir, target)}`);
      if (expand(deep).every(({ key }) => key === "*")) return { cause: "alias" };
    }
    const stuck = resolversOf(importer).find((each) => {
      if (!hasExports(owner) || !(enter(specifier, importer, each) || (isAliased && each.readsPaths))) return false;
      return subpath ? !enter(name + subpath.slice(1), importer, each) : !each.readsExports;
    });
    if (stuck) return { cause: "resolver", tool: stuck.name };
    if (!owner.installed && goesToRegistry(owner)) {
      const output = exportedBuildsOf(owner).map((build) => builds.outputOf(owner, target, build));
      const files = [target, ...output].flatMap((path) => (path ? pathFrom(owner.dir, path) : []));
      const isPacked = (path: string) => isPackedBy(owner)(path);
      const entry = fileOf(route(name, importer));
      if (entry && !files.some(isPacked) && isPacked(pathFrom(owner.dir, entry))) return { cause: "not-published" };
    }
    if (subpath || !hasExports(owner)) return undefined;
    if (owner.installed) return { cause: "installed" };
    const { exportsWriter } = builds.recipeOf(owner);
    return exportsWriter ? { cause: "generated-exports", exportsWriter } : { cause: "no-export" };
  }

  return (wanted, like) => {
    const { importer } = like;
    const found = route(wanted.specifier.replace(/\?.*/s, ""), wanted.importer);
    const target = fileOf(found);
    if (target === undefined) {
      const { name } = splitSpecifier(wanted.specifier);
      const isPackage = !isRelative(wanted.specifier) && dependencies.isDeclared(name, wanted.importer.path);
      return isPackage
        ? { cause: "other-copy", ...byDependency(name, undefined, like), package: name }
        : { cause: "unresolved" };
    }
    const owner = packages.of(target);
    const name = owner && (installedNameOf(owner.dir) ?? owner.name);
    if (!owner || !name) return { cause: "spelling" };
    const example = route(like.specifier, importer);
    const entered = fileOf(example);
    const isEntered = entered !== undefined && packages.of(entered) === owner;
    const isByName = !isEntered || example.way === "package" || splitSpecifier(like.specifier).name === name;
    const needsDependency = owner !== packages.of(importer.path) && !(isEntered && example.way !== "package");
    const cause =
      (needsDependency ? byDependency(name, owner, like) : undefined) ??
      (isByName || example.build ? byBuild(target, owner, isEntered ? example.build : undefined, like) : undefined) ??
      (isByName ? byManifest(target, owner, name, like) : undefined);
    return { cause: "spelling", ...cause, package: name };
  };
}
