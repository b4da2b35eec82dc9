import { dirname } from "node:path";
import { isScript } from "../../source/kinds.js";
import { pathAlong } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { fileOf, type Router } from "../resolve/resolve.js";
import type { Resolver } from "../resolve/resolvers.js";
import { type ReachedFile, strictEntry } from "../resolve/strict-entry.js";
import type { Importer } from "../types.js";

/** Where one resolver gets by a specifier. Undefined if it cannot follow it. */
export function follower(
  context: ProjectContext,
  route: Router,
): (specifier: string, importer: Importer, resolver: Resolver) => ReachedFile | undefined {
  const { tree, packages, probe } = context;
  const enter = strictEntry(context);
  return (specifier, importer, resolver) => {
    const found = route(specifier, importer);
    const { way, alias, build } = found;
    const isPath = way === "relative" || (alias !== undefined && (resolver.readsPaths || alias.source === "flag"));
    const written = isPath ? (alias?.target ?? pathAlong(dirname(importer.path), specifier)) : undefined;
    if (!written || !(resolver.completesPaths || isScript(written) || tree.fileAt(written))) {
      if (way === "relative") return undefined;
      // `imports` may pass a name on to another package.
      const isPassedOn = specifier.startsWith("#") && way === "package";
      return isPassedOn ? { path: fileOf(found) ?? specifier } : enter(specifier, importer, resolver);
    }
    // A folder with a manifest of its own may have an entry for each resolver.
    const path = (!build && !resolver.readsTypes && packages.at(written) && probe(written, resolver)) || fileOf(found);
    return path ? { path, build } : undefined;
  };
}
