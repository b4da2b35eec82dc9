import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { rangeOf } from "../packages/packages.js";
import type { Router } from "../resolve/resolve.js";
import { resolverLists } from "../resolve/resolvers.js";
import { strictEntry } from "../resolve/strict-entry.js";
import type { Importer, Project } from "../types.js";

export function dependencySharing(context: ProjectContext, route: Router): Project["sharesDependency"] {
  const { packages, dependencies, environmentOf } = context;
  const resolversOf = resolverLists(context);
  const enter = strictEntry(context);

  /** A bundled barrel may say `lodash/get`, which Node rejects, or name a subpath that an older type checker cannot find. */
  function isFollowed(specifier: string, from: Importer, importer: Importer): boolean {
    if (from.loader === importer.loader && environmentOf(from.path) === environmentOf(importer.path)) return true;
    if (route(specifier, importer).way !== "package") return true;
    // Nothing can be told of a package that is not installed, or that has only types.
    if (!enter(specifier, from, resolversOf(from)[0])) return true;
    return resolversOf(importer).every((resolver) => enter(specifier, importer, resolver));
  }

  return (specifier, from, importer) => {
    const theirs = route(specifier, from).resolution;
    const ours = route(specifier, importer).resolution;
    if (theirs.kind !== ours.kind) return false;
    if (theirs.kind === "builtin") return true;
    // Another loader or interop may pick another build.
    if (theirs.kind === "file" && ours.kind === "file" && theirs.path !== ours.path) return false;
    if (!isFollowed(specifier, from, importer)) return false;
    const [giver, user] = [packages.of(from.path), packages.of(importer.path)];
    if (giver === user) return true;
    const { name } = splitSpecifier(specifier);
    if (!dependencies.isDeclared(name, importer.path)) return false;
    // With nothing installed, equal ranges are what makes one copy.
    return theirs.kind === "file" || (!!giver && !!user && rangeOf(giver, name) === rangeOf(user, name));
  };
}
