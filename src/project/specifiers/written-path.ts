import { dirname, join, resolve } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports } from "../packages/packages.js";
import { matchSubpath, selectTarget } from "../packages/subpath-map.js";
import type { ResolutionPath, Router } from "../resolve/resolve.js";
import { fileOf } from "../resolve/resolve.js";
import type { Importer, Package } from "../types.js";

/** `paths` may only mirror a package's name for the type checker, while its manifest decides what a subpath means. */
export function isMirroredName({ packages }: ProjectContext, specifier: string, found: ResolutionPath): boolean {
  const file = found.way === "alias" ? fileOf(found) : undefined;
  const owner = file === undefined ? undefined : packages.of(file);
  const { name, subpath } = splitSpecifier(specifier);
  return owner?.name === name && (subpath === "." || hasExports(owner));
}

/**
 * The path that a specifier spells out, before a resolver adds an extension or `/index`. Undefined for a mere name, such
 * as `kit`, or a key without a `*` in `paths`, `exports` or `imports`: its ending is not the importer's to choose.
 */
export function writtenPaths(
  { tree, packages, dependencies, environmentOf }: ProjectContext,
  route: Router,
): (specifier: string, importer: Importer) => string | undefined {
  function byPattern(
    owner: Package,
    field: "exports" | "imports",
    key: string,
    importer: Importer,
  ): string | undefined {
    const match = matchSubpath(owner.manifest[field], key);
    if (match?.capture === undefined) return undefined;
    const target = selectTarget(match, new Set(environmentOf(importer.path).modes[importer.loader].conditions));
    return target?.startsWith("./") ? join(owner.dir, target) : undefined;
  }

  function inPackage(specifier: string, importer: Importer): string | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const folder = subpath === "." ? undefined : dependencies.locate(name, importer.path);
    if (folder === undefined) return undefined;
    const owner = packages.at(folder);
    return owner && hasExports(owner) ? byPattern(owner, "exports", subpath, importer) : resolve(folder, subpath);
  }

  return (specifier, importer) => {
    const { way, alias, resolution } = route(specifier, importer);
    if (resolution.kind === "builtin") return undefined;
    if (way === "alias") return alias?.key.includes("*") ? alias.target : undefined;
    if (way === "relative") {
      const path = resolve(dirname(importer.path), specifier);
      return specifier.includes("%") && !tree.fileAt(path) ? unescapeUrl(path) : path;
    }
    if (!specifier.startsWith("#")) return inPackage(specifier, importer);
    const scope = packages.scopeOf(importer.path);
    return scope && byPattern(scope, "imports", specifier, importer);
  };
}
