import { memoize } from "../util/memoize.js";
import type { FileTree } from "./files/tree.js";
import { type Builds, openBuilds } from "./packages/builds.js";
import { type Dependencies, openDependencies } from "./packages/dependencies.js";
import { openPackages, type Packages } from "./packages/packages.js";
import type { InstalledResolver } from "./resolve/installed.js";
import { openEntries, type PackageEntries } from "./resolve/package-entry.js";
import { type Probe, prober } from "./resolve/probe.js";
import { openVariants, type Variants } from "./resolve/variants.js";
import { type Alias, type Aliases, aliasTables, folderAliases } from "./tool-configs/aliases.js";
import { docusaurusSiteOf, frameworkAliases } from "./tool-configs/framework-aliases.js";
import { openTooling, type Tooling } from "./tool-configs/tooling.js";
import { tsconfigLookup } from "./tsconfig/lookup.js";
import { type Environment, environments } from "./tsconfig/settings.js";
import { type Tsconfig, type TsconfigReader, tsconfigReader } from "./tsconfig/tsconfig.js";
import type { Interop, Package } from "./types.js";

/** What is known about one view of the project. Everything in it is computed on demand, and once. */
export interface ProjectContext {
  tree: FileTree;
  packages: Packages;
  dependencies: Dependencies;
  builds: Builds;
  entries: PackageEntries;
  variants: Variants;
  installed: InstalledResolver;
  probe: Probe;
  tooling: Tooling;
  readTsconfig: TsconfigReader;
  environmentOf(path: string): Environment;
  aliasesUnder(tsconfig: Tsconfig | undefined, importer: string): Aliases;
}

/** What no edit changes, and so all views share. */
export interface Shared {
  aliases: readonly Alias[];
  interop: Interop | undefined;
  installed: InstalledResolver;
  manifests: Map<string, { text: string; found: Package }>;
}

export function openContext(tree: FileTree, { aliases, interop, installed, manifests }: Shared): ProjectContext {
  const packages = openPackages(tree, manifests);
  const dependencies = openDependencies(tree, packages);
  const readTsconfig = tsconfigReader(tree, packages, dependencies);
  const probe = prober(tree, packages);
  const builds = openBuilds(tree, readTsconfig);
  const entries = openEntries(tree, probe, builds);
  const tooling = openTooling(tree);
  const tsconfigOf = tsconfigLookup(tree, readTsconfig);
  const siteOf = memoize((owner: Package | undefined) => docusaurusSiteOf(tree, owner));
  const aliasesIn = memoize((site: string | undefined) =>
    aliasTables(aliases, (tsconfig) => [
      ...(tsconfig ? frameworkAliases(tree, tooling, packages.of(tsconfig.path)) : []),
      ...(site ? folderAliases("@site", site) : []),
    ]),
  );
  return {
    tree,
    packages,
    dependencies,
    builds,
    entries,
    variants: openVariants(tree, packages, entries),
    installed,
    probe,
    tooling,
    readTsconfig,
    environmentOf: environments({ root: tree.root, packages, dependencies, tooling, tsconfigOf, interop }),
    aliasesUnder: (tsconfig, importer) => aliasesIn(siteOf(packages.of(importer)))(tsconfig),
  };
}
