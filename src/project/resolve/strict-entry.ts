// How one resolver gets into a package by its manifest, with none of the fallbacks that explain an existing specifier.
import { basename, extname, join } from "node:path";
import { isDeclarationFile, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { pathAlong, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import type { BuildSource } from "../packages/builds.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports } from "../packages/packages.js";
import { fill, leavesOf, type Match, matchSubpath, selectTarget } from "../packages/subpath-map.js";
import { typesVersionsOf } from "../packages/types-versions.js";
import type { Importer, Package } from "../types.js";
import { declarationPathOf } from "./probe.js";
import type { Resolver } from "./resolvers.js";

/** The file that a resolver finds, or the source of that file. */
export interface ReachedFile extends BuildSource {
  /** The path that the manifest or the specifier gives for it. */
  written?: string;
  /** The manifest names this very file, rather than a pattern. Undefined if the manifest has no say. */
  isListed?: boolean;
  /** The manifest also names the source, under another condition. */
  isPaired?: boolean;
  /** The map gives a path where there is no file, and the resolver would have to try other extensions. */
  isInexact?: boolean;
}

/** `owner` stands in for the package that the specifier names. */
export type StrictEntry = (
  specifier: string,
  importer: Importer,
  resolver: Resolver,
  owner?: Package,
) => ReachedFile | undefined;

export function strictEntry({ tree, packages, dependencies, entries, probe }: ProjectContext): StrictEntry {
  const withoutExports = memoize((owner: Package) => ({ ...owner, manifest: { ...owner.manifest, exports: null } }));

  /** The type checker takes the declarations beside a JavaScript file, which need not exist itself. */
  function declarationsFor(path: string, { readsTypes }: Resolver): string | undefined {
    return readsTypes && !isTypeScript(path) ? tree.fileAt(declarationPathOf(path)) : undefined;
  }

  function byMap(owner: Package, match: Match | undefined, resolver: Resolver): ReachedFile | undefined {
    const target = match && selectTarget(match, new Set(resolver.conditions));
    if (!match || !target?.startsWith("./")) return undefined;
    const written = pathAlong(owner.dir, target);
    if (owner.installed) {
      const path = declarationsFor(written, resolver) ?? tree.fileAt(written);
      return path ? { path, written } : undefined;
    }
    const entry = entries.ofMatch(owner, match, resolver);
    if (!entry) return undefined;
    const { path, build } = entry;
    // The declarations stand in for a file that is missing.
    if (isDeclarationFile(path) && !resolver.readsTypes) return undefined;
    const isPaired =
      written === path ||
      leavesOf(match.target).some((leaf) => join(owner.dir, fill(leaf.path, match.capture)) === path);
    const isInexact = !build && !isPaired && !tree.fileAt(written);
    return { path, build, written, isListed: match.capture === undefined, isPaired, isInexact };
  }

  function byPath(owner: Package, subpath: string, resolver: Resolver): ReachedFile | undefined {
    const redirected = resolver.readsTypes ? typesVersionsOf(owner, subpath) : undefined;
    const hasMain = resolver.mainFields.some((field) => owner.manifest[field]);
    for (const path of redirected ?? (subpath === "." ? [] : [subpath])) {
      const written = join(owner.dir, path);
      const source = entries.sourceAt(owner, written, resolver);
      if (!source || (subpath !== "." && !resolver.completesPaths && !extname(written))) continue;
      // The patterns that match the main entry are applied once more to the index file of a folder.
      const isIndex = basename(stemOf(source.path)) === "index" && basename(stemOf(written)) !== "index";
      if (!redirected || !isIndex || !typesVersionsOf(owner, ".")) return { ...source, written };
    }
    if (subpath !== ".") return undefined;
    if (redirected || (!hasMain && hasExports(owner))) {
      const path = probe(join(owner.dir, "index"), resolver);
      return path ? { path, isListed: true } : undefined;
    }
    const entry = entries.ofSubpath(hasExports(owner) ? withoutExports(owner) : owner, ".", resolver);
    return entry && { path: entry.path, build: entry.build, isListed: true };
  }

  /** Every importer of a package asks the same, and looking for the source of an output takes many probes. */
  const bySubpath = memoize((resolver: Resolver) =>
    memoize((owner: Package) =>
      memoize((subpath: string) =>
        resolver.readsExports && hasExports(owner)
          ? byMap(owner, matchSubpath(owner.manifest.exports, subpath), resolver)
          : byPath(owner, subpath, resolver),
      ),
    ),
  );

  function enter(specifier: string, importer: Importer, resolver: Resolver, given?: Package): ReachedFile | undefined {
    const scope = packages.scopeOf(importer.path);
    if (specifier.startsWith("#")) {
      const owner = resolver.readsExports ? (given ?? scope) : undefined;
      return owner && byMap(owner, matchSubpath(owner.manifest.imports, specifier), resolver);
    }
    const { name, subpath } = splitSpecifier(specifier);
    const folder = dependencies.locate(name, importer.path);
    const owner = given ?? (folder === undefined ? undefined : packages.at(folder));
    if (!owner) return undefined;
    // The package at the root can name itself only through its `exports`.
    const missesExports = hasExports(owner) && !resolver.readsExports;
    if (missesExports && owner.dir === tree.root && !tree.folderAt(join(tree.root, "node_modules", name)))
      return undefined;
    return bySubpath(resolver)(owner)(subpath);
  }

  return (specifier, importer, resolver, owner) => {
    const reached = enter(specifier, importer, resolver, owner);
    const declarations = reached && !reached.build && declarationsFor(reached.path, resolver);
    return reached && declarations ? { ...reached, path: declarations } : reached;
  };
}
