import { type Alias, type Aliases, aliasTables } from "./aliases.js";
import { type Builds, openBuilds } from "./builds.js";
import { type Dependencies, openDependencies } from "./dependencies.js";
import { frameworkAliases } from "./framework-aliases.js";
import type { InstalledResolver } from "./installed.js";
import { type Entries, openEntries } from "./package-entry.js";
import { openPackages, type Packages } from "./packages.js";
import { type Probe, prober } from "./probe.js";
import { type Environment, environments } from "./settings.js";
import { openTooling, type Tooling } from "./tooling.js";
import type { Tree } from "./tree.js";
import { type Tsconfig, tsconfigReader } from "./tsconfig.js";
import { tsconfigLookup } from "./tsconfig-lookup.js";
import type { Interop, Package } from "./types.js";
import { openVariants, type Variants } from "./variants.js";

/** What is known about one view of the project. Everything in it is computed on demand, and once. */
export interface Context {
  tree: Tree;
  packages: Packages;
  dependencies: Dependencies;
  builds: Builds;
  entries: Entries;
  variants: Variants;
  installed: InstalledResolver;
  probe: Probe;
  tooling: Tooling;
  environmentOf(path: string): Environment;
  aliasesUnder(tsconfig: Tsconfig | undefined): Aliases;
}

/** What no edit changes, and so all views share. */
export interface Shared {
  aliases: readonly Alias[];
  interop: Interop | undefined;
  installed: InstalledResolver;
  manifests: Map<string, { text: string; found: Package }>;
}

export function openContext(tree: Tree, { aliases, interop, installed, manifests }: Shared): Context {
  const packages = openPackages(tree, manifests);
  const dependencies = openDependencies(tree, packages);
  const readTsconfig = tsconfigReader(tree, packages, dependencies);
  const probe = prober(tree, packages);
  const builds = openBuilds(tree, readTsconfig);
  const entries = openEntries(tree, probe, builds);
  const tooling = openTooling(tree);
  const tsconfigOf = tsconfigLookup(tree, readTsconfig);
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
    environmentOf: environments({ root: tree.root, packages, tooling, tsconfigOf, interop }),
    aliasesUnder: aliasTables(aliases, ({ path }) => frameworkAliases(tree, tooling, packages.of(path))),
  };
}
