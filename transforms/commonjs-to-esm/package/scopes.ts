// Node reads `type` from the nearest package.json, so the files under one manifest change their format together.
import { join } from "node:path";
import type { Explorer, Module, Package, Place } from "../../../src/sdk/index.js";
import { componentsOf, groupBy } from "../../../src/sdk/index.js";

export interface PackageScope {
  /** Its manifest is empty if the project has none. */
  owner: Package;
  manifest: Place;
  /** Its files, with those that git ignores beside them. */
  files: readonly string[];
  modules: readonly Module[];
  /** The other scopes whose modules it names. */
  uses: Set<PackageScope>;
}

export const isTypeModule = ({ owner }: PackageScope): boolean => owner.manifest.type === "module";

function scopesOf({ project, modules }: Explorer): PackageScope[] {
  const { root, files, unlisted, formats } = project;
  const bare: Package = { dir: root, name: undefined, installed: false, manifest: {} };
  const ownerOf = (path: string): Package => {
    const owner = formats.scopeOf(path);
    return owner && !owner.installed ? owner : bare;
  };
  const ignored = unlisted.filter(({ path, kind }) => kind === "ignored" && path.endsWith(".js"));
  return [...groupBy([...files, ...ignored.map(({ path }) => path)], ownerOf)].map(([owner, own]) => ({
    owner,
    manifest: { path: join(owner.dir, "package.json"), start: 0 },
    files: own,
    modules: own.flatMap((path) => modules.get(path) ?? []),
    uses: new Set(),
  }));
}

/**
 * Each scope before those that it uses. An ES module can import CommonJS on every Node, but not the other way round, so
 * an application is converted before its libraries.
 */
export function scopesInOrder(graph: Explorer, isWanted: (scope: PackageScope) => boolean): PackageScope[] {
  const scopes = scopesOf(graph).filter(isWanted);
  const homes = new Map(scopes.flatMap((scope) => scope.modules.map(({ path }) => [path, scope] as const)));
  for (const scope of scopes.length > 1 ? scopes : []) {
    for (const module of scope.modules) {
      for (const request of module.facts.requests) {
        const resolution = graph.resolutionOf(module, request);
        const used = resolution.kind === "file" ? homes.get(resolution.path) : undefined;
        if (used && used !== scope) scope.uses.add(used);
      }
    }
  }
  return componentsOf(scopes, ({ uses }) => [...uses])
    .flat()
    .reverse();
}
